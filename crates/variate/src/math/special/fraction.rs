//! Continued fractions.

/// 1/(first + a₁/(b₁ + a₂/(b₂ + …))), where `term(n)` gives (aₙ, bₙ), by Steed's algorithm.
///
/// It sums the differences of successive convergents, so rounding errors do not pile up.
#[inline(always)]
pub(super) fn reciprocal(first: f64, mut term: impl FnMut(f64) -> (f64, f64)) -> f64 {
    // No caller needs more than 150 terms; the limit ends the loop on NaN.
    const MOST_TERMS: u32 = 1000;
    let mut ratio = 1.0 / first;
    let (mut change, mut sum) = (ratio, ratio);
    for n in 1..MOST_TERMS {
        let (a, b) = term(f64::from(n));
        let product = a * ratio;
        ratio = 1.0 / (b + product);
        change *= -product * ratio;
        sum += change;
        if !(change.abs() > 5e-17 * sum.abs()) {
            break;
        }
    }
    sum
}
