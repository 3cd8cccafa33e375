//! What an analysis finds.

use std::fmt::Display;

use num_bigint::{BigInt, BigUint};
use num_traits::ToPrimitive;
use serde::{Serialize, Serializer};

/// What theory says of a generator in one state.
///
/// It displays as a report in plain words. When it is serialised, the integers that can pass 2⁵³
/// become strings. A figure that does not apply, or could not be found, is `None` or left out of
/// its list, and in the second case [`unknown`](Self::unknown) says why.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Analysis {
    /// The generator's spec.
    pub generator: String,
    /// The seed that it was opened with, if it takes one.
    pub seed: Option<String>,
    /// Its recurrence, in words.
    pub kind: String,
    /// The number of outputs after which the state repeats.
    #[serde(serialize_with = "optional_text")]
    pub period: Option<BigUint>,
    /// The base-2 logarithm of the period.
    pub period_log2: Option<f64>,
    /// Where the period is not known, a number above 1 that divides it.
    #[serde(serialize_with = "optional_text")]
    pub period_multiple_of: Option<BigUint>,
    /// Where the period is not known, a number that it divides.
    #[serde(serialize_with = "optional_text")]
    pub period_divides: Option<BigUint>,
    /// The steps from the present state to the first state that recurs.
    #[serde(serialize_with = "optional_text")]
    pub tail: Option<u64>,
    /// The most outputs that one study should use: the square root of the period, or of
    /// [`period_multiple_of`](Self::period_multiple_of).
    #[serde(serialize_with = "optional_text")]
    pub safe_outputs: Option<BigUint>,
    /// The conditions for the longest period that its family allows.
    pub conditions: Vec<Condition>,
    /// The modulus of the lattice that [`spectral`](Self::spectral) describes.
    #[serde(serialize_with = "optional_text")]
    pub lattice_modulus: Option<BigUint>,
    /// The spectral test, in each dimension from 2.
    pub spectral: Vec<Spectral>,
    /// The equidistribution, for each number of leading bits from 1.
    pub equidistribution: Vec<Equidistribution>,
    /// What the figures mean, a paragraph each.
    pub findings: Vec<String>,
    /// What was not found and why, a paragraph each.
    pub unknown: Vec<String>,
}

/// One condition of a theorem on periods.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Condition {
    /// What must hold, such as `c and m have no common factor`.
    pub statement: String,
    /// Whether it holds, or `None` if that could not be decided.
    pub met: Option<bool>,
    /// The figures that show it; may be empty.
    pub reason: String,
}

/// The lattice of the points that t successive outputs make in the unit cube.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Spectral {
    /// t.
    pub dimension: usize,
    /// ν², the squared length of [`normal`](Self::normal).
    #[serde(serialize_with = "text")]
    pub nu_squared: BigUint,
    /// 1/ν, the widest gap between parallel hyperplanes that hold all the points.
    pub distance: f64,
    /// `lower_bound / distance`, from 0 to 1; higher is better.
    pub merit: f64,
    /// How many of those hyperplanes meet the cube of possible outputs.
    #[serde(serialize_with = "text")]
    pub planes: BigUint,
    /// A distance that no lattice of as many points can go below.
    pub lower_bound: f64,
    /// (t!·n)^(1/t) for n points. Some family of at most so many hyperplanes holds them all.
    pub marsaglia_bound: f64,
    /// The shortest over the longest edge of the lattice's most compact cell; higher is better.
    pub beyer_quotient: Option<f64>,
    /// A shortest vector h of the dual lattice: h·U has the same fractional part at every point U.
    #[serde(serialize_with = "texts")]
    pub normal: Vec<BigInt>,
}

impl Spectral {
    /// [`normal`](Self::normal) scaled to length 1. Any view at right angles to it shows the
    /// hyperplanes edge on.
    pub fn unit_normal(&self) -> Vec<f64> {
        self.normal.iter().map(|h| h.to_f64().unwrap_or(f64::NAN) * self.distance).collect()
    }
}

/// How evenly the leading bits of successive outputs are spread over a period.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Equidistribution {
    /// How many leading bits of each output are kept.
    pub bits: usize,
    /// The most successive outputs that take every value equally often, the all-zero state included.
    pub dimension: usize,
    /// The most that any generator with as many bits of state could reach.
    pub upper_bound: usize,
}

fn text<S: Serializer>(value: &impl Display, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(value)
}

fn optional_text<S: Serializer>(
    value: &Option<impl Display>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    value.as_ref().map(ToString::to_string).serialize(serializer)
}

fn texts<S: Serializer>(values: &[BigInt], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(values.iter().map(ToString::to_string))
}
