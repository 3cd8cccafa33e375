//! The theory against textbooks, published tables, PARI/GP and brute force.

mod brute_force;
mod limits;
mod published;
mod reference;
mod textbook;

use variate::engine::{Generator, GeneratorSpec};
use variate_stats::theory::{Analysis, Options, analyze};

fn open(spec: &str, seed: &str) -> Generator {
    let opened = spec.parse::<GeneratorSpec>().and_then(|spec| spec.open(&seed.parse()?));
    opened.unwrap_or_else(|error| panic!("{spec} from {seed}: {error}"))
}

/// The analysis with the spectral test up to `dimensions`.
fn analysis(spec: &str, seed: &str, dimensions: usize) -> Analysis {
    analyze(&open(spec, seed), &Options::default().dimensions(dimensions).unwrap())
}

fn cycle(analysis: &Analysis) -> Option<(u64, u64)> {
    Some((analysis.period.as_ref()?.try_into().ok()?, analysis.tail?))
}

fn meets_all(analysis: &Analysis) -> bool {
    analysis.conditions.iter().all(|condition| condition.met == Some(true))
}
