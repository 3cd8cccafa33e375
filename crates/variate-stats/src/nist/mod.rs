//! The 15 tests of NIST SP 800-22 revision 1a, with the results of NIST's program, STS 2.1.2.
//!
//! [`run`] tests bytes in memory, and a [`Session`] takes input of any size piece by piece.
//!
//! ```
//! use variate_stats::{Verdict, nist};
//!
//! // The example in section 2.4.8 of the standard.
//! let bytes = 0xcc15_6c4c_e002_4d51_13d6_80d7_cce6_d8b2_u128.to_be_bytes();
//! let mut options = nist::Options::default();
//! options.only = vec!["longest_run".into()];
//! let outcome = nist::run(&bytes, &options)?;
//! assert!((outcome.results[0].p_value - 0.180609).abs() < 1e-6);
//! assert_eq!(outcome.verdict, Verdict::Pass);
//! # Ok::<(), variate::Error>(())
//! ```

mod bits;
mod frequency;
mod linear;
mod options;
mod patterns;
mod plan;
mod session;
mod spectral;
mod tally;
mod templates;
mod walk;

use variate::Result;
use variate::math::special::normal_sf;

pub use options::Options;
pub use session::Session;

use crate::Outcome;
use crate::findings::{chi_square_sf, pearson};

/// The name of each test, and what it looks at.
pub const TESTS: &[(&str, &str)] = &[
    ("frequency", "the share of ones"),
    ("block_frequency", "the share of ones in each block"),
    ("cumulative_sums", "how far a walk on the bits strays, forward and backward"),
    ("runs", "how often the bits change"),
    ("longest_run", "the longest run of ones in each block"),
    ("rank", "the ranks of 32 by 32 binary matrices"),
    ("dft", "peaks in the Fourier spectrum"),
    ("non_overlapping_template", "the counts of patterns that cannot overlap themselves"),
    ("overlapping_template", "the count of an all-ones pattern in each block"),
    ("universal", "the distances between repeats of a word (Maurer's test)"),
    ("approximate_entropy", "how well a pattern predicts the next bit"),
    ("random_excursions", "the visits of a walk to nearby states between returns to zero"),
    ("random_excursions_variant", "the total visits of a walk to nearby states"),
    ("serial", "the counts of all overlapping patterns"),
    ("linear_complexity", "the shortest shift register that gives each block"),
];

/// Tests `bytes`, each from its highest bit, as a [`Session`] does.
pub fn run(bytes: &[u8], options: &Options) -> Result<Outcome> {
    let mut session = Session::new(options)?;
    session.push_bytes(bytes);
    session.finish()
}

/// One statistic of one sequence.
#[derive(Clone, Copy, Debug)]
struct Score {
    statistic: f64,
    p_value: f64,
    null: Null,
}

/// The distribution of a statistic for sound bits.
#[derive(Clone, Copy, Debug)]
enum Null {
    Normal,
    ChiSquare(usize),
    /// The greatest distance from 0 of standard Brownian motion.
    WalkMaximum,
}

impl Score {
    fn normal(z: f64) -> Self {
        Self { statistic: z, p_value: 2.0 * normal_sf(z.abs()), null: Null::Normal }
    }

    fn chi_square(statistic: f64, degrees_of_freedom: usize) -> Self {
        let p_value = chi_square_sf(statistic, degrees_of_freedom as f64);
        Self { statistic, p_value, null: Null::ChiSquare(degrees_of_freedom) }
    }

    /// Pearson's test of counts against the probabilities of their classes.
    fn of_counts(counts: &[u64], probabilities: &[f64]) -> Self {
        let total = counts.iter().sum::<u64>() as f64;
        let cells = counts.iter().zip(probabilities).map(|(&count, p)| (count, total * p));
        Self::chi_square(pearson(cells), probabilities.len() - 1)
    }

    /// Like [`of_counts`](Self::of_counts), from the class of each block.
    fn of_classes(classes: impl Iterator<Item = usize>, probabilities: &[f64]) -> Self {
        let mut counts = vec![0; probabilities.len()];
        classes.for_each(|class| counts[class.min(probabilities.len() - 1)] += 1);
        Self::of_counts(&counts, probabilities)
    }
}
