//! Saving a generator as a line of text.

use super::{Generator, Start};
use crate::spec::{Parser, abridged};
use crate::{Error, ErrorKind, Result, Substream};

const PREFIX: &str = "variate-generator/";
const VERSION: &str = "1";

/// The words of a stored state, not yet read.
pub(super) struct Saved(std::vec::IntoIter<u128>);

impl Saved {
    /// The next word, if it fits the type.
    pub(super) fn word<T: TryFrom<u128>>(&mut self) -> Option<T> {
        self.0.next()?.try_into().ok()
    }

    pub(super) fn up_to<T: TryFrom<u128> + PartialOrd>(&mut self, max: T) -> Option<T> {
        self.word().filter(|word| *word <= max)
    }

    pub(super) fn fill<T>(&mut self, out: &mut [T], max: T) -> Option<()>
    where
        T: TryFrom<u128> + PartialOrd + Copy,
    {
        out.iter_mut().try_for_each(|word| self.up_to(max).map(|value| *word = value))
    }
}

impl Generator {
    /// One line of text from which [`restore`](Self::restore) continues exactly, in every later
    /// release. Only the system's entropy has none.
    ///
    /// ```
    /// use variate::{Engine, engine::Generator};
    ///
    /// let mut generator = Generator::new("mt19937", 1)?;
    /// generator.next_uniform();
    /// let mut restored = Generator::restore(&generator.checkpoint()?)?;
    /// assert_eq!(restored.next_uniform(), generator.next_uniform());
    /// # Ok::<(), variate::Error>(())
    /// ```
    pub fn checkpoint(&self) -> Result<String> {
        let mut state = Vec::new();
        self.algorithm.save(&mut state)?;
        let state: Vec<String> = state.iter().map(|word| format!("{word:x}")).collect();
        let fields =
            format!("seed={} state={} spec={:#}", self.seed_text(), state.join(","), self.spec());
        Ok(format!("{PREFIX}{VERSION} {fields} check={};", checksum(&fields)))
    }

    /// The generator as it was when [`checkpoint`](Self::checkpoint) gave `text`.
    pub fn restore(text: &str) -> Result<Self> {
        let refuse = |cause: &str| {
            Error::new(ErrorKind::Checkpoint, format!("`{}` {cause}", abridged(&text)))
        };
        match text.trim().strip_prefix(PREFIX).and_then(|rest| rest.split_once(' ')) {
            Some((VERSION, rest)) => {
                Self::from_fields(rest).ok_or_else(|| refuse("is a damaged checkpoint"))
            }
            Some((version, _)) => Err(refuse(&format!(
                "has format version {version}, and this release reads version {VERSION}; upgrade Variate"
            ))),
            None => Err(refuse("is not the checkpoint of a generator")),
        }
    }

    fn from_fields(text: &str) -> Option<Self> {
        let (fields, check) = text.strip_suffix(';')?.rsplit_once(" check=")?;
        (check == checksum(fields)).then_some(())?;
        let (seed, rest) = fields.strip_prefix("seed=")?.split_once(" state=")?;
        let (state, spec) = rest.split_once(" spec=")?;
        let spec = Parser::new().with_max_length(usize::MAX).generator(spec).ok()?;
        let mut generator = spec.open(&seed.parse::<Start>().ok()?).ok()?;
        let words = state.split(',').map(|word| u128::from_str_radix(word, 16).ok());
        let mut saved = Saved(words.collect::<Option<Vec<_>>>()?.into_iter());
        generator.algorithm.load(&mut saved)?;
        saved.0.next().is_none().then_some(generator)
    }
}

/// The hash that numbers a substream's name serves here too.
fn checksum(fields: &str) -> String {
    format!("{:016x}", Substream::from(fields).number())
}

#[cfg(feature = "serde")]
impl serde::Serialize for Generator {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.checkpoint().map_err(serde::ser::Error::custom)?)
    }
}

#[cfg(feature = "serde")]
impl<'de> serde::Deserialize<'de> for Generator {
    fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::restore(&String::deserialize(deserializer)?).map_err(serde::de::Error::custom)
    }
}
