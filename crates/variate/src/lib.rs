//! Fast, reproducible random numbers for simulation.

pub mod distribution;
pub mod engine;
mod error;
pub mod math;
pub mod process;
mod require;
mod sampler;
pub mod sequence;
pub mod simd;
pub mod spec;
mod stream;

pub use distribution::Distribution;
pub use engine::Engine;
pub use error::{Error, ErrorKind, Result};
pub use sampler::{Method, Sampler, Uniforms};
pub use stream::{Checkpoint, Seed, Stream, Substream};
