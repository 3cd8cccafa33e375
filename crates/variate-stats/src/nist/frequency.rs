//! Counts of ones and of runs: sections 2.1 to 2.4 of the standard.

use super::Score;
use super::bits::Bits;

pub(super) fn monobit(bits: &Bits) -> Score {
    let n = bits.len() as f64;
    Score::normal((2.0 * bits.ones(0..bits.len()) as f64 - n) / n.sqrt())
}

pub(super) fn blocks(bits: &Bits, size: usize) -> Score {
    let excess = |start: usize| 2.0 * bits.ones(start..start + size) as f64 - size as f64;
    let squares: f64 = bits.blocks(size).map(|start| excess(start).powi(2)).sum();
    Score::chi_square(squares / size as f64, bits.len() / size)
}

/// The standard gives p = 0 to a sequence whose share of ones is four standard errors out.
pub(super) fn runs(bits: &Bits) -> Score {
    let n = bits.len() as f64;
    let share = bits.ones(0..bits.len()) as f64 / n;
    let change = 2.0 * share * (1.0 - share);
    if (share - 0.5).abs() > 2.0 / n.sqrt() || change == 0.0 {
        return Score { p_value: 0.0, ..monobit(bits) };
    }
    let runs = 1 + Bits::count(0..bits.len() - 1, |at| bits.word(at) ^ bits.word(at + 1));
    Score::normal((runs as f64 - n * change) / (change * n.sqrt()))
}

pub(super) struct LongestRun {
    block: usize,
    /// The first class holds this length and all shorter ones.
    shortest: usize,
    probabilities: Vec<f64>,
}

impl LongestRun {
    pub(super) fn new(n: usize, exact: bool) -> Self {
        let (block, shortest, printed): (_, _, &[f64]) = match n {
            ..6272 => (8, 1, &[0.21484375, 0.3671875, 0.23046875, 0.1875]),
            6272..750_000 => (
                128,
                4,
                &[0.1174035788, 0.242955959, 0.249363483, 0.17517706, 0.102701071, 0.112398847],
            ),
            _ => (10_000, 10, &[0.0882, 0.2092, 0.2483, 0.1933, 0.1208, 0.0675, 0.0727]),
        };
        let mut probabilities = printed.to_vec();
        if exact {
            let mut covered = 0.0;
            for (class, probability) in probabilities.iter_mut().enumerate() {
                let last = class + 1 == printed.len();
                let reached = if last { 1.0 } else { no_run_beyond(shortest + class, block) };
                *probability = reached - std::mem::replace(&mut covered, reached);
            }
        }
        Self { block, shortest, probabilities }
    }

    pub(super) fn score(&self, bits: &Bits) -> Score {
        let class = |start: usize| {
            let (mut run, mut longest) = (0, self.shortest);
            bits.windows(start..start + self.block, 1, |bit| {
                run = (run + 1) * bit;
                longest = longest.max(run);
            });
            longest - self.shortest
        };
        Score::of_classes(bits.blocks(self.block).map(class), &self.probabilities)
    }
}

/// The chance that `block` bits hold no run of more than `longest` ones.
fn no_run_beyond(longest: usize, block: usize) -> f64 {
    let mut by_run = vec![0.0; longest + 1];
    by_run[0] = 1.0;
    for _ in 0..block {
        let total = by_run.iter().sum();
        by_run.rotate_right(1);
        by_run[0] = total;
        by_run.iter_mut().for_each(|chance| *chance /= 2.0);
    }
    by_run.iter().sum()
}
