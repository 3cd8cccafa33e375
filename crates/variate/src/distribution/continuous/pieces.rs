//! Arithmetic that several families share. What kernels call has no branches.

use crate::distribution::kernel::{self, BLOCK};
use crate::math::special::{Tails, ln_quotient};
use crate::math::word::side_word;
use crate::math::{exp, exp_moderate, ln, ln_1p, ln_positive};

/// The lesser of two numbers; unlike `f64::min`, one instruction.
#[inline(always)]
pub(super) fn lesser(x: f64, limit: f64) -> f64 {
    if x < limit { x } else { limit }
}

#[inline(always)]
pub(super) fn greater(x: f64, limit: f64) -> f64 {
    if x > limit { x } else { limit }
}

#[inline(always)]
pub(super) fn finite(x: f64) -> f64 {
    lesser(greater(x, f64::MIN), f64::MAX)
}

/// scale · eʸ, also where eʸ alone is out of range.
#[inline(always)]
pub(super) fn scaled_exp(scale: f64, y: f64) -> f64 {
    let root = exp(0.5 * y);
    scale * root * root
}

/// [`scaled_exp`] for a variate: quicker, and never infinite.
#[inline(always)]
pub(super) fn finite_scaled_exp(scale: f64, y: f64) -> f64 {
    let root = exp_moderate(lesser(greater(0.5 * y, -708.0), 708.0));
    lesser(scale * root * root, f64::MAX)
}

/// −ln(1 − u), the standard exponential quantile, for u in (0, 1).
#[inline(always)]
pub(super) fn exponential_quantile(u: f64) -> f64 {
    let rest = 1.0 - u;
    let lost = u - (1.0 - rest);
    lost * (1.0 + u) - ln_positive(rest)
}

/// −ln of the upper tail.
pub(super) fn cumulative_hazard(tails: Tails) -> f64 {
    -tails.swapped().ln_lower()
}

/// The tails of the standard logistic distribution.
pub(super) fn logistic_tails(z: f64) -> Tails {
    let odds = exp(-z.abs());
    symmetric_tails(z, odds / (1.0 + odds))
}

pub(super) fn ln_logistic_density(z: f64) -> f64 {
    -z.abs() - 2.0 * ln_1p(exp(-z.abs()))
}

/// The standard logistic point with the given tails.
pub(super) fn logit(tails: Tails) -> f64 {
    symmetric_point(tails, |tail| match tail {
        0.25.. => ln_1p((1.0 - 2.0 * tail) / tail),
        _ => ln_quotient(1.0 - tail, tail),
    })
}

/// [`logit`] for a kernel.
#[inline(always)]
pub(super) fn quick_logit(u: f64) -> f64 {
    ln(u / (1.0 - u))
}

/// The tails at `z` of a distribution symmetric about 0, from the smaller of them.
pub(super) fn symmetric_tails(z: f64, smaller: f64) -> Tails {
    if z < 0.0 { Tails::from_lower(smaller) } else { Tails::from_upper(smaller) }
}

/// The point of a distribution symmetric about 0, from its `distance` for the smaller tail.
#[inline(always)]
pub(super) fn symmetric_point(tails: Tails, distance: impl FnOnce(f64) -> f64) -> f64 {
    distance(lesser(tails.lower, tails.upper)).copysign(tails.lower - tails.upper)
}

/// The log density at 0, where the density is like x^(shape − 1); `level` is that for shape 1.
pub(super) fn ln_density_at_zero(shape: f64, level: f64) -> f64 {
    if shape == 1.0 { level } else { f64::INFINITY.copysign(1.0 - shape) }
}

/// Rounds to `BITS` binary digits after the first.
#[inline(always)]
pub(super) fn rounded<const BITS: u32>(x: f64) -> f64 {
    let half = 1u64 << (51 - BITS);
    f64::from_bits(x.to_bits().wrapping_add(half) & !(2 * half - 1))
}

/// The tails of `u`, the smaller rounded to 40 bits.
///
/// A computed quantile has errors in its last digits, which could put the variates of two
/// neighbouring uniforms out of order. Rounded uniforms are equal, or too far apart for that.
pub(super) fn coarse(u: f64) -> Tails {
    symmetric_tails(u - 0.5, rounded::<40>(lesser(u, 1.0 - u)))
}

/// [`coarse`] for a symmetric family, which also keeps `BITS` bits of the distance from ½.
#[inline(always)]
pub(super) fn coarse_symmetric<const BITS: u32>(u: f64) -> Tails {
    let tail = lesser(u, 1.0 - u);
    let nearest = rounded::<BITS>(lesser(tail, 0.5 - tail));
    let tail = if tail < 0.25 { nearest } else { 0.5 - nearest };
    let (lower, upper) = if u < 0.5 { (tail, 1.0 - tail) } else { (1.0 - tail, tail) };
    Tails { lower, upper }
}

/// The word from which a variate's second part is drawn.
#[inline(always)]
pub(super) fn second_word(word: u64) -> u64 {
    side_word(word, 0)
}

/// Replaces each first part in `out` by `join(first, second)`, where `fill` makes the second parts.
#[inline(always)]
pub(super) fn join_second(
    words: &[u64],
    out: &mut [f64],
    fill: impl Fn(&[u64], &mut [f64]),
    join: impl Fn(f64, f64) -> f64 + Copy,
) {
    let (mut sides, mut seconds) = ([0; BLOCK], [0.0; BLOCK]);
    for (words, out) in words.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        let (sides, seconds) = (&mut sides[..words.len()], &mut seconds[..words.len()]);
        kernel::map(words, sides, second_word);
        fill(sides, seconds);
        kernel::combine(
            seconds,
            out,
            #[inline(always)]
            move |second, first| join(first, second),
        );
    }
}

pub(super) fn scale_all(values: &mut [f64], scale: f64) {
    if scale != 1.0 {
        kernel::transform(
            values,
            #[inline(always)]
            move |x| scale * x,
        );
    }
}
