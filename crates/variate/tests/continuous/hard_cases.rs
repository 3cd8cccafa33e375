//! Inputs on which established libraries hang, crash or go wrong.

use variate::distribution::Kind;
use variate::{ErrorKind, Method};

use crate::{assert_close, draws, parse};

#[test]
fn a_spread_of_zero_gives_a_constant() {
    for spec in [
        "normal(mean=3, sd=0)",
        "uniform(min=3, max=3)",
        "lognormal(mean=3, sd=0)",
        "triangular(min=3, mode=3, max=3)",
        "pert(min=3, mode=3, max=3)",
        "beta(alpha=2, beta=0.01, min=3, max=3)",
        "constant(value=3)",
    ] {
        let constant = parse(spec);
        for method in Method::available(&constant) {
            assert_eq!(draws(&constant, method, 100), [3.0; 100], "{spec} by {method}");
        }
        assert_eq!(
            (constant.mean(), constant.variance(), constant.kind()),
            (3.0, 0.0, Kind::Discrete)
        );
        assert_eq!((constant.cdf(2.9), constant.cdf(3.0), constant.quantile(0.3)), (0.0, 1.0, 3.0));
    }
}

#[test]
fn the_widest_uniform_is_finite() {
    let values = draws(&parse("uniform(min=-1e308, max=1e308)"), Method::Fast, 1000);
    assert!(values.iter().all(|x| x.is_finite()));
    assert!(values.iter().any(|&x| x < -9e307) && values.iter().any(|&x| x > 9e307));
}

/// Six standard errors: a false alarm once in 5e8.
#[test]
fn a_beta_with_tiny_shapes_is_near_each_end_half_the_time() {
    let beta = parse("beta(alpha=1e-5, beta=1e-5)");
    for method in Method::available(&beta) {
        let values = draws(&beta, method, 40_000);
        for end in [0.0, 1.0] {
            let near = values.iter().filter(|&&x| (x - end).abs() < 1e-6).count();
            assert!(near.abs_diff(20_000) < 600, "{near} near {end} by {method}");
        }
    }
}

/// Seven standard errors of a skewed mean: a false alarm less than once in 1e6.
#[test]
fn a_gamma_with_a_tiny_shape_has_its_mean() {
    let gamma = parse("gamma(shape=1e-3, scale=1)");
    for method in Method::available(&gamma) {
        let values = draws(&gamma, method, 1_000_000);
        assert!(values.iter().all(|&x| x >= 0.0));
        assert_close(values.iter().sum::<f64>() / 1e6, 1e-3, 0.22);
    }
}

#[test]
fn a_very_skewed_inverse_gaussian_is_positive() {
    let values = draws(&parse("inverse_gaussian(mean=1e8, shape=2.25)"), Method::Fast, 1_000_000);
    assert!(values.iter().all(|&x| x > 0.0 && x.is_finite()));
}

#[test]
fn densities_survive_large_powers_and_corners() {
    assert_close(parse("gamma(shape=80, rate=1e-5)").density(8e6), 4.455666577e-7, 1e-9);
    assert_eq!(parse("triangular(min=0, mode=0, max=1)").density(0.0), 2.0);
    assert_eq!(parse("triangular(min=0, mode=1, max=1)").density(1.0), 2.0);
    for family in ["gamma", "weibull", "loglogistic"] {
        let at_zero = |shape| parse(&format!("{family}(shape={shape}, scale=4)")).density(0.0);
        assert_eq!([0.5, 1.0, 2.0].map(at_zero), [f64::INFINITY, 0.25, 0.0], "{family}");
    }
    assert_close(parse("beta(alpha=3, beta=1)").density(1.0), 3.0, 1e-15);
    assert_eq!(parse("f(df1=2, df2=7)").density(0.0), 1.0);
}

#[test]
fn far_quantiles_are_found() {
    let beta = parse("beta(alpha=200, beta=2)");
    assert_close(beta.quantile(1e-60), 0.48970503636, 1e-10);
    assert!(beta.quantile(1e-170) > 0.0 && beta.quantile(1e-170) < beta.quantile(1e-60));
    let wald = parse("inverse_gaussian(mean=17.85, shape=163.7)");
    assert_close(wald.cdf(wald.quantile(0.999998)), 0.999998, 1e-15);
}

#[test]
fn a_refusal_names_the_parameter_and_its_range() {
    for (spec, message) in [
        ("normal(mean=0, sd=-1)", "sd = -1 is not allowed: it must be from 0 to 1e300"),
        ("triangular(min=0, mode=3, max=2)", "mode = 3 is not allowed: it must be from 0 to 2"),
        (
            "erlang(k=2.5, rate=1)",
            "k = 2.5 is not allowed: it must be a whole number from 1 to 1e15",
        ),
        (
            "pareto(shape=0.001, scale=1)",
            "shape = 0.001 is not allowed: it must be from 0.0395 to 1e20 when scale = 1",
        ),
    ] {
        let error = variate::spec::parse(spec).unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Parameter, message));
    }
}
