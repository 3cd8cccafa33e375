//! Which tests suit a length of sequence, with their tables worked out once.

use std::cell::LazyCell;

use super::bits::Bits;
use super::frequency::{self, LongestRun};
use super::spectral::Spectral;
use super::templates::{NonOverlapping, Overlapping};
use super::walk::{self, LEAST_CYCLES, Walk};
use super::{Options, Score, linear, patterns};
use crate::findings::Findings;

type BitsScorer = dyn Fn(&Bits) -> Vec<Score> + Send + Sync;

/// Scores a sequence, from its bits or from its walk, which several tests share.
enum Scorer {
    Bits(Box<BitsScorer>),
    Walk(fn(&Walk) -> Vec<Score>),
    Cycles(fn(&Walk) -> Vec<Score>),
}

/// A test that is ready for sequences of one length.
pub(super) struct Test {
    pub(super) name: &'static str,
    /// What tells its statistics apart, one for each.
    pub(super) details: Vec<String>,
    scorer: Scorer,
}

/// The statistics of one test, or the number of cycles if they were too few for it.
pub(super) type Scores = Result<Vec<Score>, u64>;

/// Prepares the `names` that sequences of `n` bits allow, and notes the rest in `findings`.
pub(super) fn prepare(
    names: &[&'static str],
    n: usize,
    options: &Options,
    findings: &mut Findings,
) -> Vec<Test> {
    let admitted = names.iter().filter(|name| {
        findings.admits(name, (n, "bits"), needs(name, options), !options.only.is_empty())
    });
    admitted.map(|name| Test::new(name, n, options)).collect()
}

pub(super) fn score(tests: &[Test], bits: &Bits) -> Vec<Scores> {
    let walk = LazyCell::new(|| Walk::new(bits));
    let scores = tests.iter().map(|test| match &test.scorer {
        Scorer::Bits(score) => Ok(score(bits)),
        Scorer::Cycles(_) if walk.cycles() < LEAST_CYCLES => Err(walk.cycles()),
        Scorer::Walk(score) | Scorer::Cycles(score) => Ok(score(&walk)),
    });
    scores.collect()
}

/// The bits from which a test's statistic exists, and from which its p-value is sound.
fn needs(name: &str, options: &Options) -> (usize, usize) {
    match name {
        "block_frequency" => (options.block_frequency_bits, options.block_frequency_bits.max(100)),
        "longest_run" => (128, 128),
        "rank" => (linear::MATRIX_BITS, 38 * linear::MATRIX_BITS),
        "dft" => (2, 1000),
        "non_overlapping_template" => {
            [0, 5].map(|count| NonOverlapping::bits_for(options.non_overlapping_bits, count)).into()
        }
        "overlapping_template" => {
            (Overlapping::BLOCK, Overlapping::new(options.overlapping_bits, false).sound_from())
        }
        "universal" => (patterns::universal_needs(6), patterns::universal_needs(6)),
        "approximate_entropy" => (options.entropy_bits + 1, 64 << options.entropy_bits),
        "serial" => (options.serial_bits, 8 << options.serial_bits),
        "linear_complexity" => (options.complexity_bits, 200 * options.complexity_bits),
        _ => (2, 100),
    }
}

impl Test {
    fn new(name: &'static str, n: usize, options: &Options) -> Self {
        let Options { exact, block_frequency_bits, entropy_bits, .. } = *options;
        let Options { serial_bits, complexity_bits, .. } = *options;
        let pair = |first: &str, second: &str| vec![first.to_owned(), second.to_owned()];
        let states = |reach| walk::states(reach).map(|state| format!("state {state:+}")).collect();
        let (details, scorer) = match name {
            "frequency" => single(frequency::monobit),
            "block_frequency" => single(move |bits| frequency::blocks(bits, block_frequency_bits)),
            "cumulative_sums" => (pair("forward", "backward"), Scorer::Walk(Walk::cumulative_sums)),
            "runs" => single(frequency::runs),
            "longest_run" => {
                let test = LongestRun::new(n, exact);
                single(move |bits| test.score(bits))
            }
            "rank" => single(linear::rank),
            "dft" => {
                let test = Spectral::new(n, exact);
                single(move |bits| test.score(bits))
            }
            "non_overlapping_template" => {
                let test = NonOverlapping::new(options.non_overlapping_bits);
                (test.names(), Scorer::Bits(Box::new(move |bits| test.scores(bits))))
            }
            "overlapping_template" => {
                let test = Overlapping::new(options.overlapping_bits, exact);
                single(move |bits| test.score(bits))
            }
            "universal" => single(patterns::universal),
            "approximate_entropy" => {
                single(move |bits| patterns::approximate_entropy(bits, entropy_bits))
            }
            "random_excursions" => (states(walk::NEAR), Scorer::Cycles(Walk::excursions)),
            "random_excursions_variant" => {
                (states(walk::FAR), Scorer::Cycles(Walk::excursions_variant))
            }
            "serial" => (
                pair("first difference", "second difference"),
                Scorer::Bits(Box::new(move |bits| patterns::serial(bits, serial_bits))),
            ),
            _ => single(move |bits| linear::complexity(bits, complexity_bits, exact)),
        };
        Self { name, details, scorer }
    }

    /// What is wrong with bits that fail the statistic with this detail.
    pub(super) fn flaw(&self, detail: &str) -> String {
        let sentence = match self.name {
            "frequency" => "Ones and zeros are not equally common.",
            "block_frequency" => "The share of ones varies too much from block to block.",
            "cumulative_sums" => "Ones or zeros get too far ahead along the sequence.",
            "runs" => "The bits change too often or too seldom, or ones are not half of them.",
            "longest_run" => "The longest runs of ones are too long or too short.",
            "rank" => "Nearby 32-bit words are linearly dependent too often or too seldom.",
            "dft" => "The spectrum has too many or too few peaks, a sign of periodic patterns.",
            "non_overlapping_template" => {
                return format!("The pattern {detail} occurs too often or too seldom.");
            }
            "overlapping_template" => "Long stretches of ones occur too often or too seldom.",
            "universal" => {
                "Short words recur sooner or later than in bits that cannot be compressed."
            }
            "approximate_entropy" => "The preceding bits help to predict the next one.",
            "random_excursions" | "random_excursions_variant" => {
                return format!("The walk on the bits visits {detail} too often or too seldom.");
            }
            "serial" => "Some patterns of bits are more common than others.",
            _ => "The shift registers that reproduce blocks of the bits are too short or too long.",
        };
        sentence.to_owned()
    }
}

fn single(score: impl Fn(&Bits) -> Score + Send + Sync + 'static) -> (Vec<String>, Scorer) {
    (vec![String::new()], Scorer::Bits(Box::new(move |bits| vec![score(bits)])))
}
