//! Where a generator starts.

use std::fmt;
use std::str::FromStr;

use num_bigint::{BigInt, BigUint};
use num_traits::Num;

use crate::spec::{Parser, abridged};
use crate::{Error, Result, Seed, Substream};

/// A whole number of any sign and size, for seeds and distances.
///
/// It comes from every integer type, and from text such as `-7`, `1e30`, `2^127`, `0xff` or `0b1101`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Integer(pub(super) BigInt);

macro_rules! integer_from {
    ($($type:ty),*) => {$(
        impl From<$type> for Integer {
            fn from(value: $type) -> Self {
                Self(value.into())
            }
        }
    )*};
}
integer_from!(u8, u16, u32, u64, u128, usize, i8, i16, i32, i64, i128, isize, BigInt, BigUint);

impl From<Seed> for Integer {
    fn from(seed: Seed) -> Self {
        seed.value().into()
    }
}

impl From<&Integer> for Integer {
    fn from(value: &Integer) -> Self {
        value.clone()
    }
}

impl Integer {
    pub(super) fn distance(&self) -> Result<BigUint> {
        self.0.to_biguint().ok_or_else(|| Error::parameter("skip", abridged(self), "at least 0"))
    }
}

impl FromStr for Integer {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let binary = text.trim().strip_prefix("0b").filter(|bits| !bits.starts_with(['-', '+']));
        match binary.and_then(|bits| BigInt::from_str_radix(bits, 2).ok()) {
            Some(value) => Ok(Self(value)),
            None => Parser::new().read(text)?.integer().map(Self),
        }
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// A seed, and optionally a stream, a substream and a number of outputs to pass over.
///
/// It parses from the text of a seed: one [`Integer`], or several with commas between them.
///
/// ```
/// use variate::Engine;
/// use variate::engine::{GeneratorSpec, Start};
///
/// let start = "-2^40".parse::<Start>()?.stream(3).substream("arrivals").skip(1000);
/// assert_eq!(start.seed_text(), "-1099511627776");
/// assert!("python".parse::<GeneratorSpec>()?.open(&start)?.next_uniform() < 1.0);
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Start {
    pub(super) seeds: Vec<BigInt>,
    pub(super) stream: Option<u64>,
    pub(super) substream: Option<Substream>,
    pub(super) skip: Integer,
}

impl Start {
    /// The start of the sequence of one seed.
    pub fn new(seed: impl Into<Integer>) -> Self {
        Self::from_seeds([seed])
    }

    /// For a generator that takes several seeds: one for each part, or each word of its state.
    pub fn from_seeds(seeds: impl IntoIterator<Item = impl Into<Integer>>) -> Self {
        let seeds = seeds.into_iter().map(|seed| seed.into().0).collect();
        Self { seeds, stream: None, substream: None, skip: Integer::default() }
    }

    /// Picks a stream. Stream 0 is the seed's own sequence.
    #[must_use]
    pub fn stream(self, number: u64) -> Self {
        Self { stream: Some(number), ..self }
    }

    /// Picks a substream of the stream, by number or name.
    #[must_use]
    pub fn substream(self, substream: impl Into<Substream>) -> Self {
        Self { substream: Some(substream.into()), ..self }
    }

    /// Passes over this many of the generator's own outputs.
    #[must_use]
    pub fn skip(self, outputs: impl Into<Integer>) -> Self {
        Self { skip: outputs.into(), ..self }
    }

    /// The seed, as text that reads back.
    pub fn seed_text(&self) -> String {
        self.seeds.iter().map(BigInt::to_string).collect::<Vec<_>>().join(",")
    }
}

impl FromStr for Start {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let text = text.trim();
        let list = text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
        let seeds: Result<Vec<Integer>> = list.split(',').map(str::parse).collect();
        seeds.map(Self::from_seeds)
    }
}
