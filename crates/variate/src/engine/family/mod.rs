//! A file for each family of generators.

mod default;
mod lcg;
mod linear;
mod twister;

use super::GeneratorFamily;

pub(super) const ALL: &[&[GeneratorFamily]] =
    &[default::FAMILIES, twister::FAMILIES, lcg::FAMILIES];

/// What every family's file needs.
mod prelude {
    pub(super) use num_bigint::BigUint;

    pub(super) use crate::engine::algorithm::Algorithm;
    pub(super) use crate::engine::catalogue::{GeneratorFamily, Recipe};
    pub(super) use crate::engine::checkpoint::Saved;
    pub(super) use crate::engine::parameters::Parameters;
    pub(super) use crate::engine::seeding::Seeding;
    pub(super) use crate::engine::spacing::Spacing;
    pub(super) use crate::engine::structure::{self, Structure};
    pub(super) use crate::{Error, Result};
}

/// Fills `out` with `convert` of one output each, made in bulk.
#[inline(always)]
fn fill_converted(
    algorithm: &mut dyn prelude::Algorithm,
    out: &mut [f64],
    convert: impl Fn(u64) -> f64,
) {
    let mut outputs = [0; 256];
    for out in out.chunks_mut(outputs.len()) {
        algorithm.fill(&mut outputs[..out.len()]);
        out.iter_mut().zip(outputs).for_each(|(value, output)| *value = convert(output));
    }
}
