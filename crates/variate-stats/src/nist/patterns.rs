//! How often patterns occur and recur: sections 2.9, 2.11 and 2.12 of the standard.

use super::Score;
use super::bits::Bits;

/// The mean and variance of log₂ of the distance between repeats, for words of 6 bits and more.
const MAURER: [(f64, f64); 7] = [
    (5.2177052, 2.954),
    (6.1962507, 3.125),
    (7.1836656, 3.238),
    (8.1764248, 3.311),
    (9.1723243, 3.356),
    (10.170032, 3.384),
    (11.168765, 3.401),
];

/// The bits that Maurer's test needs for words of `width` bits.
pub(super) const fn universal_needs(width: usize) -> usize {
    (1010 * width) << width
}

pub(super) fn universal(bits: &Bits) -> Score {
    let wider = (7..6 + MAURER.len()).filter(|&width| bits.len() >= universal_needs(width)).count();
    let (width, (mean, variance)) = (6 + wider, MAURER[wider]);
    let warm_up = 10 << width;
    let (mut last_seen, mut sum) = (vec![0; 1 << width], 0.0);
    for (place, start) in (1..).zip(bits.blocks(width)) {
        let distance = place - std::mem::replace(&mut last_seen[bits.value(start, width)], place);
        if place > warm_up {
            sum += f64::from(distance).log2();
        }
    }
    let (tested, width) = ((bits.len() / width) as f64 - f64::from(warm_up), width as f64);
    let correction = 0.7 - 0.8 / width + (4.0 + 32.0 / width) * tested.powf(-3.0 / width) / 15.0;
    Score::normal((sum / tested - mean) / (correction * (variance / tested).sqrt()))
}

/// 2n(ln 2 − ApEn), summed as a likelihood ratio so that nothing large cancels.
pub(super) fn approximate_entropy(bits: &Bits, width: usize) -> Score {
    let counts = cyclic_counts(bits, width + 1);
    let ratio = |pair: &[u32]| {
        let even = f64::from(pair[0] + pair[1]) / 2.0;
        let seen = pair.iter().filter(|&&count| count > 0).map(|&count| f64::from(count));
        seen.map(|count| 2.0 * count * (count / even).ln()).sum::<f64>()
    };
    Score::chi_square(counts.chunks(2).map(ratio).sum(), 1 << width)
}

/// Good's first and second differences of ψ².
pub(super) fn serial(bits: &Bits, width: usize) -> Vec<Score> {
    let mut counts = cyclic_counts(bits, width);
    let [full, shorter, shortest] = [(); 3].map(|()| {
        let squares: i128 = counts.iter().map(|&count| i128::from(count).pow(2)).sum();
        let scaled = squares * counts.len() as i128;
        counts = counts.chunks(2).map(|pair| pair.iter().sum()).collect();
        scaled
    });
    let n = bits.len() as f64;
    vec![
        Score::chi_square((full - shorter) as f64 / n, 1 << (width - 1)),
        Score::chi_square((full - 2 * shorter + shortest) as f64 / n, 1 << (width - 2)),
    ]
}

/// The count of each pattern, with the end of the sequence joined to its start.
fn cyclic_counts(bits: &Bits, width: usize) -> Vec<u32> {
    let (n, mut counts) = (bits.len(), vec![0; 1 << width]);
    bits.windows(0..n + 1 - width, width, |pattern| counts[pattern] += 1);
    for wrapped in 1..width {
        counts[bits.value(n - width + wrapped, width) | bits.value(0, wrapped)] += 1;
    }
    counts
}
