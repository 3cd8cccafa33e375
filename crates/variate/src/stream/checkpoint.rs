//! Saving a stream as a line of text.

use std::fmt;
use std::str::FromStr;

use super::{Seed, Stream, Substream};
use crate::{Error, ErrorKind, Result, spec};

const PREFIX: &str = "variate-stream/";
const VERSION: &str = "1";

/// A stream's address and position, from which it continues exactly in every later release.
///
/// It prints and parses as one line, and with the `serde` feature serialises as that line.
///
/// ```
/// use variate::{Checkpoint, Seed};
///
/// let mut stream = Seed::new(42).stream(3).substream(7);
/// stream.seek(1000);
/// let saved = stream.checkpoint().to_string();
/// assert_eq!(saved, "variate-stream/1 seed=42 stream=3 substream=7 position=1000;");
/// assert_eq!(saved.parse::<Checkpoint>()?.restore().uniform(), stream.uniform());
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(into = "String", try_from = "String")
)]
pub struct Checkpoint {
    pub(super) seed: Seed,
    pub(super) stream: u64,
    pub(super) substream: Option<Substream>,
    pub(super) position: u128,
}

impl Checkpoint {
    /// `None` for a position past the end of the lanes.
    pub(crate) fn new(
        seed: Seed,
        stream: u64,
        substream: Option<Substream>,
        position: u128,
    ) -> Option<Self> {
        (position < 1 << 127).then_some(Self { seed, stream, substream, position })
    }

    /// The stream as it was when the checkpoint was taken.
    pub fn restore(&self) -> Stream {
        let mut stream = Stream::open(self.seed, self.stream, self.substream);
        stream.move_to(self.position);
        stream
    }

    /// The closing `;` shows that the position was not cut short.
    fn from_fields(fields: &str) -> Option<Self> {
        let mut fields = fields.strip_suffix(';')?.split(' ');
        let mut next = |name: &str| fields.next()?.strip_prefix(name)?.strip_prefix('=');
        let (seed, stream) = (next("seed")?.parse().ok()?, next("stream")?.parse().ok()?);
        let substream = match next("substream")? {
            "none" => None,
            number => Some(number.parse::<u64>().ok()?.into()),
        };
        let position = next("position")?.parse().ok()?;
        Self::new(Seed::new(seed), stream, substream, position).filter(|_| fields.next().is_none())
    }
}

impl fmt::Display for Checkpoint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let substream = self.substream.map_or("none".to_owned(), |number| number.to_string());
        let Self { seed, stream, position, .. } = self;
        write!(
            f,
            "{PREFIX}{VERSION} seed={} stream={stream} substream={substream} position={position};",
            seed.value()
        )
    }
}

impl FromStr for Checkpoint {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let refuse = |cause: &str| {
            Error::new(ErrorKind::Checkpoint, format!("`{}` {cause}", spec::abridged(&text)))
        };
        match text.trim().strip_prefix(PREFIX).and_then(|rest| rest.split_once(' ')) {
            Some((VERSION, fields)) => {
                Self::from_fields(fields).ok_or_else(|| refuse("is a damaged checkpoint"))
            }
            Some((version, _)) => Err(refuse(&format!(
                "has format version {version}, and this release reads version {VERSION}; upgrade Variate"
            ))),
            None => Err(refuse("is not the checkpoint of a stream")),
        }
    }
}

impl From<Checkpoint> for String {
    fn from(checkpoint: Checkpoint) -> Self {
        checkpoint.to_string()
    }
}

impl TryFrom<String> for Checkpoint {
    type Error = Error;

    fn try_from(text: String) -> Result<Self> {
        text.parse()
    }
}
