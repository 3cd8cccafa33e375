//! Arithmetic on distributions, as in `5 + 2 * exponential(mean=1)`.

use super::Parser;
use super::syntax::Node;
use crate::Result;
use crate::distribution::AnyDistribution;

/// Builds a negation or a binary operation that holds at least one distribution.
pub(super) fn build(_parser: &Parser<'_>, node: &Node<'_>) -> Result<AnyDistribution> {
    Err(node.not("a distribution"))
}
