//! Shortest vectors by enumeration (Schnorr and Euchner 1994).
//!
//! The search steers by doubles that carry a bound on their error. Wherever that bound leaves it
//! in doubt whether a branch is too long, integers decide, so the result is exact.

use num_bigint::BigInt;
use num_integer::Integer as _;

use super::basis::{Basis, ratio};
use crate::theory::budget::{Budget, Spent};

/// A generous bound on the relative error of a sum of 24 products of doubles.
const ROUNDING: f64 = 1e-13;
const NODE_WORK: u64 = 40;

/// Vectors as multiples of the basis, and their common [`Basis::projected_norm`] at level 0.
pub(super) struct Shortest {
    pub norm: BigInt,
    pub vectors: Vec<Vec<i64>>,
}

/// Every shortest nonzero vector of a reduced basis, up to sign.
pub(super) fn shortest(basis: &Basis, budget: &mut Budget) -> Result<Shortest, Spent> {
    Search::run(basis, 0, true, budget)
}

/// The shortest over the longest vector of a Minkowski-reduced basis (Beyer, Roof and Williamson
/// 1971), in which each vector is the shortest that can follow those before it in a basis.
pub(super) fn beyer_quotient(mut basis: Basis, budget: &mut Budget) -> Result<f64, Spent> {
    basis.reduce(0);
    let mut norms = Vec::new();
    for place in 0..basis.dimension() {
        let Shortest { norm, mut vectors } = Search::run(&basis, place, false, budget)?;
        if let Some(shorter) = vectors.pop() {
            basis.insert(place, shorter);
        }
        norms.push(norm);
    }
    Ok(libm::sqrt(ratio(&norms[0], &norms[norms.len() - 1])))
}

/// What is left of the squared radius, and a bound on the error of that figure.
#[derive(Clone, Copy, Default)]
struct Slack {
    value: f64,
    error: f64,
}

struct Search<'a> {
    basis: &'a Basis,
    budget: &'a mut Budget,
    /// The multiples from this place on must have no common factor.
    place: usize,
    keep_ties: bool,
    squared_lengths: Vec<f64>,
    /// `coefficients[j][i]` is the Gram–Schmidt coefficient of vector i on vector j.
    coefficients: Vec<Vec<f64>>,
    multiples: Vec<i64>,
    /// `slack[j]` is what the multiples from j on leave.
    slack: Vec<Slack>,
    best: Shortest,
}

impl<'a> Search<'a> {
    /// Starts from the basis vector at `place`. Without `keep_ties`, finds only shorter ones.
    fn run(
        basis: &'a Basis,
        place: usize,
        keep_ties: bool,
        budget: &'a mut Budget,
    ) -> Result<Shortest, Spent> {
        let size = basis.dimension();
        let column = |j: usize| {
            let entry = |row: &Vec<BigInt>| row.get(j).map(|c| ratio(c, &basis.minors[j + 1]));
            basis.coefficients.iter().map(|row| entry(row).unwrap_or(0.0)).collect()
        };
        let start: Vec<i64> = (0..size).map(|i| i64::from(i == place)).collect();
        let mut search = Self {
            basis,
            budget,
            place,
            keep_ties,
            squared_lengths: basis.minors.windows(2).map(|d| ratio(&d[1], &d[0])).collect(),
            coefficients: (0..size).map(column).collect(),
            multiples: vec![0; size],
            slack: vec![Slack::default(); size + 1],
            best: Shortest { norm: basis.projected_norm(&start, 0), vectors: Vec::new() },
        };
        search.slack[size] = search.exact_slack(size)?;
        search.descend(size - 1, 0)?;
        Ok(search.best)
    }

    /// Tries each multiple at `level`, nearest first. `common` is the gcd of those above it.
    fn descend(&mut self, level: usize, common: i64) -> Result<(), Spent> {
        let (mut centre, mut doubt) = (0.0, ROUNDING);
        for (&multiple, coefficient) in
            self.multiples.iter().zip(&self.coefficients[level]).skip(level + 1)
        {
            let term = multiple as f64 * coefficient;
            centre -= term;
            doubt += ROUNDING * term.abs();
        }
        let nearest = libm::round(centre) as i64;
        let side = if centre < nearest as f64 { -1 } else { 1 };
        for step in 0.. {
            self.budget.spend(NODE_WORK)?;
            // Of a vector and its negative, only the one whose last multiple is positive is tried.
            let multiple = match (common, step % 2) {
                (0, _) => step,
                (_, 1) => nearest + side * (step + 1) / 2,
                _ => nearest - side * step / 2,
            };
            self.multiples[level] = multiple;
            let offset = (multiple as f64 - centre).abs();
            let (above, squared_length) = (self.slack[level + 1], self.squared_lengths[level]);
            let mut slack = Slack {
                value: above.value - offset * offset * squared_length,
                error: above.error
                    + ROUNDING * above.value.abs()
                    + 8.0 * doubt * (offset + doubt) * squared_length,
            };
            if slack.value < -slack.error {
                break;
            }
            let common = if common == 1 { 1 } else { common.gcd(&multiple) };
            if level == self.place && common != 1 {
                continue;
            }
            if level == 0 {
                self.consider()?;
                continue;
            }
            if slack.value < 16.0 * slack.error {
                slack = self.exact_slack(level)?;
            }
            if slack.value >= 0.0 {
                self.slack[level] = slack;
                self.descend(level - 1, common)?;
            }
        }
        Ok(())
    }

    /// Measures the complete vector, and narrows the search if it is the shortest yet.
    fn consider(&mut self) -> Result<(), Spent> {
        let norm = self.exact_norm(0)?;
        if norm < self.best.norm {
            self.best = Shortest { norm, vectors: vec![self.multiples.clone()] };
            for level in 1..self.slack.len() {
                self.slack[level] = self.exact_slack(level)?;
            }
        } else if self.keep_ties && norm == self.best.norm {
            self.best.vectors.push(self.multiples.clone());
        }
        Ok(())
    }

    fn exact_slack(&mut self, level: usize) -> Result<Slack, Spent> {
        let minors = &self.basis.minors;
        let radius = &self.best.norm - u32::from(!self.keep_ties);
        let left = radius * &minors[level] - self.exact_norm(level)? * &minors[0];
        let value = ratio(&left, &(&minors[0] * &minors[level]));
        Ok(Slack { value, error: ROUNDING * value.abs() })
    }

    fn exact_norm(&mut self, level: usize) -> Result<BigInt, Spent> {
        let rows = (self.basis.dimension() - level) as u64;
        self.budget.spend(30 * rows * (rows + 10))?;
        Ok(self.basis.projected_norm(&self.multiples, level))
    }
}
