//! Formulas in x, such as the one in `density("60*x^3*(1-x)^2", min=0, max=1)`.

mod read;

use std::fmt;

use super::Quoted;
use super::syntax::{Node, Syntax};
use crate::math::numerical::landmarks::{Sighting, Watch};
use crate::{Error, Result};

/// The most values that a formula may have pending at once.
const STACK: usize = 32;

/// A function of x, as steps in postfix order.
#[derive(Clone, Debug)]
pub(crate) struct Formula {
    text: String,
    steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
enum Step {
    X,
    Number(f64),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
    Compare(fn(&f64, &f64) -> bool),
    /// `if(condition, then, otherwise)`.
    Choose,
}

impl Formula {
    /// The span of an error counts bytes of `text`.
    pub(crate) fn parse(text: &str) -> Result<Self> {
        Ok(Self { text: text.to_owned(), steps: read::steps(text)? })
    }

    /// Reads a formula in quotes, and places any error in the spec around it.
    pub(crate) fn from_node(node: &Node<'_>) -> Result<Self> {
        let Syntax::Text(text) = &node.syntax else {
            return Err(node.not("a formula in x inside quotes, such as \"x*exp(-x)\""));
        };
        Self::parse(text).map_err(|error| {
            let (inner, start) = (error.span().unwrap_or(0..0), node.span.start + 1);
            Error::spec(start + inner.start..start + inner.end, error.to_string())
        })
    }

    pub(crate) fn at(&self, x: f64) -> f64 {
        self.run(x, |_, _| {})
    }

    /// Whether some step gives infinity at `x`.
    pub(crate) fn overflows(&self, x: f64) -> bool {
        let mut found = false;
        self.run(x, |_, value| found |= value.is_infinite());
        found
    }

    /// The places where any part of the formula changes sign or turns. A peak too narrow for any grid
    /// still shows in its parts: in exp(-(x-1e6)^2), x-1e6 changes sign.
    pub(crate) fn landmarks(&self, grid: &[f64]) -> Vec<f64> {
        /// A part with more than this oscillates, and its turns mark nothing.
        const MOST_PER_STEP: usize = 40;
        let mut watches = vec![Watch::default(); self.steps.len()];
        for &x in grid {
            self.run(x, |step, value| {
                if watches[step].sightings.len() <= MOST_PER_STEP {
                    watches[step].see(x, value);
                }
            });
        }
        let mut sightings = Vec::new();
        for (step, watch) in watches.iter().enumerate() {
            if watch.sightings.len() <= MOST_PER_STEP {
                sightings.extend(watch.sightings.iter().map(|&sighting| (step, sighting)));
            }
        }
        // Crossings are found exactly, so they go first.
        sightings.sort_by_key(|(_, sighting)| !matches!(sighting, Sighting::Crossing(..)));
        let part = |wanted: usize, x: f64| {
            let mut found = f64::NAN;
            self.run(x, |step, value| found = if step == wanted { value } else { found });
            found
        };
        sightings
            .iter()
            .take(1000)
            .map(|&(step, sighting)| sighting.locate(|x| part(step, x)))
            .collect()
    }

    /// Evaluates, and shows `observe` each step's value; for a comparison, the difference of its sides.
    #[inline]
    fn run(&self, x: f64, mut observe: impl FnMut(usize, f64)) -> f64 {
        let (mut stack, mut top) = ([0.0; STACK], 0);
        for (index, step) in self.steps.iter().enumerate() {
            top -= step.operands();
            let operands = &stack[top..];
            let value = match *step {
                Step::X => x,
                Step::Number(value) => value,
                Step::Unary(function) => function(operands[0]),
                Step::Binary(function) => function(operands[0], operands[1]),
                Step::Compare(_) if operands[0].is_nan() || operands[1].is_nan() => f64::NAN,
                Step::Compare(holds) => f64::from(holds(&operands[0], &operands[1])),
                Step::Choose if operands[0].is_nan() => f64::NAN,
                Step::Choose => operands[if operands[0] == 0.0 { 2 } else { 1 }],
            };
            observe(
                index,
                if let Step::Compare(_) = step { operands[0] - operands[1] } else { value },
            );
            stack[top] = value;
            top += 1;
        }
        stack[0]
    }
}

impl Step {
    fn operands(self) -> usize {
        match self {
            Self::X | Self::Number(_) => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) | Self::Compare(_) => 2,
            Self::Choose => 3,
        }
    }
}

impl fmt::Display for Formula {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Quoted(&self.text).fmt(f)
    }
}

#[cfg(test)]
mod tests;
