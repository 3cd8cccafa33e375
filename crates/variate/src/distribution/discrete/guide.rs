//! Inversion of a stepped CDF with a guide table (Chen and Asau 1974).

use std::fmt;

use super::weights::{running_sums, safe_scale, snap};

/// The cumulative shares of some weights, and a table that says where to start searching them.
#[derive(Clone)]
pub(crate) struct Guide {
    cumulative: Box<[f64]>,
    /// Entry j is the answer for u = j/m, where m is a power of two and one less than the length.
    starts: Box<[usize]>,
}

impl Guide {
    /// Takes weights that `check_weights` has passed.
    pub(crate) fn new(weights: &[f64]) -> Self {
        let cumulative = cumulative_shares(weights.iter().copied());
        let cells = (4 * weights.len()).next_power_of_two().clamp(256, 1 << 20);
        // Leading zero weights are passed over, so that not even u = 0 finds one.
        let mut index = weights.iter().position(|&weight| weight > 0.0).unwrap_or(0);
        let starts = (0..=cells).map(|cell| {
            while cumulative[index] < cell as f64 / cells as f64 {
                index += 1;
            }
            index
        });
        Self { starts: starts.collect(), cumulative }
    }

    /// The first index of positive weight with `u <= cumulative()[index]`, for `u` in [0, 1].
    #[inline]
    pub(crate) fn find(&self, u: f64) -> usize {
        let cells = self.starts.len() - 1;
        let cell = ((u * cells as u32 as f64) as u32 as usize).min(cells - 1);
        let start = self.starts[cell];
        let index = start + usize::from(self.cumulative[start] < u);
        match self.cumulative.get(index) {
            Some(&share) if u <= share => index,
            _ => {
                let crowd = &self.cumulative[start..self.starts[cell + 1]];
                start + crowd.partition_point(|&share| share < u)
            }
        }
    }

    /// The share of the weights up to and including each index. The last is exactly 1.
    #[inline]
    pub(crate) fn cumulative(&self) -> &[f64] {
        &self.cumulative
    }
}

/// The running sums of weights over their total, never falling and free of rounding drift.
pub(crate) fn cumulative_shares(weights: impl Iterator<Item = f64> + Clone) -> Box<[f64]> {
    let scale = safe_scale(weights.clone().fold(0.0, f64::max));
    let mut sums: Box<[f64]> = running_sums(weights.map(|weight| weight * scale)).collect();
    let total = sums.iter().copied().fold(0.0, f64::max);
    let mut highest = 0.0;
    for sum in &mut sums {
        highest = snap(*sum / total, 4.0 * f64::EPSILON).max(highest);
        *sum = highest;
    }
    sums
}

/// Of `count` equally likely ranks from 0, the first with `u <= (rank + 1)/count` in doubles.
/// `count` is a whole number up to 2⁵³.
#[inline(always)]
pub(crate) fn equal_rank(u: f64, count: f64) -> f64 {
    // The product may round across a whole number, so the quotients have the last word.
    let rank = (u * count).floor();
    let rank = if u <= rank / count { rank - 1.0 } else { rank };
    let rank = if u > (rank + 1.0) / count { rank + 1.0 } else { rank };
    if rank < 0.0 { 0.0 } else { rank }
}

/// Of `count` equally likely ranks from 0, the first with `(count - 1 - rank)/count <= q`.
pub(crate) fn equal_upper_rank(q: f64, count: f64) -> f64 {
    let above = equal_rank(q, count);
    let above = if (above + 1.0) / count <= q { above + 1.0 } else { above };
    (count - 1.0 - above).max(0.0)
}

impl fmt::Debug for Guide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Guide({} steps)", self.cumulative.len())
    }
}
