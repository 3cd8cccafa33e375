//! Uniform generators.

mod contract;

pub use contract::Engine;
pub(crate) use contract::fill_in_blocks;
