//! Numerical tools for null distributions.

use std::f64::consts::PI;

/// The upper tail at `x` of Σ Zⱼ²/γⱼ for independent standard normal Zⱼ, by Smirnov's formula.
///
/// `root(j)` is γⱼ, from j = 1, and `determinant(y)` is Π (1 − y/γⱼ). The formula gives the tail
/// itself rather than 1 − CDF, so it keeps its relative precision until it underflows.
pub(super) fn quadratic_form_sf(x: f64, root: fn(f64) -> f64, determinant: fn(f64) -> f64) -> f64 {
    const NODES: u32 = 256;
    let (mut sum, mut sign) = (0.0, 1.0);
    for j in (1..).step_by(2).map(f64::from) {
        let (low, high) = (root(j), root(j + 1.0));
        if x * (low - root(1.0)) > 80.0 {
            break;
        }
        // Gauss–Chebyshev nodes absorb the singularities at both ends.
        let radius = (high - low) / 2.0;
        let integrand = |node: u32| {
            let (sin, cos) = (PI * (f64::from(node) + 0.5) / f64::from(NODES)).sin_cos();
            let y = low + radius * (1.0 - cos);
            (-x * y / 2.0).exp() * radius * sin / (y * determinant(y).abs().sqrt())
        };
        sum += sign * (0..NODES).map(integrand).sum::<f64>() / f64::from(NODES);
        sign = -sign;
    }
    sum.clamp(0.0, 1.0)
}

/// 0 at `from`, 1 at `to`, and linear between: the weight for passing from one formula to another.
pub(super) fn ramp(x: f64, from: f64, to: f64) -> f64 {
    ((x - from) / (to - from)).clamp(0.0, 1.0)
}

/// Where `sf` falls to `alpha`, for a positive statistic of about the size of `scale`.
///
/// The Illinois method on ln sf, which is nearly straight, takes few of these costly values.
pub(crate) fn critical_value(sf: impl Fn(f64) -> f64, alpha: f64, scale: f64) -> f64 {
    let excess = |x: f64| (sf(x) / alpha).ln();
    let (mut low, mut high) = ((0.0, -alpha.ln()), (scale, excess(scale)));
    while high.1 > 0.0 {
        (low, high) = (high, (high.0 * 1.5, excess(high.0 * 1.5)));
    }
    let mut raised_last = None;
    for _ in 0..100 {
        let step = if high.1.is_finite() { low.1 / (low.1 - high.1) } else { 0.5 };
        let x = low.0 + step * (high.0 - low.0);
        let point = (x, excess(x));
        if point.1.abs() < 1e-9 || high.0 - low.0 < 1e-12 * high.0 {
            return x;
        }
        let raised = point.1 > 0.0;
        let (moved, kept) = if raised { (&mut low, &mut high) } else { (&mut high, &mut low) };
        *moved = point;
        if raised_last.replace(raised) == Some(raised) {
            kept.1 /= 2.0;
        }
    }
    high.0
}

/// The coefficients start with the constant.
pub(super) fn polynomial(x: f64, coefficients: &[f64]) -> f64 {
    coefficients.iter().rev().fold(0.0, |sum, coefficient| sum * x + coefficient)
}
