//! Linear dependence over F₂: sections 2.5 and 2.10 of the standard.

use super::Score;
use super::bits::Bits;

pub(super) const MATRIX_BITS: usize = 32 * 32;

pub(super) fn rank(bits: &Bits) -> Score {
    let chance = |rank: i32| {
        let free = |i: i32| (1.0 - 2_f64.powi(i - 32)).powi(2) / (1.0 - 2_f64.powi(i - rank));
        (0..rank).map(free).product::<f64>() / 2_f64.powi((32 - rank).pow(2))
    };
    let probabilities = [chance(32), chance(31), 1.0 - chance(32) - chance(31)];
    let matrix = |start: usize| std::array::from_fn(|row| bits.value(start + 32 * row, 32) as u32);
    Score::of_classes(bits.blocks(MATRIX_BITS).map(matrix).map(dependent_rows), &probabilities)
}

fn dependent_rows(mut rows: [u32; 32]) -> usize {
    for index in 0..32 {
        let pivot = rows[index];
        let lowest = pivot & pivot.wrapping_neg();
        for row in &mut rows[index + 1..] {
            *row ^= if *row & lowest != 0 { pivot } else { 0 };
        }
    }
    rows.iter().filter(|&&row| row == 0).count()
}

pub(super) fn complexity(bits: &Bits, size: usize, exact: bool) -> Score {
    // NIST's program has 0.01047 where 1/96 = 0.010417 was meant.
    let (first, last) = if exact { (1.0 / 96.0, 1.0 / 48.0) } else { (0.01047, 0.020833) };
    let probabilities = [first, 0.03125, 0.125, 0.5, 0.25, 0.0625, last];
    let class = |start: usize| {
        let (length, middle) = (register_length(bits, start, size), size.div_ceil(2));
        let (high, low) = if size.is_multiple_of(2) { (length, middle) } else { (middle, length) };
        (high + 3).saturating_sub(low)
    };
    Score::of_classes(bits.blocks(size).map(class), &probabilities)
}

/// Berlekamp–Massey. It keeps each connection polynomial's product with the sequence rather than
/// the polynomial, so a discrepancy is one bit to read rather than a sum to compute.
fn register_length(bits: &Bits, start: usize, size: usize) -> usize {
    let words = (0..size.div_ceil(64)).map(|index| bits.word(start + 64 * index));
    let mut current: Vec<u64> = words.collect();
    // Shifted by a step already, as it will be used: its leading bit is known to be 1.
    let mut earlier = current.clone();
    let mut length = 0;
    for step in 0..size {
        let wrong = current[0] >> 63 == 1;
        let grows = wrong & (2 * length <= step);
        length = if grows { step + 1 - length } else { length };
        let [correct, replace] = [wrong, grows].map(|flag| u64::from(flag).wrapping_neg());
        let (live, mut carry) = ((size - step).div_ceil(64), 0);
        for (now, then) in current[..live].iter_mut().zip(&mut earlier[..live]).rev() {
            let shifted = *now << 1 | std::mem::replace(&mut carry, *now >> 63);
            *now = shifted ^ (*then & correct);
            *then ^= (*then ^ shifted) & replace;
        }
    }
    length
}
