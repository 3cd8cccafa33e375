//! The batteries and their tests, by name.

use std::fmt;
use std::str::FromStr;

use variate::spec::{same_name, unknown};
use variate::{Error, ErrorKind, Result};

use super::severity::Kind;
use super::streaming::CHECKS;
use super::{diehard, smallcrush};
use crate::names::{chooses, is_name_of};
use crate::{classic, nist};

/// A set of tests.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Battery {
    /// The tests that courses teach, on U(0,1) values.
    Classic,
    /// A strong verdict from 256 MB, in a few seconds.
    Quick,
    /// The tests of `Quick` and more, on input that doubles until a failure or a limit.
    Deep,
    /// The 15 tests of NIST SP 800-22.
    Nist,
    /// TestU01's SmallCrush, with its p-values. It reads about 227 million words of 32 bits.
    SmallCrush,
    /// Marsaglia's Diehard, corrected. It reads 2.35 million words of 32 bits.
    Diehard,
}

impl Battery {
    /// Every battery.
    pub const ALL: &[Self] =
        &[Self::Classic, Self::Quick, Self::Deep, Self::Nist, Self::SmallCrush, Self::Diehard];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Classic => "classic",
            Self::Quick => "quick",
            Self::Deep => "deep",
            Self::Nist => "nist",
            Self::SmallCrush => "smallcrush",
            Self::Diehard => "diehard",
        }
    }

    /// Whether it has a test of this name, in full or [short](crate::full_test_name). In `Classic`,
    /// `runs` stands for the three tests of runs.
    pub fn has(self, name: &str) -> bool {
        self.tests().iter().any(|(test, _)| chooses(name, test))
    }

    /// The battery to run when only tests are named: `usual`, unless it lacks one of them and
    /// another battery has them all.
    ///
    /// ```
    /// use variate_stats::battery::Battery;
    ///
    /// assert_eq!(Battery::for_tests(Battery::Quick, &["ks".into()]), Battery::Classic);
    /// assert_eq!(Battery::for_tests(Battery::Quick, &["runs".into()]), Battery::Nist);
    /// assert_eq!(Battery::for_tests(Battery::Classic, &["runs".into()]), Battery::Classic);
    /// ```
    pub fn for_tests(usual: Self, only: &[String]) -> Self {
        let has_all = |battery: &Self| only.iter().all(|name| battery.has(name));
        let has_each_by_name = |battery: &Self| {
            let tests = battery.tests();
            only.iter().all(|name| tests.iter().any(|(test, _)| is_name_of(name, test)))
        };
        let all = || Self::ALL.iter().copied();
        (Some(usual).filter(has_all))
            .or_else(|| all().find(has_each_by_name))
            .or_else(|| all().find(has_all))
            .unwrap_or(usual)
    }

    /// What one of its tests looks at. `quick` and `deep` grade their failures themselves.
    pub(super) fn kind_of(self, name: &str) -> Kind {
        let listed = match (self, name) {
            (Self::Classic, _)
            | (Self::Nist, "frequency" | "block_frequency" | "cumulative_sums" | "runs") => {
                Some(Kind::Values)
            }
            (Self::Nist, "rank" | "linear_complexity") => Some(Kind::Linear),
            (Self::SmallCrush, _) => {
                smallcrush::TESTS.iter().find(|test| test.name == name).map(|test| test.kind)
            }
            (Self::Diehard, _) => {
                diehard::TESTS.iter().find(|test| test.name == name).map(|test| test.kind)
            }
            _ => None,
        };
        listed.unwrap_or(Kind::Structure)
    }

    /// The name and summary of each test.
    pub(super) fn tests(self) -> Vec<(&'static str, &'static str)> {
        match self {
            Self::Classic => classic::TESTS.to_vec(),
            Self::Nist => nist::TESTS.to_vec(),
            Self::SmallCrush => {
                smallcrush::TESTS.iter().map(|test| (test.name, test.summary)).collect()
            }
            Self::Diehard => diehard::TESTS.iter().map(|test| (test.name, test.summary)).collect(),
            Self::Quick | Self::Deep => {
                let checks = CHECKS.iter().filter(|check| check.in_quick || self == Self::Deep);
                checks.map(|check| (check.name, check.summary)).collect()
            }
        }
    }
}

impl fmt::Display for Battery {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Battery {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let all = Self::ALL.iter().copied();
        all.clone().find(|battery| same_name(battery.name(), text)).ok_or_else(|| {
            Error::new(ErrorKind::Parameter, unknown("battery", text, all.map(Self::name)))
        })
    }
}

/// An entry of the catalogue.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Test {
    /// The name in results, and in [`Options::only`](super::Options::only).
    pub name: &'static str,
    /// The battery that runs it. `Deep` also runs those of `Quick`.
    pub battery: Battery,
    /// What it looks at, in one line.
    pub summary: &'static str,
}

/// Every test, battery by battery. Those that `deep` shares with `quick` come once, under `quick`.
///
/// ```
/// use variate_stats::battery::{Battery, tests};
/// assert!(tests().any(|test| test.name == "lattice" && test.battery == Battery::Quick));
/// ```
pub fn tests() -> impl Iterator<Item = Test> {
    let of = |&battery: &Battery| {
        battery.tests().into_iter().map(move |(name, summary)| Test { name, battery, summary })
    };
    let all = Battery::ALL.iter().flat_map(of);
    all.filter(|test| test.battery != Battery::Deep || !Battery::Quick.has(test.name))
}
