//! The standard normal, exponential and gamma samplers that the families build on.
//!
//! Each is a pure function of one word. They keep to side words from 2³² up, so a caller may use
//! those below for the same word.

mod gamma;
mod leftover;
mod ziggurat;

pub(crate) use gamma::Gamma;
pub(crate) use ziggurat::{exponential, fill_exponential, fill_normal, normal};

const ZIGGURAT_SIDE: u64 = 1 << 32;
const GAMMA_SIDE: u64 = 2 << 32;
