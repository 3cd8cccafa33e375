//! What a spec can stand for.

use std::fmt;
use std::sync::Arc;

use crate::distribution::{AnyDistribution, Distribution};

/// Whatever a spec describes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Model {
    /// A distribution of single numbers.
    Univariate(AnyDistribution),
}

impl Model {
    /// The distribution of single numbers, if this is one.
    pub fn into_univariate(self) -> Option<AnyDistribution> {
        match self {
            Self::Univariate(distribution) => Some(distribution),
        }
    }
}

impl<D: Distribution + 'static> From<D> for Model {
    fn from(distribution: D) -> Self {
        Self::Univariate(Arc::new(distribution))
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Univariate(distribution) => distribution.fmt(f),
        }
    }
}
