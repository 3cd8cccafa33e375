//! Agreement with mpmath.

use variate::math::special::*;

use crate::{assert_close, parse, relative_error};

fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.lines().filter(|line| !line.starts_with('#'))
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ').map(|number| number.parse().unwrap()).collect()
}

#[test]
fn densities_tails_and_quantiles_agree_with_mpmath() {
    let (mut distribution, mut failures, mut rows) = (parse("constant(value=0)"), Vec::new(), 0);
    for line in lines(include_str!("distributions.txt")) {
        if line.contains('(') {
            distribution = parse(line);
            continue;
        }
        let [x, log_density, cdf, sf] = numbers(line)[..] else { panic!("{line}") };
        let point =
            if cdf < sf { distribution.quantile(cdf) } else { distribution.upper_quantile(sf) };
        // The relative change in x that changes the tail by its own size. It scales what one
        // rounding of the tail does to the quantile, and one rounding of x to the tail.
        let leverage = cdf.min(sf) / libm::exp(log_density + libm::log(x.abs()));
        let rounding = (4.0 * f64::EPSILON / leverage).max(1e-12);
        let errors = [
            ("cdf", relative_error(distribution.cdf(x), cdf), rounding),
            ("sf", relative_error(distribution.sf(x), sf), rounding),
            ("log density", (distribution.log_density(x) - log_density).abs(), rounding),
            ("density", relative_error(distribution.density(x), libm::exp(log_density)), rounding),
            ("quantile", relative_error(point, x), (8.0 * f64::EPSILON * leverage).max(1e-12)),
        ];
        for (name, error, _) in errors.into_iter().filter(|(_, error, limit)| !(error <= limit)) {
            failures.push(format!("{distribution} at {x:e}: {name} is off by {error:.1e}"));
        }
        rows += 1;
    }
    assert!(rows > 700 && failures.is_empty(), "{rows} rows: {failures:#?}");
}

#[test]
fn special_functions_agree_with_mpmath() {
    for line in lines(include_str!("functions.txt")) {
        let (name, rest) = line.split_once(' ').unwrap();
        let (value, expected, tolerance) = match (name, &numbers(rest)[..]) {
            ("ln_gamma", &[x, y]) => (ln_gamma(x), y, 1e-15),
            ("digamma", &[x, y]) => (digamma(x), y, 4e-15),
            ("trigamma", &[x, y]) => (trigamma(x), y, 1e-15),
            // It is only ever added to a logarithm, so its absolute error is what counts.
            ("stirling_error", &[x, y]) => {
                (stirling_error(x), y, 1e-15 + if x < 10.0 { 1e-14 / y } else { 0.0 })
            }
            ("ln_beta", &[a, b, y]) => (1.0 + ln_beta(a, b), 1.0 + y, 1e-14),
            ("deviance", &[x, mean, y]) => (deviance(x, mean), y, 2e-15),
            ("normal_log_sf", &[z, y]) => {
                (normal_log_sf(z), y, if z < -5.0 { 1e-12 } else { 4e-15 })
            }
            ("normal_quantile", &[p, y]) => (normal_quantile(p), y, 1e-15),
            _ => panic!("{line}"),
        };
        assert!(relative_error(value, expected) <= tolerance, "{line}: {value}");
    }
}

/// Closed forms: P(1, x) = 1 − e⁻ˣ, and Iₓ(a, 1) = xᵃ.
#[test]
fn the_incomplete_functions_take_their_arguments_in_order() {
    let (tail, power) = (libm::exp(-3.0), libm::pow(0.3, 2.5));
    assert_close(gamma_p(1.0, 3.0), 1.0 - tail, 1e-14);
    assert_close(gamma_q(1.0, 3.0), tail, 1e-14);
    assert_close(gamma_p_inverse(1.0, 1.0 - tail), 3.0, 1e-14);
    assert_close(gamma_q_inverse(1.0, tail), 3.0, 1e-14);
    assert_close(beta_p(2.5, 1.0, 0.3), power, 1e-14);
    assert_close(beta_q(2.5, 1.0, 0.3), 1.0 - power, 1e-14);
    assert_close(beta_p_inverse(2.5, 1.0, power), 0.3, 1e-14);
    assert_close(beta_q_inverse(2.5, 1.0, 1.0 - power), 0.3, 1e-14);
}

