//! The rules by which families read a seed.

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use rand_core::SeedableRng;

use super::GeneratorSpec;
use super::algorithm::Algorithm;
use crate::math::word::side_word;
use crate::spec::abridged;
use crate::{Error, ErrorKind, Result};

/// The seed on its way into a generator, and the warnings that it draws.
pub(super) struct Seeding<'a> {
    pub(super) name: &'a str,
    pub(super) seeds: &'a [BigInt],
    pub(super) warnings: &'a mut Vec<String>,
}

impl<'a> Seeding<'a> {
    pub(super) fn warn(&mut self, warning: String) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    pub(super) fn warn_stuck(&mut self, value: u128) {
        self.warn(format!("this seed fixes {}: it repeats {value} for ever", self.name));
    }

    pub(super) fn single(&self) -> Result<&'a BigInt> {
        match self.seeds {
            [seed] => Ok(seed),
            _ => Err(self.wrong_count("one seed")),
        }
    }

    /// The `count` seeds that set a state word by word, or `None` for a single seed.
    pub(super) fn several(&self, count: usize) -> Result<Option<&'a [BigInt]>> {
        match self.seeds.len() {
            1 => Ok(None),
            given if given == count => Ok(Some(self.seeds)),
            _ if count == 1 => Err(self.wrong_count("one seed")),
            _ => Err(self.wrong_count(&format!("one seed or {count}"))),
        }
    }

    /// A state of `count` words up to `max`, if it is given word by word.
    pub(super) fn state(&self, count: usize, max: u64) -> Result<Option<Vec<u64>>> {
        let word = |seed| self.check(seed, 0, max.into()).map(|word| word as u64);
        self.several(count)?.map(|seeds| seeds.iter().map(word).collect()).transpose()
    }

    /// The one seed, refused outside `low..=high`.
    pub(super) fn within(&self, low: i128, high: i128) -> Result<i128> {
        self.check(self.single()?, low, high)
    }

    pub(super) fn check(&self, seed: &BigInt, low: i128, high: i128) -> Result<i128> {
        let value = i128::try_from(seed).ok().filter(|value| (low..=high).contains(value));
        value.ok_or_else(|| self.refuse(seed, &format!("from {low} to {high}")))
    }

    pub(super) fn refuse(&self, seed: &BigInt, allowed: &str) -> Error {
        Error::parameter("seed", abridged(seed), format_args!("{allowed} for {}", self.name))
    }

    /// The one seed as 64 bits, a negative one in two's complement.
    pub(super) fn word(&self) -> Result<u64> {
        Ok(self.within(i64::MIN.into(), u64::MAX.into())? as u64)
    }

    /// Endless words from the one seed, by SplitMix64.
    pub(super) fn expanded(&self) -> Result<impl Iterator<Item = u64> + use<>> {
        let seed = self.word()?;
        Ok((0..).map(move |index| side_word(seed, index)))
    }

    /// Bytes from the one seed, as `seed_from_u64` of the `rand` crates makes them.
    pub(super) fn expanded_as_rand(&self) -> Result<[u8; 32]> {
        struct Bytes([u8; 32]);
        impl SeedableRng for Bytes {
            type Seed = [u8; 32];
            fn from_seed(seed: [u8; 32]) -> Self {
                Self(seed)
            }
        }
        Ok(Bytes::seed_from_u64(self.word()?).0)
    }

    /// Seeds a generator that this one is built on.
    pub(super) fn part(
        &mut self,
        spec: &GeneratorSpec,
        seeds: &[BigInt],
    ) -> Result<Box<dyn Algorithm>> {
        spec.seeded(seeds, self.warnings)
    }

    /// This generator's own seed and its seeded `helper`, which takes a second seed if there is
    /// one, and otherwise a hash of the first.
    pub(super) fn with_helper(
        &mut self,
        helper: &GeneratorSpec,
    ) -> Result<(&'a BigInt, Box<dyn Algorithm>)> {
        let (own, second) = match self.several(2)? {
            Some(seeds) => (&seeds[0], seeds[1].clone()),
            None => {
                let hash = side_word(residue(&self.seeds[0], u64::MAX.into()) as u64, 0);
                // Odd seeds suit multiplicative generators too.
                (&self.seeds[0], ((hash % helper.largest_drawn_seed().max(1)) | 1).into())
            }
        };
        Ok((own, self.part(helper, &[second])?))
    }

    pub(super) fn refuse_zero_state(&self) -> Error {
        let message =
            format!("these seeds leave {} with a state of 0, where it would stay", self.name);
        Error::new(ErrorKind::Parameter, message)
    }

    /// The one seed modulo `max + 1`, with a warning if that changes it.
    pub(super) fn reduced(&mut self, max: u128) -> Result<u128> {
        Ok(self.reduce(self.single()?, max))
    }

    pub(super) fn reduce(&mut self, seed: &BigInt, max: u128) -> u128 {
        let residue = residue(seed, max);
        if BigInt::from(residue) != *seed {
            let (seed, modulus) = (abridged(seed), BigUint::from(max) + 1u8);
            self.warn(format!("seed {seed} is taken modulo {modulus}, so it acts as {residue}"));
        }
        residue
    }

    fn wrong_count(&self, wanted: &str) -> Error {
        let message = format!("{} takes {wanted}, not {}", self.name, self.seeds.len());
        Error::new(ErrorKind::Parameter, message)
    }
}

/// `value` modulo `max + 1`, never negative.
pub(super) fn residue(value: &BigInt, max: u128) -> u128 {
    let residue = value.mod_floor(&(BigInt::from(max) + 1));
    u128::try_from(residue).expect("a residue is at most max")
}
