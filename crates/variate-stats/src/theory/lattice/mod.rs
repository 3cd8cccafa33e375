//! The lattice on which successive outputs of a linear recurrence lie, and the spectral test
//! (Coveyou and MacPherson 1967; for recurrences and their combinations, L'Ecuyer and Couture 1997).

mod basis;
mod search;

use num_bigint::{BigInt, BigUint};
use num_integer::Integer as _;
use num_traits::{One, Signed, Zero};

use self::basis::{Basis, dot, ratio};
use super::budget::{Budget, Spent};
use super::integer::log2;
use super::modular::Recurrence;
use super::{MAX_DIMENSION, Spectral};

/// Squared lengths up to the modulus squared must fit a double, with room to spare.
const MAX_MODULUS_BITS: u64 = 448;

/// The greatest centre density of a lattice packing in dimensions 2 to 24. It is known up to 8
/// (Blichfeldt 1935) and at 24 (Cohn and Kumar 2009); between them stands Rogers's (1958) bound.
const CENTRE_DENSITY: [f64; MAX_DIMENSION - 1] = [
    0.288_675_134_594_812_88,
    0.176_776_695_296_636_88,
    0.125,
    0.088_388_347_648_318_44,
    0.072_168_783_648_703_22,
    0.0625,
    0.0625,
    0.060_078_8,
    0.059_538_2,
    0.061_366_4,
    0.065_594_9,
    0.072_531_9,
    0.082_787_3,
    0.097_352_0,
    0.117_743_8,
    0.146_247_2,
    0.186_297_0,
    0.243_086_8,
    0.324_543_4,
    0.442_895_2,
    0.617_225_8,
    0.877_673_8,
    1.0,
];

/// The points (Uₙ, …, Uₙ₊ₜ₋₁), over all seeds, where U is the sum modulo 1 of each part's Z/m.
pub(super) struct Lattice {
    parts: Vec<Recurrence>,
    /// The product of the parts' moduli.
    modulus: BigInt,
    /// One of the points, times the modulus. An increment moves the lattice off the origin.
    point: Vec<BigInt>,
}

impl Lattice {
    /// Fails, with the reason, where the parts do not make one lattice that can be searched.
    pub fn new(parts: Vec<Recurrence>) -> Result<Self, String> {
        let mut modulus = BigUint::one();
        for part in &parts {
            if !modulus.gcd(&part.modulus).is_one() {
                return Err("the moduli of the parts have a common factor".into());
            }
            modulus *= &part.modulus;
        }
        if modulus.bits() > MAX_MODULUS_BITS {
            return Err(format!("the product of the moduli has more than {MAX_MODULUS_BITS} bits"));
        }
        let mut point = vec![BigInt::zero(); MAX_DIMENSION];
        for part in &parts {
            let weight = &modulus / &part.modulus;
            let terms = point.iter_mut().zip(part.terms(MAX_DIMENSION));
            terms.for_each(|(sum, term)| *sum += BigInt::from(term * &weight));
        }
        Ok(Self { parts, modulus: modulus.into(), point })
    }

    pub fn modulus(&self) -> &BigUint {
        self.modulus.magnitude()
    }

    /// The highest dimension in which every point of the grid occurs.
    pub fn least_order(&self) -> usize {
        self.parts.iter().map(Recurrence::order).min().unwrap_or(0)
    }

    /// Whether h·U is a whole number at every point, for a dual vector h.
    pub fn passes_through_origin(&self, normal: &[BigInt]) -> bool {
        dot(normal, &self.point).is_multiple_of(&self.modulus)
    }

    /// The tests in each dimension from 2 to `last`, or as far as the budget reaches.
    pub fn test(&self, last: usize, effort: f64) -> Vec<Spectral> {
        let (mut budget, mut beyer_budget) = (Budget::new(effort), Budget::new(effort));
        let mut dual = self.dual(1);
        let rows = (2..=last).map_while(|dimension| {
            dual.extend(self.relation(dimension));
            let mut row = self.spectral(&dual, &mut budget).ok()?;
            row.beyer_quotient = search::beyer_quotient(dual.reciprocal(), &mut beyer_budget).ok();
            Some(row)
        });
        rows.collect()
    }

