//! The standard normal distribution's functions.

use std::f64::consts::FRAC_1_SQRT_2;

use super::LN_SQRT_TAU;
use crate::math::{exp, ln, ln_1p, ln_positive};

/// The standard normal density φ(z).
pub fn normal_density(z: f64) -> f64 {
    0.398_942_280_401_432_677_94 * exp(-0.5 * z * z)
}

/// Φ(z), the probability that a standard normal is at most z.
pub fn normal_cdf(z: f64) -> f64 {
    normal_sf(-z)
}

/// 1 − Φ(z), precise until it underflows.
pub fn normal_sf(z: f64) -> f64 {
    0.5 * libm::erfc(z * FRAC_1_SQRT_2)
}

/// ln(1 − Φ(z)), finite far beyond where [`normal_sf`] underflows.
pub fn normal_log_sf(z: f64) -> f64 {
    match z {
        ..0.0 => ln_1p(-normal_sf(-z)),
        ..30.0 => ln(normal_sf(z)),
        _ => ln(mills_ratio(z)) - 0.5 * z * z - LN_SQRT_TAU,
    }
}

/// (1 − Φ(z))/φ(z), by Laplace's continued fraction in the tail.
pub(crate) fn mills_ratio(z: f64) -> f64 {
    if z < 5.0 {
        return normal_sf(z) / normal_density(z);
    }
    let depth = (8.0 + 110.0 / z) as u32;
    1.0 / (1..=depth).rev().fold(z, |rest, k| z + f64::from(k) / rest)
}

/// The z with Φ(z) = p, to a relative error of 1e-15. For an upper tail q, negate the result.
///
/// It is (p − ½) times a rational function of w = −ln(4p(1 − p)) or of √w, the variables of Giles
/// (2011, "Approximating the erfinv function"). `scripts/fit_normal_quantile.py` makes the fits.
#[inline]
pub fn normal_quantile(p: f64) -> f64 {
    let z = central_normal_quantile(p);
    if z.is_nan() { tail_quantile(p) } else { z }
}

/// [`normal_quantile`] without branches; NaN for the thousandth of probabilities in the tails.
#[inline(always)]
pub(crate) fn central_normal_quantile(p: f64) -> f64 {
    let product = 4.0 * p * (1.0 - p);
    let z = (p - 0.5) * CENTRE.at(-ln_positive(product));
    // Just above exp(−6.25), where the fit ends.
    if product > 0.001_930_455 { z } else { f64::NAN }
}

#[cold]
fn tail_quantile(p: f64) -> f64 {
    let root = (-ln(4.0 * p * (1.0 - p))).sqrt();
    let ratio = match root {
        ..6.0 => NEAR_TAIL.at(root - 2.5),
        f64::INFINITY => root,
        _ => FAR_TAIL.at(root - 6.0),
    };
    (p - 0.5) * ratio
}

/// A ratio of polynomials, with the constant terms first.
struct Rational {
    numerator: [f64; 9],
    denominator: [f64; 9],
}

impl Rational {
    #[inline(always)]
    fn at(&self, x: f64) -> f64 {
        polynomial(&self.numerator, x) / polynomial(&self.denominator, x)
    }
}

/// Estrin's scheme, whose short chains keep the vector units busy.
#[inline(always)]
fn polynomial(c: &[f64; 9], x: f64) -> f64 {
    let square = x * x;
    let low = (c[0] + c[1] * x) + square * (c[2] + c[3] * x);
    let high = (c[4] + c[5] * x) + square * ((c[6] + c[7] * x) + square * c[8]);
    low + (square * square) * high
}

/// Relative error 2e-16.
const CENTRE: Rational = Rational {
    numerator: [
        2.506628274631001,
        1.050527116697745,
        0.28821526304846334,
        0.05775691589433999,
        0.008585090937209449,
        0.0009686275402249027,
        8.123936649488796e-05,
        4.646480625681662e-06,
        1.4169474224927014e-07,
    ],
    denominator: [
        1.0,
        0.15730029575981197,
        0.06076809620645688,
        0.007717562133256429,
        0.0011715194231372834,
        0.00010939611598127322,
        7.064781424770894e-06,
        3.6825824471235193e-07,
        2.912588846929739e-09,
    ],
};
/// Relative error 4e-13.
const NEAR_TAIL: Rational = Rational {
    numerator: [
        6.60705122892504,
        8.761153934370606,
        8.59041234081877,
        5.7139139903044445,
        2.992255779244479,
        1.1831045157222944,
        0.3610017201078334,
        0.040130421825257154,
        -0.007545873323115419,
    ],
    denominator: [
        1.0,
        0.9055274032208906,
        0.9043463937624447,
        0.4842386922685449,
        0.23971454137346254,
        0.0779821035570481,
        0.020347698978915234,
        -0.0026425836271391674,
        -6.814415927127392e-07,
    ],
};
/// Relative error 1e-16.
const FAR_TAIL: Rational = Rational {
    numerator: [
        16.574337284994286,
        8.624002906486245,
        1.2000735303412915,
        -0.10970849642423633,
        -0.047536582189498314,
        -0.00515651915675001,
        -0.0002489266747070339,
        -5.22703044976842e-06,
        -3.5904538339322684e-08,
    ],
    denominator: [
        1.0,
        0.348032521280959,
        0.012523647983548904,
        -0.008741471097073622,
        -0.001362136811138646,
        -7.741308082333014e-05,
        -1.771897706504369e-06,
        -1.2694103911862317e-08,
        -1.3033050866313988e-16,
    ],
};
