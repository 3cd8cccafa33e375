//! How the correlation of two normals carries over to the variates made from them.
//!
//! A variate is g(Z) for a standard normal Z. With g = Σ aₖ·hₖ in orthonormal Hermite polynomials,
//! Mehler's formula gives the covariance of two of them as Σ aₖ·bₖ·ρᵏ. By parts,
//! aₖ = ∫ φ(z)·hₖ₋₁(z) dx/√k, which is a plain sum over the gaps between atoms. So discrete
//! marginals, which defeat quadrature in z, come out exactly.

use std::f64::consts::PI;

use crate::Distribution;
use crate::math::numerical::from_cdf::Source;
use crate::math::numerical::{Panel, Piecewise, Side, bisect, quadrature};
use crate::math::special::{normal_density, normal_quantile};
use crate::simd::vectorized;

const MAX_TERMS: usize = 8192;
/// A share of the variance that is too small to matter.
const NEGLIGIBLE: f64 = 1e-11;

/// A distribution with a finite variance above 0, in units of its standard deviation.
pub(super) struct Marginal {
    table: Piecewise,
    mean: f64,
    sd: f64,
    /// a₁, a₂, …
    terms: Vec<f64>,
    /// The share of the variance that they leave out.
    rest: f64,
}

/// The normal score of the point the fraction `s` across a panel.
fn score(panel: &Panel, s: f64) -> f64 {
    let (lower, upper) = (panel.tail(Side::Lower, s), panel.tail(Side::Upper, s));
    (if lower < upper { normal_quantile(lower) } else { -normal_quantile(upper) })
        .clamp(-37.0, 37.0)
}

impl Marginal {
    pub(super) fn new(distribution: &dyn Distribution) -> Self {
        let (table, sd) = (Source::of(distribution).approximate(), distribution.variance().sqrt());
        let (scores, lengths): (Vec<f64>, Vec<f64>) = stretches(&table)
            .into_iter()
            .map(|(z, length)| (z, length / sd))
            .filter(|&(z, length)| length * libm::exp(-z * z / 4.0) > 1e-15)
            .unzip();
        let mut current: Vec<f64> =
            scores.iter().zip(lengths).map(|(&z, length)| length * normal_density(z)).collect();
        let mut previous = vec![0.0; scores.len()];
        let (mut terms, mut rest) = (Vec::new(), 1.0);
        while rest > NEGLIGIBLE && terms.len() < MAX_TERMS.min(200_000_000 / (scores.len() + 1)) {
            let (root_before, root) =
                ((terms.len() as f64).sqrt(), (terms.len() as f64 + 1.0).sqrt());
            let term = current.iter().sum::<f64>() / root;
            terms.push(term);
            rest -= term * term;
            let (forward, back) = (1.0 / root, root_before / root);
            vectorized(
                #[inline(always)]
                || {
                    for ((next, now), z) in previous.iter_mut().zip(&current).zip(&scores) {
                        *next = forward * z * now - back * *next;
                    }
                },
            );
            std::mem::swap(&mut previous, &mut current);
        }
        Self { table, mean: distribution.mean(), sd, terms, rest: rest.max(0.0) }
    }

    fn standardised(&self, side: Side, probability: f64) -> f64 {
        (self.table.quantile(side, probability) - self.mean) / self.sd
    }
}

/// The x axis cut into short stretches, each as its normal score and its length.
fn stretches(table: &Piecewise) -> Vec<(f64, f64)> {
    let mut stretches = Vec::new();
    for pair in table.panels.windows(2).filter(|pair| pair[1].start > pair[0].end) {
        stretches.push((score(&pair[0], 1.0), pair[1].start - pair[0].end));
    }
    for panel in table.panels.iter().filter(|panel| panel.width() > 0.0) {
        let mut pending = vec![(0.0, 1.0)];
        while let Some((from, to)) = pending.pop() {
            let (first, last) = (score(panel, from), score(panel, to));
            // Sixteen points follow the last polynomial over a rise of about 0.2.
            if last - first > 0.2 && to - from > 1e-12 && first < 12.0 && last > -12.0 {
                pending.extend([(from, f64::midpoint(from, to)), (f64::midpoint(from, to), to)]);
            } else if last - first < 1e-3 && table.panels.len() > 5000 {
                stretches.push((first.midpoint(last), (to - from) * panel.width()));
            } else {
                stretches.extend(
                    quadrature::rule(from, to)
                        .map(|(s, weight)| (score(panel, s), weight * panel.width())),
                );
            }
        }
    }
    stretches
}

/// The Pearson correlation of two marginals, as a function of that of their normals.
pub(super) struct Link<'a>(pub(super) &'a Marginal, pub(super) &'a Marginal);

impl Link<'_> {
    /// The correlation of the normals that gives `target`, or else the range that can be attained.
    pub(super) fn solve(&self, target: f64) -> Result<f64, (f64, f64)> {
        let (sign, size) = (target.signum(), target.abs());
        let count = self.0.terms.len().min(self.1.terms.len()) as f64;
        // Up to here the terms that are left out cannot matter.
        let safe = libm::exp(-25.0 / count);
        if size < sign * self.series(sign * safe) {
            return Ok(
                sign * bisect::first(0.0, safe, |rho| sign * self.series(sign * rho) >= size)
            );
        }
        let extreme = self.extreme(sign);
        if size > sign * extreme + 1e-7 {
            return Err((self.extreme(-1.0), self.extreme(1.0)));
        }
        if size >= sign * extreme - 1e-9 {
            return Ok(sign);
        }
        // Atoms make terms fall as k^(-3/2), and the sum of those left out then has this form.
        let missing = extreme - self.series(sign);
        let correlation = |rho: f64| {
            let t = -count * libm::log(rho);
            self.series(sign * rho)
                + missing * (libm::exp(-t) - (PI * t).sqrt() * libm::erfc(t.sqrt()))
        };
        Ok(sign * bisect::first(safe, 1.0, |rho| sign * correlation(rho) >= size))
    }

    fn series(&self, rho: f64) -> f64 {
        let needed =
            if rho.abs() < 1.0 { (-40.0 / libm::log(rho.abs())) as usize + 1 } else { MAX_TERMS };
        let products = self.0.terms.iter().zip(&self.1.terms).take(needed).rev();
        products.fold(0.0, |sum, (a, b)| (sum + a * b) * rho)
    }

    /// The correlation when one variate rises with the other, or for a `sign` of −1, falls.
    fn extreme(&self, sign: f64) -> f64 {
        let count = self.0.terms.len().min(self.1.terms.len());
        let left_out = |one: &Marginal| {
            one.rest + one.terms[count..].iter().map(|term| term * term).sum::<f64>()
        };
        if (left_out(self.0) * left_out(self.1)).sqrt() < 100.0 * NEGLIGIBLE {
            return self.series(sign);
        }
        let half = |side: Side| {
            let other = if sign > 0.0 { side } else { side.opposite() };
            let mut cuts: Vec<f64> = (1..400).map(|power| libm::ldexp(1.0, -power)).collect();
            for (table, side) in [(&self.0.table, side), (&self.1.table, other)] {
                let ends = table.panels.iter().map(|panel| side.pick(panel.through, panel.above));
                cuts.extend(ends.filter(|tail| (1e-120..0.5).contains(tail)));
            }
            cuts.sort_by(f64::total_cmp);
            let product = |tail| self.0.standardised(side, tail) * self.1.standardised(other, tail);
            cuts.windows(2)
                .map(|ends| quadrature::integrate(ends[0], ends[1], product))
                .sum::<f64>()
        };
        half(Side::Lower) + half(Side::Upper)
    }
}
