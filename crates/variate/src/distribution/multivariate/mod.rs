//! Distributions of vectors.

mod contract;
mod factor;
mod matrix;
mod multinormal;

pub use contract::Multivariate;
pub(crate) use contract::require_whole_rows;

crate::distribution::catalogue! {
    multinormal::MultiNormal,
}
