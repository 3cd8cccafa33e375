//! Arithmetic on distributions, as in `5 + 2 * exponential(mean=1)`.

use std::sync::Arc;

use super::Parser;
use super::syntax::{Node, Syntax};
use crate::distribution::combined::Line;
use crate::distribution::{Affine, AnyDistribution, Sum};
use crate::{Error, Result};

/// Builds a negation or a binary operation that holds at least one distribution.
pub(super) fn build(parser: &Parser<'_>, node: &Node<'_>) -> Result<AnyDistribution> {
    Term::read(parser, node)?.finish()
}

/// A sum of parts, and the arithmetic that has yet to be applied to it.
///
/// Operations share one [`Line`] only where that rounds just as they would one by one. So values are
/// what the spec says, and a printed spec reads back to the same bits.
struct Term {
    parts: Vec<AnyDistribution>,
    line: Line,
}

impl Term {
    fn of(distribution: AnyDistribution) -> Self {
        Self { parts: vec![distribution], line: Line::IDENTITY }
    }

    fn read(parser: &Parser<'_>, node: &Node<'_>) -> Result<Self> {
        let (operator, [left, right]) = match &node.syntax {
            Syntax::Negation(operand) => return Ok(Self::read(parser, operand)?.negated()),
            Syntax::Binary { operator, operands } => (*operator, &**operands),
            _ => return parser.build_distribution(node).map(Self::of),
        };
        let read = |node| Self::read(parser, node);
        let term = match (operator, left.is_number(), right.is_number()) {
            ('+', true, _) => read(right)?.shifted(left.number()?),
            ('-', true, _) => read(right)?.negated().shifted(left.number()?),
            ('*', true, _) => read(right)?.scaled(left.number()?),
            ('+', _, true) => read(left)?.shifted(right.number()?),
            ('-', _, true) => read(left)?.shifted(-right.number()?),
            ('*', _, true) => read(left)?.scaled(right.number()?),
            ('/', _, true) => read(left)?.divided(right.number()?),
            ('+', ..) => read(left)?.plus(read(right)?),
            ('-', ..) => read(left)?.plus(read(right)?.negated()),
            _ => {
                // A misspelt name or number is the likelier mistake, so it is reported first.
                [left, right]
                    .into_iter()
                    .filter(|side| !side.is_number())
                    .try_for_each(|side| read(side).map(drop))?;
                let allowed =
                    "distributions can be added, subtracted, and multiplied or divided by a number";
                Err(Error::spec(
                    node.span.clone(),
                    format!("`{operator}` does not apply here: {allowed}"),
                ))
            }
        };
        term.map_err(|error| error.at(node.span.clone()))
    }

    fn finish(mut self) -> Result<AnyDistribution> {
        let inner = if self.parts.len() == 1 {
            self.parts.remove(0)
        } else {
            Arc::new(Sum::new(self.parts)?)
        };
        Ok(if self.line == Line::IDENTITY {
            inner
        } else {
            Arc::new(Affine::along(inner, self.line)?)
        })
    }

    /// Changes the line if `joins`, and otherwise starts a new one.
    fn then(self, joins: bool, change: impl FnOnce(&mut Line)) -> Result<Self> {
        let mut term = if joins { self } else { Self::of(self.finish()?) };
        change(&mut term.line);
        Ok(term)
    }

    fn negated(self) -> Self {
        Self {
            line: Line { factor: -self.line.factor, shift: -self.line.shift, ..self.line },
            ..self
        }
    }

    fn scaled(self, factor: f64) -> Result<Self> {
        let joins = Line { factor: self.line.factor.abs(), ..self.line } == Line::IDENTITY;
        self.then(joins, |line| line.factor *= factor)
    }

    fn divided(self, divisor: f64) -> Result<Self> {
        let joins = self.line.divisor == 1.0 && self.line.shift == 0.0;
        self.then(joins, |line| line.divisor = divisor)
    }

    fn shifted(self, shift: f64) -> Result<Self> {
        let joins = self.line.shift == 0.0;
        self.then(joins, |line| line.shift = shift)
    }

    fn plus(self, other: Self) -> Result<Self> {
        let mut sum = if self.line == Line::IDENTITY { self } else { Self::of(self.finish()?) };
        sum.parts.push(other.finish()?);
        Ok(sum)
    }
}
