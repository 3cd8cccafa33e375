//! Template matching: sections 2.7 and 2.8 of the standard.

use super::Score;
use super::bits::Bits;

pub(super) struct NonOverlapping {
    width: usize,
    templates: Vec<usize>,
}

impl NonOverlapping {
    const BLOCKS: usize = 8;

    /// The patterns that cannot overlap themselves; above 9 bits, the 148 that NIST's program picks.
    pub(super) fn new(width: usize) -> Self {
        const MOST: usize = 148;
        let overlaps = |pattern: usize, by: usize| pattern >> (width - by) == pattern % (1 << by);
        let all: Vec<usize> = (0..1 << width)
            .filter(|&pattern| !(1..width).any(|by| overlaps(pattern, by)))
            .collect();
        let stride = (all.len() / MOST).max(1);
        Self { width, templates: all.into_iter().step_by(stride).take(MOST).collect() }
    }

    /// The bits for a block to expect `matches` of each pattern.
    pub(super) fn bits_for(width: usize, matches: usize) -> usize {
        Self::BLOCKS * ((matches << width) + width)
    }

    pub(super) fn names(&self) -> Vec<String> {
        self.templates.iter().map(|template| format!("{template:00$b}", self.width)).collect()
    }

    /// Matches of such patterns never overlap, so one count of all windows serves every pattern.
    pub(super) fn scores(&self, bits: &Bits) -> Vec<Score> {
        let size = bits.len() / Self::BLOCKS;
        let (places, chance) = (size - self.width + 1, 0.5_f64.powi(self.width as i32));
        let mean = places as f64 * chance;
        let variance = size as f64 * chance * (1.0 - (2 * self.width - 1) as f64 * chance);
        let mut statistics = vec![0.0; self.templates.len()];
        for start in bits.blocks(size).take(Self::BLOCKS) {
            let mut counts = vec![0_u32; 1 << self.width];
            bits.windows(start..start + places, self.width, |pattern| counts[pattern] += 1);
            for (statistic, &template) in statistics.iter_mut().zip(&self.templates) {
                *statistic += (f64::from(counts[template]) - mean).powi(2) / variance;
            }
        }
        statistics.into_iter().map(|statistic| Score::chi_square(statistic, Self::BLOCKS)).collect()
    }
}

pub(super) struct Overlapping {
    width: usize,
    /// Of 0 to 4 matches in a block, and of more.
    probabilities: [f64; 6],
}

impl Overlapping {
    pub(super) const BLOCK: usize = 1032;

    pub(super) fn new(width: usize, exact: bool) -> Self {
        let first = if exact { Self::exact(width) } else { Self::compound_poisson(width) };
        let mut probabilities = [1.0 - first.iter().sum::<f64>(); 6];
        probabilities[..5].copy_from_slice(&first);
        Self { width, probabilities }
    }

    /// The bits for every class to expect 5 blocks.
    pub(super) fn sound_from(&self) -> usize {
        let rarest = self.probabilities.into_iter().fold(1.0, f64::min);
        ((5.0 / rarest).ceil() as usize).saturating_mul(Self::BLOCK)
    }

    pub(super) fn score(&self, bits: &Bits) -> Score {
        let all_ones = |at: usize| (0..self.width).fold(!0, |ones, by| ones & bits.word(at + by));
        let matches = |start| Bits::count(start..start + Self::BLOCK - self.width + 1, all_ones);
        Score::of_classes(bits.blocks(Self::BLOCK).map(matches), &self.probabilities)
    }

    /// The older approximation, which NIST's program uses though the standard prints the exact values.
    fn compound_poisson(width: usize) -> [f64; 5] {
        let eta = (Self::BLOCK - width + 1) as f64 / 2_f64.powi(width as i32 + 1);
        let mut chances = [(-eta).exp(); 5];
        // Panjer's recursion, for clumps whose sizes are geometric.
        for total in 1..5 {
            let with_clump = |size: usize| size as f64 / (1 << size) as f64 * chances[total - size];
            chances[total] = eta / total as f64 * (1..=total).map(with_clump).sum::<f64>();
        }
        chances
    }

    /// A Markov chain on the matches so far and the current run (Hamano and Kaneko, 2007).
    fn exact(width: usize) -> [f64; 5] {
        let mut by_run = vec![[0.0; 5]; width];
        by_run[0][0] = 1.0;
        for _ in 0..Self::BLOCK {
            let mut next = vec![[0.0; 5]; width];
            for (run, by_matches) in by_run.iter().enumerate() {
                for (matches, chance) in by_matches.iter().enumerate() {
                    next[0][matches] += chance / 2.0;
                    if run + 1 < width {
                        next[run + 1][matches] += chance / 2.0;
                    } else if let Some(one_more) = next[run].get_mut(matches + 1) {
                        *one_more += chance / 2.0;
                    }
                }
            }
            by_run = next;
        }
        std::array::from_fn(|matches| by_run.iter().map(|by_matches| by_matches[matches]).sum())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exact_probabilities_are_those_printed_in_the_standard() {
        let printed = [0.364091, 0.185659, 0.139381, 0.100571, 0.070432, 0.139865];
        for (exact, printed) in Overlapping::new(9, true).probabilities.into_iter().zip(printed) {
            assert!((exact - printed).abs() < 1e-6, "{exact} against {printed}");
        }
    }
}
