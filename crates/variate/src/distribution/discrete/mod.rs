//! Families of separate values.

mod alias;
mod delegate;
pub(crate) mod guide;
mod integers;
mod weighted;
pub(crate) mod weights;
pub(crate) mod whole;

pub(crate) use alias::Alias;
pub(crate) use delegate::delegate;
pub(crate) use guide::Guide;
pub(crate) use weights::check_weights;

crate::distribution::catalogue! {
    integers::Integers,
    weighted::Discrete,
}
