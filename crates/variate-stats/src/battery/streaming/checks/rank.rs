//! The rank of square matrices of bits (Marsaglia and Tsay 1985), against its exact distribution.

use variate::simd::vectorized;

use super::super::tails::least_of;
use super::{Check, Chunk, Finding, Method};

pub(super) const CHECK: Check = Check {
    name: "binary_rank",
    summary: "whether the rows of 1024 × 1024 matrices of bits depend on each other",
    in_quick: true,
    needs: (SIZE * SIZE / 16) as u64,
    method: Method::Opening(search),
};

const SIZE: usize = 1024;
const MATRICES: usize = 4;
type Row = [u64; SIZE / 64];

fn search(Chunk { words, bits, .. }: Chunk) -> Vec<Finding> {
    let per_row = SIZE.div_ceil(bits as usize);
    let matrices = words.chunks_exact(per_row * SIZE).take(MATRICES);
    let ranks: Vec<usize> = matrices
        .map(|words| rank(words.chunks(per_row).map(|words| row(words, bits)).collect()))
        .collect();
    let lowest = ranks.iter().copied().min().unwrap_or(SIZE);
    let flaw = format!(
        "Some bits are the exclusive or of others: a matrix of {SIZE} rows has rank only {lowest}."
    );
    let p_value = least_of(ranks.len(), chance_of_lacking(SIZE - lowest));
    vec![Finding::new(format!("lowest of {}", ranks.len()), lowest as f64, p_value, flaw)]
}

fn row(words: &[u64], bits: u32) -> Row {
    let mut row = Row::default();
    for (&word, start) in words.iter().zip((0..).step_by(bits as usize)) {
        row[start / 64] |= word >> (start % 64);
        if let Some(next) = row.get_mut(start / 64 + 1) {
            *next |= word << 1 << (63 - start % 64);
        }
    }
    row
}

fn rank(mut rows: Vec<Row>) -> usize {
    vectorized(
        #[inline(always)]
        || {
            let mut rank = 0;
            while let Some(pivot) = rows.pop() {
                let Some(column) = pivot.iter().position(|&word| word != 0) else { continue };
                let bit = pivot[column].trailing_zeros();
                for row in &mut rows {
                    let mask = ((row[column] >> bit) & 1).wrapping_neg();
                    row.iter_mut().zip(&pivot).for_each(|(word, pivot)| *word ^= pivot & mask);
                }
                rank += 1;
            }
            rank
        },
    )
}

/// The chance that a large square matrix falls short of full rank by `shortfall` or more.
fn chance_of_lacking(shortfall: usize) -> f64 {
    let product =
        |terms: usize| (1..=terms).map(|i| 1.0 - libm::exp2(-(i as f64))).product::<f64>();
    let exactly =
        |d: usize| libm::exp2(-((d * d) as f64)) * product(64) / (product(d) * product(d));
    (shortfall..shortfall + 9).map(exactly).sum::<f64>().min(1.0)
}

#[cfg(test)]
mod tests {
    /// NIST SP 800-22, section 3.5, gives 0.2888, 0.5776 and 0.1336.
    #[test]
    fn chances_are_the_published_ones() {
        assert!((super::chance_of_lacking(1) - (1.0 - 0.2888)).abs() < 1e-4);
        assert!((super::chance_of_lacking(2) - 0.1336).abs() < 1e-4);
    }
}
