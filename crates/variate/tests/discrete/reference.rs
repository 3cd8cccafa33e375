//! Masses, tails, quantiles and moments against mpmath.

use variate::distribution::{AnyDistribution, Empirical, Kind};

use crate::parse;

fn distribution(spec: &str) -> AnyDistribution {
    if spec != "kernel" {
        return parse(spec);
    }
    let values: Vec<f64> = (0..300).map(|i| f64::from(i * i % 1009) / 128.0).collect();
    std::sync::Arc::new(Empirical::kernel_with_bandwidth(values, 0.5).unwrap())
}

#[test]
fn functions_agree_with_mpmath() {
    let mut problems = Vec::new();
    for line in include_str!("reference.txt").lines().filter(|line| !line.starts_with('#')) {
        let fields: Vec<&str> = line.split(" | ").collect();
        let numbers: Vec<f64> = fields[1..].iter().filter_map(|field| field.parse().ok()).collect();
        let subject = distribution(fields[0]);
        let mut check = |what: &str, found: f64, expected: f64| {
            let tolerance = if expected.abs() > 1e-20 { 1e-12 } else { 1e-11 };
            if !((found - expected).abs() <= tolerance * expected.abs()) {
                problems
                    .push(format!("{} at {}: {what} {found} for {expected}", fields[0], fields[1]));
            }
        };
        match numbers[..] {
            [mean, variance] => {
                check("mean", subject.mean(), mean);
                check("variance", subject.variance(), variance);
            }
            [x, density, cdf, sf] => {
                check("density", subject.density(x), density);
                check("log density", libm::exp(subject.log_density(x)), density);
                check("cdf", subject.cdf(x), cdf);
                check("sf", subject.sf(x), sf);
                let half_step = if subject.kind() == Kind::Discrete { density / 2.0 } else { 0.0 };
                let quantile = if cdf < sf {
                    subject.quantile(cdf - half_step)
                } else {
                    subject.upper_quantile(sf + half_step)
                };
                check("quantile", quantile, x);
            }
            _ => panic!("cannot read {line}"),
        }
    }
    assert!(problems.is_empty(), "{problems:#?}");
}

/// The shortcuts of inversion, by table or by expansion, must never disagree with the CDF.
#[test]
fn inversion_is_the_smallest_value_whose_cdf_reaches_u() {
    let specs = [
        "bernoulli(p=0.123)",
        "integers(min=-3, max=45)",
        "poisson(mean=4)",
        "poisson(mean=1000000)",
        "poisson(mean=1e15)",
        "binomial(n=100, p=0.3)",
        "binomial(n=4000000, p=0.5)",
        "binomial(n=1e9, p=0.9989)",
        "geometric(p=0.3)",
        "geometric(p=1e-9)",
        "negative_binomial(r=0.2, p=1e-6)",
        "hypergeometric(population=16000004, successes=8000000, draws=8000000)",
        "hypergeometric(population=1e10, successes=1e8, draws=1.1e8)",
        "zipf(n=1e9, s=0)",
        "zipf(n=1e12, s=1.05)",
        "zipf(n=1e7, s=2.5)",
    ];
    let mut stream = variate::Seed::new(13).stream(0);
    for spec in specs {
        let subject = parse(spec);
        for round in 0..300 {
            let tail = libm::pow(stream.uniform(), if round % 3 == 0 { 8.0 } else { 1.0 });
            let start = if round % 2 == 0 { tail } else { 1.0 - tail };
            let step = subject.cdf(subject.quantile(start));
            let near = [start, step, step.next_up(), step - 1e-9 * tail, step + 1e-9 * tail];
            for u in near.into_iter().filter(|&u| u > 0.0 && u < 1.0 - 1e-9) {
                let x = subject.invert(u);
                assert!(subject.cdf(x - 1.0) < u && u <= subject.cdf(x), "{spec} at {u} gives {x}");
            }
        }
    }
}
