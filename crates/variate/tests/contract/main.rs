//! The contract that every example in the catalogue keeps, with no code of its own.
//!
//! Set `VARIATE_ONLY=gamma` to run the examples whose specs contain that text.

mod fingerprint;
mod functions;
mod sameness;
mod statistics;

use variate::distribution::{AnyDistribution, families};
use variate::spec::{Model, Parser};

/// Every example, as its text and its model.
fn models() -> Vec<(&'static str, Model)> {
    let only = std::env::var("VARIATE_ONLY").unwrap_or_default();
    let specs = families().flat_map(|family| family.examples()).filter(|spec| spec.contains(&only));
    let parse = |spec| Parser::new().model(spec).unwrap_or_else(|error| panic!("{spec}: {error}"));
    specs.map(|&spec| (spec, parse(spec))).collect()
}

/// The examples that are distributions of single numbers.
fn distributions() -> Vec<(&'static str, AnyDistribution)> {
    models()
        .into_iter()
        .filter_map(|(spec, model)| Some((spec, model.into_univariate()?)))
        .collect()
}

/// Those of [`distributions`] that have a CDF.
fn distributions_with_cdf() -> Vec<(&'static str, AnyDistribution)> {
    distributions()
        .into_iter()
        .filter(|(_, distribution)| distribution.check_cdf().is_ok())
        .collect()
}
