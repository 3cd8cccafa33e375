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
        ..4.0 => NEAR_TAIL.at(root - 2.5),
        ..7.5 => MIDDLE_TAIL.at(root - 4.0),
        f64::INFINITY => root,
        _ => FAR_TAIL.at(root - 7.5),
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
/// Relative error 1e-17.
const NEAR_TAIL: Rational = Rational {
    numerator: [
        6.607051228927551,
        8.83726723313717,
        8.424463461854325,
        5.41951543409764,
        2.745986778402972,
        1.0598684183779141,
        0.31375844208361214,
        0.06402318123594765,
        0.006950611619470222,
    ],
    denominator: [
        1.0,
        0.9170474137129914,
        0.8743852489366574,
        0.4521057644069526,
        0.216557085901695,
        0.06906452308058034,
        0.017115467479182522,
        0.0024024612167828493,
        2.56777917324173e-06,
    ],
};
/// Relative error 1e-16.
const MIDDLE_TAIL: Rational = Rational {
    numerator: [
        10.860548645759767,
        24.752723284925345,
        29.444549387962677,
        22.49203567922987,
        11.584987868291318,
        3.604381759585592,
        0.5978032458879261,
        0.043842155851532186,
        0.000840884897870332,
    ],
    denominator: [
        1.0,
        2.0162374756036514,
        2.180743171120159,
        1.4972246098034874,
        0.6727350996914402,
        0.15487834347560545,
        0.014308708753522201,
        0.00029744489398101097,
        -2.977538670431197e-09,
    ],
};
/// Relative error 1e-18.
const FAR_TAIL: Rational = Rational {
    numerator: [
        20.8545317705711,
        12.160780050423794,
        2.8853303332549594,
        0.3561525546221503,
        0.02424729008168895,
        0.0008875955406393846,
        1.5604463469538157e-05,
        9.645337977190055e-08,
        0.0,
    ],
    denominator: [
        1.0,
        0.44640034751148133,
        0.077388804209181,
        0.0065250437772272725,
        0.000274449188233644,
        5.261324060986676e-06,
        3.4101243468767254e-08,
        3.5379664334618236e-16,
        0.0,
    ],
};
