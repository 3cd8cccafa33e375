//! The list of generators that the spec parser, `variate list` and the contract tests read.

use std::sync::Arc;

use super::algorithm::Algorithm;
use super::parameters::Parameters;
use super::seeding::Seeding;
use super::spacing::Spacing;
use crate::Result;
use crate::spec::same_name;

/// One name for a generator.
#[derive(Debug)]
pub struct GeneratorFamily {
    pub(super) name: &'static str,
    aliases: &'static [&'static str],
    summary: &'static str,
    pub(super) forms: &'static [&'static str],
    example: &'static str,
    pub(super) build: Build,
}

type Build = fn(&mut Parameters<'_>) -> Result<Recipe>;

impl GeneratorFamily {
    pub(super) const fn new(name: &'static str, summary: &'static str, build: Build) -> Self {
        Self { name, aliases: &[], summary, forms: &[""], example: name, build }
    }

    pub(super) const fn taking(
        self,
        forms: &'static [&'static str],
        example: &'static str,
    ) -> Self {
        Self { forms, example, ..self }
    }

    pub(super) const fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(super) fn answers_to(&self, name: &str) -> bool {
        same_name(self.name, name) || self.aliases.iter().any(|alias| same_name(alias, name))
    }

    /// The name in a spec, such as `mt19937`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Other names that are read as this one.
    pub fn aliases(&self) -> &'static [&'static str] {
        self.aliases
    }

    /// What it is, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The sets of parameters it takes, in the notation of
    /// [`Family::forms`](crate::distribution::Family::forms); `[""]` if it takes none.
    pub fn forms(&self) -> &'static [&'static str] {
        self.forms
    }

    /// A typical spec, which is just the name if it takes no parameters.
    pub fn example(&self) -> &'static str {
        self.example
    }
}

/// Every generator of the spec language.
///
/// ```
/// assert!(variate::engine::generators().any(|family| family.name() == "randu"));
/// ```
pub fn generators() -> impl Iterator<Item = &'static GeneratorFamily> {
    super::family::ALL.iter().copied().flatten()
}

type Open = dyn Fn(&mut Seeding<'_>) -> Result<Box<dyn Algorithm>> + Send + Sync;

/// A family with its parameters set, which lacks only a seed.
#[derive(Clone)]
pub(super) struct Recipe {
    pub(super) open: Arc<Open>,
    pub(super) streams: Streams,
    /// Seeds are drawn from 1 to this; 0 means that it takes no seed.
    pub(super) largest_drawn_seed: u64,
}

#[derive(Clone)]
pub(super) enum Streams {
    /// The default engine's own addresses.
    Addressed,
    Spaced(Spacing),
    /// Completes "… has no streams, because …".
    Refused(&'static str),
}

impl Recipe {
    pub(super) fn new<A: Algorithm + 'static>(
        open: impl Fn(&mut Seeding<'_>) -> Result<A> + Send + Sync + 'static,
    ) -> Self {
        Self {
            open: Arc::new(move |seeding| Ok(Box::new(open(seeding)?))),
            streams: Streams::Refused("it cannot jump ahead"),
            largest_drawn_seed: u64::MAX,
        }
    }

    pub(super) fn spaced(self, spacing: Spacing) -> Self {
        Self { streams: Streams::Spaced(spacing), ..self }
    }

    pub(super) fn without_streams(self, reason: &'static str) -> Self {
        Self { streams: Streams::Refused(reason), ..self }
    }

    pub(super) fn seeds_up_to(self, largest: impl Into<u128>) -> Self {
        Self { largest_drawn_seed: u64::try_from(largest.into()).unwrap_or(u64::MAX), ..self }
    }
}
