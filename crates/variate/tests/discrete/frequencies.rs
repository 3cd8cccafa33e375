//! Frequencies at the edges of each algorithm's range, which the catalogue's examples do not reach.

use variate::{Distribution, Method};

use crate::{counts_fit, draws, parse};

/// χ² in up to 200 cells that each expect at least 100 of the values.
pub fn follow(values: &[f64], distribution: &dyn Distribution) -> bool {
    let least = 100.0 / values.len() as f64;
    let (mut cuts, mut probabilities, mut before) = (Vec::new(), Vec::new(), 0.0);
    let middle = (1..200).map(|cell| f64::from(cell) / 200.0);
    for p in [least].into_iter().chain(middle).chain([1.0 - 5.0 * least]) {
        let cut = distribution.quantile(p);
        let cdf = distribution.cdf(cut);
        if cdf - before >= least && 1.0 - cdf >= least {
            cuts.push(cut);
            probabilities.push(cdf - before);
            before = cdf;
        }
    }
    probabilities.push(1.0 - before);
    let mut seen = vec![0; probabilities.len()];
    values.iter().for_each(|&x| seen[cuts.partition_point(|&cut| cut < x)] += 1);
    counts_fit(&seen, probabilities)
}

const EDGES: [&str; 28] = [
    "poisson(mean=0.01)",
    "poisson(mean=9.999)",
    "poisson(mean=10)",
    "poisson(mean=499.9)",
    "poisson(mean=500)",
    "poisson(mean=999999)",
    "poisson(mean=1000000)",
    "poisson(mean=1e18)",
    "binomial(n=19, p=0.5)",
    "binomial(n=20, p=0.5)",
    "binomial(n=1000, p=0.01)",
    "binomial(n=3000, p=0.6)",
    "binomial(n=6e16, p=1e-14)",
    "binomial(n=9e18, p=0.5)",
    "geometric(p=0.5)",
    "geometric(p=0.004)",
    "geometric(p=3e-9)",
    "negative_binomial(r=0.01, p=1e-9)",
    "negative_binomial(r=1e15, p=0.9999999999999)",
    "hypergeometric(population=2, successes=1, draws=1)",
    "hypergeometric(population=24, successes=12, draws=12)",
    "hypergeometric(population=1000, successes=3, draws=990)",
    "hypergeometric(population=100, successes=50, draws=49)",
    "hypergeometric(population=9e18, successes=1e10, draws=1e12)",
    "zipf(n=3, s=0)",
    "zipf(n=50, s=4)",
    "zipf(n=32768, s=0.1)",
    "zipf(n=9e18, s=1.0000000000001)",
];

fn check_edges(count: usize) {
    for spec in EDGES {
        let subject = parse(spec);
        for method in [Method::Fast, Method::TableFree] {
            assert!(follow(&draws(&subject, method, count), &subject), "{spec} by {method}");
        }
    }
}

/// 56 tests, so a false alarm comes less than once in 100,000 seeds.
#[test]
fn samplers_are_right_at_the_edges_of_their_ranges() {
    check_edges(1_000_000);
}

#[test]
#[ignore = "long: 30 million draws of each"]
fn samplers_are_right_at_the_edges_on_many_draws() {
    check_edges(30_000_000);
}

#[test]
fn a_slightly_wrong_sampler_is_rejected() {
    let values = draws(&parse("poisson(mean=10.05)"), Method::TableFree, 1_000_000);
    assert!(!follow(&values, &parse("poisson(mean=10)")));
    assert!(!crate::are_even(3, (0..100_000).map(|i| i % 16 % 3)));
}
