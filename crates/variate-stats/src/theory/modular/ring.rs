//! Polynomials with coefficients modulo an integer, reduced by a characteristic polynomial.

use num_bigint::BigUint;
use num_traits::{One, Zero};

use crate::theory::budget::{Budget, Spent};

/// Coefficients, lowest first, without zeros on top.
pub(super) type Polynomial = Vec<BigUint>;

/// The work of one product and remainder of big integers of a word or two.
const COEFFICIENT_WORK: u64 = 100;

/// Arithmetic in which xᵏ = a₁xᵏ⁻¹ + … + aₖ, so that xⁿ says how to jump n steps.
pub(super) struct Ring {
    modulus: BigUint,
    degree: usize,
    /// Each lag i whose aᵢ is not zero, with that aᵢ.
    taps: Vec<(usize, BigUint)>,
}

impl Ring {
    pub fn new(multipliers: &[BigUint], modulus: &BigUint) -> Self {
        let taps = (1..).zip(multipliers.iter().map(|a| a % modulus)).filter(|(_, a)| !a.is_zero());
        Self { modulus: modulus.clone(), degree: multipliers.len(), taps: taps.collect() }
    }

    pub fn taps(&self) -> &[(usize, BigUint)] {
        &self.taps
    }

    pub fn x(&self) -> Polynomial {
        self.reduce(vec![BigUint::zero(), BigUint::one()])
    }

    /// The work of [`power`](Self::power) for each bit of the exponent.
    pub fn work_per_bit(&self) -> u64 {
        let words = (self.degree * self.slot_digits()) as u64 / 2;
        let remainders = (self.degree * (self.taps.len() + 4)) as u64;
        2 * (remainders * COEFFICIENT_WORK + 12 * words * words.isqrt())
    }

    pub fn power(&self, base: &Polynomial, exponent: &BigUint) -> Polynomial {
        (0..exponent.bits()).rev().fold(vec![BigUint::one()], |power, bit| {
            let square = self.multiply(&power, &power);
            if exponent.bit(bit) { self.multiply(&square, base) } else { square }
        })
    }

    /// The degrees of the irreducible factors, by distinct-degree factoring. The modulus must be prime.
    pub fn factor_degrees(&self, budget: &mut Budget) -> Result<Vec<usize>, Spent> {
        let prime = &self.modulus;
        // Factors of x are left out: they make a tail, and have no bearing on the period.
        let top = self.taps.last().map_or(0, |tap| tap.0);
        let mut rest = vec![BigUint::zero(); top + 1];
        rest[top] = BigUint::one();
        self.taps.iter().for_each(|(lag, a)| rest[top - lag] = prime - a);
        let (mut degrees, mut frobenius, mut degree) = (Vec::new(), self.x(), 1);
        while rest.len() > 2 * degree {
            let gcd_work = 2 * COEFFICIENT_WORK * (self.degree * rest.len()) as u64;
            budget.spend(gcd_work + prime.bits() * self.work_per_bit())?;
            frobenius = self.power(&frobenius, prime);
            let mut common = frobenius.clone();
            common.resize(common.len().max(2), BigUint::zero());
            common[1] = (&common[1] + prime - 1u32) % prime;
            common = self.gcd(rest.clone(), trim(common));
            degrees.extend((common.len() > 1).then_some(degree));
            while common.len() > 1 {
                rest = self.divide(rest, &common).0;
                common = self.gcd(rest.clone(), common);
            }
            degree += 1;
        }
        degrees.extend((rest.len() > 1).then_some(rest.len() - 1));
        Ok(degrees)
    }

    /// Kronecker's substitution: one product of long integers, with a slot for each coefficient.
    fn multiply(&self, left: &Polynomial, right: &Polynomial) -> Polynomial {
        let slot = self.slot_digits();
        let pack = |polynomial: &Polynomial| {
            let mut digits = vec![0; polynomial.len() * slot];
            for (place, coefficient) in digits.chunks_mut(slot).zip(polynomial) {
                place.iter_mut().zip(coefficient.iter_u32_digits()).for_each(|(to, d)| *to = d);
            }
            BigUint::new(digits)
        };
        let product = (pack(left) * pack(right)).to_u32_digits();
        self.reduce(product.chunks(slot).map(BigUint::from_slice).collect())
    }

    fn slot_digits(&self) -> usize {
        (2 * self.modulus.bits() as usize + self.degree.ilog2() as usize + 1).div_ceil(32)
    }

    fn reduce(&self, mut polynomial: Polynomial) -> Polynomial {
        while polynomial.len() > self.degree {
            let top = polynomial.pop().unwrap_or_default() % &self.modulus;
            let place = polynomial.len();
            self.taps.iter().for_each(|(lag, a)| polynomial[place - lag] += a * &top);
        }
        polynomial.iter_mut().for_each(|coefficient| *coefficient %= &self.modulus);
        trim(polynomial)
    }

    fn gcd(&self, mut left: Polynomial, mut right: Polynomial) -> Polynomial {
        while !right.is_empty() {
            let remainder = self.divide(left, &right).1;
            (left, right) = (right, remainder);
        }
        left
    }

    /// Quotient and remainder, for a prime modulus.
    fn divide(&self, mut rest: Polynomial, divisor: &Polynomial) -> (Polynomial, Polynomial) {
        let (prime, degree) = (&self.modulus, divisor.len() - 1);
        let inverse = divisor[degree].modinv(prime).unwrap_or_default();
        let mut quotient = vec![BigUint::zero(); rest.len().saturating_sub(degree)];
        for place in (0..quotient.len()).rev() {
            quotient[place] = &rest[place + degree] * &inverse % prime;
            let negated = prime - &quotient[place];
            for (entry, coefficient) in rest[place..].iter_mut().zip(divisor) {
                *entry = (&*entry + coefficient * &negated) % prime;
            }
        }
        (quotient, trim(rest))
    }
}

fn trim(mut polynomial: Polynomial) -> Polynomial {
    while polynomial.pop_if(|top| top.is_zero()).is_some() {}
    polynomial
}
