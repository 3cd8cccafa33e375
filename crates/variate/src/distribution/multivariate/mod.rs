//! Distributions of vectors.

mod contract;
mod correlated;
mod factor;
mod marginal;
mod matrix;
mod multinormal;

pub use contract::Multivariate;
pub(crate) use contract::require_whole_rows;

crate::distribution::catalogue! {
    multinormal::MultiNormal,
    correlated::Correlated,
}
