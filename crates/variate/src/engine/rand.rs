//! Working with the `rand` ecosystem, in both directions.

use std::convert::Infallible;

use rand_core::{Rng, SeedableRng, TryRng};

use super::{Engine, Generator};
use crate::math::word::unit;
use crate::{Seed, Stream};

/// Makes an [`Engine`] of any `rand` generator, so that it feeds every distribution and test.
///
/// The other way needs no adapter: [`Stream`] and [`Generator`] are `rand` generators.
///
/// ```
/// use rand::{RngExt, SeedableRng, rngs::StdRng};
/// use variate::{Engine, Seed, distribution::Uniform, engine::FromRng};
///
/// let mut theirs = FromRng::new(StdRng::seed_from_u64(1));
/// assert!(theirs.sample(&Uniform::new(5.0, 6.0)?) > 5.0);
///
/// let mut ours = Seed::new(1).stream(0);
/// assert!((1..=6).contains(&ours.random_range(1..=6)));
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FromRng<R>(R);

impl<R: Rng> FromRng<R> {
    /// Wraps a generator, or a `&mut` to one. Each word is one `next_u64`.
    pub fn new(rng: R) -> Self {
        Self(rng)
    }

    /// Gives the generator back.
    pub fn into_inner(self) -> R {
        self.0
    }
}

impl<R: Rng> Engine for FromRng<R> {
    #[inline]
    fn next_output(&mut self) -> u128 {
        self.next_word().into()
    }

    fn max_output(&self) -> u128 {
        u64::MAX.into()
    }

    #[inline]
    fn next_uniform(&mut self) -> f64 {
        unit(self.next_word())
    }

    #[inline]
    fn next_fraction(&mut self) -> u64 {
        self.next_word()
    }

    #[inline]
    fn next_word(&mut self) -> u64 {
        self.0.next_u64()
    }
}

/// Every call takes whole words: a `u32` is the top half of one.
impl TryRng for Stream {
    type Error = Infallible;

    #[inline]
    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next_word() >> 32) as u32)
    }

    #[inline]
    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.next_word())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        rand_core::utils::fill_bytes_via_next_word(out, || self.try_next_u64())
    }
}

/// Gives stream 0 of the seed.
impl SeedableRng for Stream {
    type Seed = [u8; 8];

    fn from_seed(seed: [u8; 8]) -> Self {
        Self::seed_from_u64(u64::from_le_bytes(seed))
    }

    fn seed_from_u64(seed: u64) -> Self {
        Seed::new(seed).stream(0)
    }
}

/// A `u64` is [`next_word`](Engine::next_word), bytes are [`fill_raw`](Generator::fill_raw), and a
/// `u32` is the top of one raw word. `rand` has no way to hear that a table has run out, so ask
/// [`status`](Engine::status) afterwards.
impl TryRng for Generator {
    type Error = Infallible;

    fn try_next_u32(&mut self) -> Result<u32, Infallible> {
        Ok((self.next_raw() >> 32) as u32)
    }

    fn try_next_u64(&mut self) -> Result<u64, Infallible> {
        Ok(self.next_word())
    }

    fn try_fill_bytes(&mut self, out: &mut [u8]) -> Result<(), Infallible> {
        self.fill_raw(out);
        Ok(())
    }
}
