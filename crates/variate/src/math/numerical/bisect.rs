//! Searches over the doubles themselves: exact, and at most 64 halvings at any scale.

/// The place of `x` among all doubles, with both zeros at 0.
fn rank(x: f64) -> i64 {
    let size = x.abs().to_bits() as i64;
    if x < 0.0 { -size } else { size }
}

fn at_rank(rank: i64) -> f64 {
    let size = f64::from_bits(rank.unsigned_abs());
    if rank < 0 { -size } else { size }
}

/// The double with as many others between it and each end; `None` if the ends are neighbours.
pub(crate) fn middle(low: f64, high: f64) -> Option<f64> {
    let (low, high) = (rank(low), rank(high));
    (low + 1 < high).then(|| at_rank(low.midpoint(high)))
}

/// The least x from `low` on for which `holds`, which stays true once it is; else `high`.
pub(crate) fn first(low: f64, high: f64, holds: impl Fn(f64) -> bool) -> f64 {
    let (mut fails, mut passes) = (rank(low) - 1, rank(high));
    while fails + 1 < passes {
        let middle = fails.midpoint(passes);
        if holds(at_rank(middle)) { passes = middle } else { fails = middle }
    }
    at_rank(passes)
}

/// Climbs from `best`, which is at least as high as both ends, to a local maximum of `height`.
pub(crate) fn summit(low: f64, best: f64, high: f64, height: impl Fn(f64) -> f64) -> f64 {
    let (mut low, mut best, mut high, mut top) = (rank(low), rank(best), rank(high), height(best));
    while low + 2 < high {
        let rightwards = high.abs_diff(best) > best.abs_diff(low);
        let probe = best.midpoint(if rightwards { high } else { low });
        let value = height(at_rank(probe));
        match (value > top, rightwards) {
            (true, true) => (low, best, top) = (best, probe, value),
            (true, false) => (high, best, top) = (best, probe, value),
            (false, true) => high = probe,
            (false, false) => low = probe,
        }
    }
    at_rank(best)
}

/// The gap between doubles at `x`.
pub(crate) fn ulp(x: f64) -> f64 {
    let size = x.abs().min(f64::MAX.next_down());
    size.next_up() - size
}
