//! Where streams and substreams lie in a generator's period.

use num_bigint::BigUint;
use num_traits::One;

use crate::{Error, ErrorKind, Result, Substream};

/// Names are hashed to substreams, so they need many to choose from.
const BITS_FOR_NAMES: u32 = 24;

/// Streams at equal distances, each divided into equal slots for itself and its substreams.
#[derive(Clone, Debug)]
pub(super) struct Spacing {
    stream: BigUint,
    stream_bits: u32,
    slot: BigUint,
    slot_bits: u32,
    /// The slot of substream 0. It is 1 where the stream keeps slot 0 for itself.
    first_slot: u64,
}

impl Spacing {
    /// Streams 2^`stream` outputs apart and slots 2^`slot` apart, in a period near 2^`period`.
    pub(super) fn binary(period: u32, stream: u32, slot: u32) -> Self {
        Self {
            stream: BigUint::one() << stream,
            stream_bits: (period - stream).min(64),
            slot: BigUint::one() << slot,
            slot_bits: (stream - slot).min(64),
            first_slot: 1,
        }
    }

    /// L'Ecuyer's convention, in which a stream begins with its substream 0.
    pub(super) fn starting_at_substream_zero(self) -> Self {
        Self { first_slot: 0, ..self }
    }

    /// The spacing for a generator that has no customary one.
    pub(super) fn for_period(period: &BigUint) -> Self {
        let bits = u32::try_from((period + 1u8).bits() - 1).unwrap_or(u32::MAX);
        if bits >= 256 {
            return Self::binary(256, 192, 128);
        }
        let stream_bits = (bits / 3).min(64);
        let slot_bits = if bits >= 96 { bits / 4 } else { bits / 6 };
        // Congruential sequences that are a round share of the period apart are near copies of
        // each other, so each distance is an odd number near the golden section of its share.
        let section = |whole: &BigUint, bits: u32| {
            ((whole * 0x9e37_79b9_7f4a_7c15_f39c_c060_5ced_c835_u128) >> (128 + bits))
                | BigUint::one()
        };
        let stream = section(period, stream_bits);
        let slot = section(&stream, slot_bits);
        Self { stream, stream_bits, slot, slot_bits, first_slot: 1 }
    }

    /// How many outputs lie between the seed and the start of a stream or substream.
    pub(super) fn offset(
        &self,
        name: &str,
        stream: u64,
        substream: Option<Substream>,
    ) -> Result<BigUint> {
        let streams = 1u128 << self.stream_bits;
        if u128::from(stream) >= streams {
            let allowed = format!("below {streams}, as the period of {name} holds no more");
            return Err(Error::parameter("stream", stream, allowed));
        }
        let slot = substream.map_or(Ok(0), |substream| self.slot_of(name, substream.number()))?;
        Ok(&self.stream * stream + &self.slot * slot)
    }

    fn slot_of(&self, name: &str, number: u64) -> Result<u128> {
        let slots = 1u128 << self.slot_bits;
        let is_name = number >> 63 == 1;
        if is_name && self.slot_bits >= BITS_FOR_NAMES {
            return Ok(slots / 2 + u128::from(number) % (slots / 2));
        }
        let count = slots - u128::from(self.first_slot);
        if is_name {
            let message = format!(
                "{name} has only {count} substreams, too few to keep names apart: give a number"
            );
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        if u128::from(number) >= count {
            let allowed = format!("below {count}, as a stream of {name} holds no more");
            return Err(Error::parameter("substream", number, allowed));
        }
        Ok(u128::from(number + self.first_slot))
    }
}
