//! The continuous families and the special functions, against outside references.

mod extremes;
mod hard_cases;
mod inversion;
mod reference;
mod textbook;

use variate::distribution::{AnyDistribution, Family};
use variate::{Distribution, Method, Sampler, Seed};

const NAMES: &str = "uniform triangular pert normal lognormal exponential erlang gamma beta weibull \
    chi_squared student_t f pareto loglogistic inverse_gaussian logistic gumbel laplace cauchy constant";

fn is_continuous(family: &Family) -> bool {
    NAMES.split(' ').any(|name| name == family.name())
}

fn parse(spec: &str) -> AnyDistribution {
    variate::spec::parse(spec).unwrap_or_else(|error| panic!("{spec}: {error}"))
}

fn draws(distribution: &dyn Distribution, method: Method, count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    let mut sampler = Sampler::new(distribution, method).unwrap();
    let outcome = sampler.fill(&mut Seed::new(1).stream(0), &mut values);
    outcome.unwrap_or_else(|error| panic!("{distribution} by {method}: {error}"));
    values
}

fn relative_error(value: f64, expected: f64) -> f64 {
    if value == expected { 0.0 } else { (value / expected - 1.0).abs() }
}

#[track_caller]
fn assert_close(value: f64, expected: f64, tolerance: f64) {
    assert!(relative_error(value, expected) <= tolerance, "{value} is not {expected}");
}