    /// The spectral test alone, in one dimension.
    pub fn test_dimension(&self, dimension: usize, effort: f64) -> Result<Spectral, Spent> {
        self.spectral(&self.dual(dimension), &mut Budget::new(effort))
    }

    /// A reduced basis of the integer vectors h for which h·U is the same, modulo 1, at every point.
    fn dual(&self, dimension: usize) -> Basis {
        let mut dual = Basis::new();
        (1..=dimension).for_each(|dimension| dual.extend(self.relation(dimension)));
        dual
    }

    /// The dual vector that a dimension adds: modulo each part's modulus it is that part's
    /// recurrence, or zero while the dimension is too low to hold the recurrence.
    fn relation(&self, dimension: usize) -> Vec<BigInt> {
        let mut vector = vec![BigUint::zero(); dimension];
        let free = self.parts.iter().filter(|part| part.order() >= dimension);
        let lead: BigUint = free.map(|part| &part.modulus).product();
        for part in self.parts.iter().filter(|part| part.order() < dimension) {
            let others = self.modulus() / &part.modulus;
            let unit = others.modinv(&part.modulus).unwrap_or_default() * others * &lead;
            for (entry, multiplier) in vector.iter_mut().rev().skip(1).zip(&part.multipliers) {
                *entry = (&*entry + &unit * (&part.modulus - multiplier)) % self.modulus();
            }
        }
        vector[dimension - 1] = lead;
        vector.into_iter().map(BigInt::from).collect()
    }

    fn spectral(&self, dual: &Basis, budget: &mut Budget) -> Result<Spectral, Spent> {
        let dimension = dual.dimension();
        let shortest = search::shortest(dual, budget)?;
        let families = shortest.vectors.iter().map(|multiples| {
            let normal = first_entry_positive(dual.combine(multiples));
            (self.planes(&normal), std::cmp::Reverse(normal))
        });
        let (planes, normal) = families.min().ok_or(Spent)?;
        let distance = libm::sqrt(ratio(&BigInt::one(), &shortest.norm));
        let log2_points = log2(dual.minors[dimension].magnitude()) / 2.0;
        let root = |log2_value: f64| libm::exp2(log2_value / dimension as f64);
        let lower_bound = if dimension <= self.least_order() {
            // Every point of the grid occurs, and no generator with this modulus can do more.
            distance
        } else {
            0.5 / root(log2_points + libm::log2(CENTRE_DENSITY[dimension - 2]))
        };
        let log2_factorial: f64 = (2..=dimension).map(|n| libm::log2(n as f64)).sum();
        Ok(Spectral {
            dimension,
            nu_squared: shortest.norm.into_parts().1,
            distance,
            merit: (lower_bound / distance).min(1.0),
            planes,
            lower_bound,
            marsaglia_bound: root(log2_factorial + log2_points),
            beyer_quotient: None,
            normal: normal.0,
        })
    }

    /// How many of the hyperplanes with this normal meet the cube [0, m − 1]ᵗ of outputs.
    fn planes(&self, normal: &[BigInt]) -> BigUint {
        let top = &self.modulus - 1u32;
        let offset = dot(normal, &self.point);
        let highest = normal.iter().filter(|h| h.is_positive()).sum::<BigInt>() * &top;
        let lowest = normal.iter().filter(|h| h.is_negative()).sum::<BigInt>() * &top;
        let last = (highest - &offset).div_floor(&self.modulus);
        let first = (lowest - &offset).div_ceil(&self.modulus);
        (last - first + 1u32).into_parts().1
    }
}

fn first_entry_positive(vector: Vec<BigInt>) -> Vec<BigInt> {
    match vector.iter().find(|entry| !entry.is_zero()) {
        Some(entry) if entry.is_negative() => vector.into_iter().map(|entry| -entry).collect(),
        _ => vector,
    }
}
