//! Root finding that cannot fail to end, on brackets of any width.

/// The least x in [`low`, `high`] with `f(x) >= 0`, for an `f` that rises through 0; `high` if
/// there is none. The ends may be infinite, and `f` may jump, be flat or be infinite.
///
/// It takes false-position steps with the Illinois rule (Dowell and Jarratt 1971), and bisects the
/// count of floats whenever three steps have not halved it: at most about 260 calls of `f`.
pub(crate) fn rising_root(mut f: impl FnMut(f64) -> f64, mut low: f64, mut high: f64) -> f64 {
    let (mut below, mut above) = (f(low), f(high));
    if below >= 0.0 {
        return low;
    }
    if above < 0.0 {
        return high;
    }
    let (mut goal, mut tries, mut last_rose) = (u64::MAX, 0, None);
    loop {
        let count = rank(high).abs_diff(rank(low));
        if count <= 1 {
            return high;
        }
        if count <= goal {
            (goal, tries) = (count.div_ceil(2), 0);
        }
        tries += 1;
        let secant = low + (high - low) * (below / (below - above));
        let x = if tries <= 3 && secant.is_finite() {
            unrank(rank(secant).clamp(rank(low) + 1, rank(high) - 1))
        } else {
            halfway(low, high)
        };
        let value = f(x);
        let rose = value >= 0.0;
        let damping = if last_rose == Some(rose) { 0.5 } else { 1.0 };
        if rose {
            (high, above, below) = (x, value, below * damping);
        } else {
            (low, below, above) = (x, value, above * damping);
        }
        last_rose = Some(rose);
    }
}

/// The float that has as many floats between it and `low` as between it and `high`.
pub(crate) fn halfway(low: f64, high: f64) -> f64 {
    unrank(rank(low).midpoint(rank(high)))
}

/// The place of `x` among the floats in order, with both zeros at 0.
fn rank(x: f64) -> i64 {
    let size = x.abs().to_bits() as i64;
    if x < 0.0 { -size } else { size }
}

fn unrank(rank: i64) -> f64 {
    f64::from_bits(rank.unsigned_abs()).copysign(rank as f64)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_least_float_at_or_past_the_root() {
        for root in [-1e300, -3.0, 0.0, 5e-324, 1e-200, 0.1, 7e150] {
            let shapes: [fn(f64) -> f64; 3] =
                [|gap| gap, libm::cbrt, |gap| if gap < 0.0 { -1.0 } else { 0.0 }];
            for shape in shapes {
                let mut calls = 0;
                let counted = |x: f64| {
                    calls += 1;
                    shape(x - root)
                };
                assert_eq!(rising_root(counted, f64::NEG_INFINITY, f64::INFINITY), root);
                assert!(calls <= 260, "{calls} calls for {root}");
            }
        }
    }

    #[test]
    fn gives_an_end_when_nothing_crosses() {
        assert_eq!(rising_root(|_| 1.0, 2.0, 3.0), 2.0);
        assert_eq!(rising_root(|_| -1.0, 2.0, 3.0), 3.0);
        assert_eq!(rising_root(|_| f64::NAN, 2.0, 3.0), 3.0);
    }
}
