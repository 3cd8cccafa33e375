//! McFarland's modified ziggurat (2016), with 1,024 layers.
//!
//! The layers lie wholly under the curve, so the usual case is one load and one product, with no
//! comparison. The low 10 bits of the word pick the layer and the top 52 the place in it. The
//! normal has room for 1,021 layers and the exponential for 1,020; the other table entries are NaN,
//! and send 0.3% or 0.4% of the words to what the layers leave over: the tail, and a sliver beside
//! each layer.

use std::sync::LazyLock;

use super::ZIGGURAT_SIDE;
use crate::distribution::kernel;
use crate::math::word::{Side, unit};
use crate::math::{exp_moderate, ln_positive};

const LAYERS: usize = 1024;
static NORMAL_WIDTHS: [f64; LAYERS] = include!("normal_widths.in");
static EXPONENTIAL_WIDTHS: [f64; LAYERS] = include!("exponential_widths.in");

/// A standard normal variate, never 0 and within ±13.
#[inline(always)]
pub(crate) fn normal(word: u64) -> f64 {
    let x = normal_in_layer(word);
    if x.is_nan() { normal_leftover(word) } else { x }
}

/// A standard exponential variate, above 0.
#[inline(always)]
pub(crate) fn exponential(word: u64) -> f64 {
    let x = exponential_in_layer(word);
    if x.is_nan() { exponential_leftover(word) } else { x }
}

pub(crate) fn fill_normal(words: &[u64], out: &mut [f64]) {
    kernel::map(words, out, normal_in_layer);
    kernel::repair(words, out, normal_leftover);
}

pub(crate) fn fill_exponential(words: &[u64], out: &mut [f64]) {
    kernel::map(words, out, exponential_in_layer);
    kernel::repair(words, out, exponential_leftover);
}

#[inline(always)]
fn normal_in_layer(word: u64) -> f64 {
    // Setting the last bit makes the values in (−1, 1) symmetric about 0.
    let signed = f64::from_bits(2f64.to_bits() | 1 | (word >> 12)) - 3.0;
    signed * NORMAL_WIDTHS[word as usize % LAYERS]
}

#[inline(always)]
fn exponential_in_layer(word: u64) -> f64 {
    unit(word) * EXPONENTIAL_WIDTHS[word as usize % LAYERS]
}

#[cold]
fn normal_leftover(word: u64) -> f64 {
    fn curve(x: f64) -> f64 {
        exp_moderate(-0.5 * x * x)
    }
    static LEFTOVER: LazyLock<Leftover> = LazyLock::new(|| {
        let tail = |x| {
            std::f64::consts::FRAC_PI_2.sqrt() * libm::erfc(x * std::f64::consts::FRAC_1_SQRT_2)
        };
        Leftover::new(&NORMAL_WIDTHS, curve, tail)
    });
    let mut side = Side::new(word, ZIGGURAT_SIDE);
    let size = LEFTOVER.sliver(&mut side, curve).unwrap_or_else(|| {
        // Marsaglia's tail method (1964).
        let start = NORMAL_WIDTHS[0];
        loop {
            let excess = -ln_positive(side.unit()) / start;
            if excess * excess < -2.0 * ln_positive(side.unit()) {
                return start + excess;
            }
        }
    });
    f64::from_bits(size.to_bits() | (!word & 1 << 63))
}

#[cold]
fn exponential_leftover(word: u64) -> f64 {
    fn curve(x: f64) -> f64 {
        exp_moderate(-x)
    }
    static LEFTOVER: LazyLock<Leftover> =
        LazyLock::new(|| Leftover::new(&EXPONENTIAL_WIDTHS, curve, curve));
    let mut side = Side::new(word, ZIGGURAT_SIDE);
    LEFTOVER
        .sliver(&mut side, curve)
        .unwrap_or_else(|| EXPONENTIAL_WIDTHS[0] - ln_positive(side.unit()))
}

/// The area under a curve that its layers do not cover.
struct Leftover {
    /// The layers' outer top corners from the bottom up, then the peak. Sliver i lies in the box
    /// between corners i and i + 1.
    corners: Vec<(f64, f64)>,
    /// The running area of the tail and then the slivers.
    areas: Vec<f64>,
}

impl Leftover {
    fn new(widths: &[f64], curve: fn(f64) -> f64, tail: fn(f64) -> f64) -> Self {
        let widths = widths.iter().copied().take_while(|width| !width.is_nan());
        let corners: Vec<_> = widths.chain([0.0]).map(|x| (x, curve(x))).collect();
        let mut total = tail(corners[0].0);
        let mut areas = vec![total];
        for pair in corners.windows(2) {
            let ((right, floor), (left, _)) = (pair[0], pair[1]);
            total += (tail(left) - tail(right)) - floor * (right - left);
            areas.push(total);
        }
        Self { corners, areas }
    }

    /// A point in a sliver, or `None` when the tail is chosen.
    #[inline(always)]
    fn sliver(&self, side: &mut Side, curve: impl Fn(f64) -> f64) -> Option<f64> {
        let (total, bounds) = self.areas.split_last()?;
        let place = side.unit() * total;
        let index = bounds.partition_point(|&area| area <= place).checked_sub(1)?;
        let ((right, floor), (left, top)) = (self.corners[index], self.corners[index + 1]);
        loop {
            let x = left + side.unit() * (right - left);
            if floor + side.unit() * (top - floor) < curve(x) {
                return Some(x);
            }
        }
    }
}
