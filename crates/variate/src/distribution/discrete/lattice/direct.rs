//! The parts of samplers without set-up: a search, a hat, and masses relative to the mode's.

use crate::distribution::discrete::whole::floor_to_integer;
use crate::math::word::{Side, unit};
use crate::math::{ln, ln_1p, ln_positive};

/// Takes the masses off a uniform in turn, from `first` at 0; `ratio(k)` is P(k)/P(k − 1).
#[inline(always)]
pub(crate) fn search_from_zero(word: u64, first: f64, ratio: impl Fn(f64) -> f64) -> i64 {
    let (mut u, mut side) = (unit(word), Side::new(word, 0));
    loop {
        let (mut k, mut mass) = (0.0, first);
        while mass > 1e-20 {
            if u <= mass {
                return k as i64;
            }
            (u, k) = (u - mass, k + 1.0);
            mass *= ratio(k);
        }
        // Rounding left the masses a little short of the uniform.
        u = side.unit();
    }
}

/// The hat of transformed rejection with squeeze (Hörmann 1993), which proposes
/// ⌊(2a/(½ − |U|) + b)U + centre⌋ for U uniform on ±½.
pub(crate) struct Hat {
    pub(crate) a: f64,
    pub(crate) b: f64,
    pub(crate) centre: f64,
    /// In the middle of the hat, a second uniform up to this accepts at once.
    pub(crate) squeeze: f64,
}

impl Hat {
    /// `accepts(k, height)` says whether a point at `height` under the hat lies under the mass of k.
    #[inline(always)]
    pub(crate) fn draw(&self, word: u64, accepts: impl Fn(i64, f64) -> bool) -> i64 {
        let (mut u, mut side) = (unit(word) - 0.5, Side::new(word, 0));
        loop {
            let (margin, v) = (0.5 - u.abs(), side.unit());
            let inverse = 1.0 / margin;
            let k = floor_to_integer((2.0 * self.a * inverse + self.b) * u + self.centre);
            if margin >= 0.07 && v <= self.squeeze
                || k >= 0 && accepts(k, v / (self.a * inverse * inverse + self.b))
            {
                return k;
            }
            u = side.unit() - 0.5;
        }
    }
}

/// Masses in proportion to oddsᵈ/∏(rising + d)!(falling − d)!, at a distance d from the mode.
pub(crate) struct Peak<const N: usize> {
    pub(crate) rising: [f64; N],
    pub(crate) falling: [f64; N],
    pub(crate) odds: f64,
}

impl<const N: usize> Peak<N> {
    /// Whether `height` is at most the mass at a `distance` within the support, over the mode's.
    #[inline]
    pub(crate) fn covers(&self, distance: i64, height: f64) -> bool {
        if distance.unsigned_abs() > 24 {
            return ln(height) <= self.ln_ratio(distance as f64);
        }
        let (growing, shrinking, odds) = match distance {
            0.. => (self.rising, self.falling, self.odds),
            _ => (self.falling, self.rising, 1.0 / self.odds),
        };
        let (mut ratio, mut step) = (1.0, 0.0);
        for _ in 0..distance.unsigned_abs() {
            let top: f64 = shrinking.iter().map(|count| count - step).product();
            step += 1.0;
            ratio *= odds * top / growing.iter().map(|count| count + step).product::<f64>();
        }
        height <= ratio
    }

    /// The large terms of the factorials are cancelled on paper, so the error is a few ulps of the
    /// distance however large the counts.
    fn ln_ratio(&self, distance: f64) -> f64 {
        // ln Γ(x + step) − ln Γ(x) − step·ln x + step.
        let excess = |x: f64, step: f64| {
            (x + step - 0.5) * ln_1p(step / x) + (stirling(x + step) - stirling(x))
        };
        let (mut slope, mut sum) = (self.odds, 0.0);
        for (rising, falling) in self.rising.into_iter().zip(self.falling) {
            slope *= (falling + 1.0) / (rising + 1.0);
            sum += excess(rising + 1.0, distance) + excess(falling + 1.0, -distance);
        }
        distance * ln_positive(slope) - sum
    }
}

/// `stirling_error` of a whole number from 1, to 2e-14: quicker, for acceptance tests.
#[inline(always)]
pub(crate) fn stirling(x: f64) -> f64 {
    const SMALL: [f64; 15] = [
        0.08106146679532726,
        0.0413406959554093,
        0.02767792568499834,
        0.020790672103765093,
        0.016644691189821193,
        0.013876128823070748,
        0.01189670994589177,
        0.010411265261972096,
        0.009255462182712733,
        0.00833056343336287,
        0.007573675487951841,
        0.00694284010720953,
        0.006408994188004207,
        0.0059513701127588475,
        0.005554733551962801,
    ];
    if x < 16.0 {
        return SMALL[(x as usize).clamp(1, 15) - 1];
    }
    let (inverse, square) = (1.0 / x, 1.0 / x * (1.0 / x));
    inverse
        * (1.0 / 12.0 - square * (1.0 / 360.0 - square * (1.0 / 1260.0 - square * (1.0 / 1680.0))))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::special::stirling_error;

    #[test]
    fn the_quick_stirling_error_is_the_full_one() {
        for x in (1..100).map(f64::from) {
            assert!((stirling(x) - stirling_error(x)).abs() < 2e-14, "{x}");
        }
    }
}