#[test]
fn the_incomplete_functions_handle_ends_and_bad_arguments() {
    let infinity = f64::INFINITY;
    assert_eq!([-1.0, 0.0, infinity].map(|x| gamma_p(2.0, x)), [0.0, 0.0, 1.0]);
    assert_eq!([-1.0, 0.0, 1.0, 2.0].map(|x| beta_q(2.0, 3.0, x)), [1.0, 1.0, 0.0, 0.0]);
    assert_eq!([0.0, 1.0].map(|p| gamma_p_inverse(2.0, p)), [0.0, infinity]);
    assert_eq!([0.0, 1.0].map(|q| beta_q_inverse(2.0, 3.0, q)), [1.0, 0.0]);
    assert_eq!([0.0, 0.5, 1.0].map(normal_quantile), [-infinity, 0.0, infinity]);
    for bad in [-1.0, infinity, f64::NAN] {
        let shapes = [
            gamma_p(bad, 1.0),
            gamma_q_inverse(bad, 0.5),
            beta_p(bad, 1.0, 0.5),
            beta_p_inverse(1.0, bad, 0.5),
        ];
        let chances =
            [gamma_p_inverse(1.0, bad), beta_q_inverse(1.0, 1.0, bad), normal_quantile(bad)];
        assert!(shapes.iter().chain(&chances).all(|value| value.is_nan()), "{bad}");
    }
}

/// From the textbook formulas, evaluated by mpmath: cases that cancel, and those too heavy-tailed
/// for a sample to check.
#[test]
fn moments_agree_with_mpmath() {
    let (infinity, nan) = (f64::INFINITY, f64::NAN);
    for (spec, mean, variance) in [
        ("weibull(shape=0.1, scale=2)", 7257599.999999991, 9.731555359948767e18),
        ("weibull(shape=1.5, scale=2)", 1.8054905859018673, 1.502761139255728),
        ("weibull(shape=60, scale=2)", 1.9813006998229516, 0.0017515029743747001),
        ("weibull(shape=900, scale=2)", 1.9987197381493444, 8.099591608426958e-6),
        ("weibull(shape=1100, scale=2)", 1.9989521504139394, 5.424898655015999e-6),
        ("weibull(shape=1e9, scale=2)", 1.9999999988455688, 6.579736250180597e-18),
        ("loglogistic(shape=2.5, scale=2)", 2.6426127993552995, 10.119946906533071),
        ("loglogistic(shape=290, scale=2)", 2.000039119062752, 0.00015648757567875943),
        ("loglogistic(shape=1e9, scale=2)", 2.0, 1.3159472534785811e-17),
        ("lognormal(mu=1, sigma=1e-9)", std::f64::consts::E, 7.389056098930652e-18),
        ("lognormal(mu=1, sigma=5)", 729416.3698477013, 3.831008000663372e22),
        ("pareto(shape=3, scale=2)", 3.0, 3.0),
        ("pareto(shape=2, scale=2)", 4.0, infinity),
        ("pareto(shape=1, scale=2)", infinity, infinity),
        ("loglogistic(shape=1, scale=2)", infinity, infinity),
        ("student_t(df=2)", 0.0, infinity),
        ("student_t(df=1)", nan, nan),
        ("f(df1=3, df2=4)", 2.0, infinity),
        ("f(df1=4, df2=6)", 1.5, 4.5),
        ("cauchy(location=1, scale=2)", nan, nan),
    ] {
        let distribution = parse(spec);
        for (value, expected) in [(distribution.mean(), mean), (distribution.variance(), variance)]
        {
            let same =
                relative_error(value, expected) < 1e-12 || (value.is_nan() && expected.is_nan());
            assert!(same, "{spec}: {value} is not {expected}");
        }
    }
}
