//! Factoring, and the order of an element given a multiple of it.

mod elliptic;
mod factor;
mod order;

pub(super) use factor::Factors;
pub(super) use order::{Order, order};
