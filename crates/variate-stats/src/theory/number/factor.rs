//! Factoring within a budget: trial division, then elliptic curves.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt;
use std::sync::LazyLock;

use num_bigint::BigUint;
use num_prime::{PrimalityTestConfig, nt_funcs};
use num_traits::{One, Pow, ToPrimitive, Zero};

use super::elliptic;
use crate::theory::budget::{Budget, Spent};
use crate::theory::integer::brief;

/// Every n below 100,000 for which 2ⁿ − 1 is prime, from the first that passes 64 bits.
const MERSENNE_EXPONENTS: [u64; 19] = [
    89, 107, 127, 521, 607, 1279, 2203, 2281, 3217, 4253, 4423, 9689, 9941, 11213, 19937, 21701,
    23209, 44497, 86243,
];

/// The small primes, then the prime factors of 2⁸⁰⁰ − 1 and 2¹⁰²⁴ − 1 that curves find slowly or
/// not at all (from the Cunningham tables). Well-known generators have divisors of those periods.
static TRIAL_PRIMES: LazyLock<Vec<BigUint>> = LazyLock::new(|| {
    let published = [
        "1238926361552897",
        "59649589127497217",
        "3399426377632056001",
        "4850484222084371979240001",
        "7455602825647884208337395736200454918783366342657",
    ];
    let small = nt_funcs::primes(1 << 14).into_iter().map(BigUint::from);
    small.chain(published.iter().filter_map(|digits| digits.parse().ok())).collect()
});

/// A positive integer as powers of primes, times whatever could not be split.
pub(in crate::theory) struct Factors {
    pub primes: BTreeMap<BigUint, u32>,
    /// 1 when the factoring is complete. None of `primes` divides it.
    pub unsplit: BigUint,
}

impl Factors {
    pub fn of(number: &BigUint, budget: &mut Budget) -> Self {
        Self::of_product(vec![number.clone()], budget)
    }

    /// Factors `base`^`power` times a common multiple of `base`ᵈ − 1 over the `degrees` d.
    pub fn of_field_orders(
        base: &BigUint,
        power: u32,
        degrees: &[usize],
        budget: &mut Budget,
    ) -> Self {
        let divisors: BTreeSet<usize> =
            degrees.iter().flat_map(|&d| (1..=d).filter(move |e| d % e == 0)).collect();
        // bᵈ − 1 is the product of the cyclotomic values Φₑ(b) over the divisors e of d.
        let mut cyclotomic = BTreeMap::<usize, BigUint>::new();
        for d in divisors {
            let lower = cyclotomic.iter().filter(|&(e, _)| d % e == 0).map(|(_, value)| value);
            let value = (Pow::pow(base, d) - 1u32) / lower.product::<BigUint>();
            cyclotomic.insert(d, value);
        }
        let mut factors = Self::of_product(cyclotomic.into_values().collect(), budget);
        if power > 0 {
            factors.primes.insert(base.clone(), power);
        }
        factors
    }

    pub fn is_complete(&self) -> bool {
        self.unsplit.is_one()
    }

    pub fn is_prime(&self) -> bool {
        self.is_complete() && self.primes.values().eq([&1])
    }

    fn of_product(pieces: Vec<BigUint>, budget: &mut Budget) -> Self {
        let mut factors = Self { primes: BTreeMap::new(), unsplit: BigUint::one() };
        let mut composites = Vec::new();
        for mut piece in pieces {
            if piece.bits() > 64 && !is_mersenne_prime(&piece) {
                TRIAL_PRIMES.iter().for_each(|prime| factors.divide_out(&mut piece, prime));
            }
            factors.sort(piece, &mut composites, budget);
        }
        // Each curve is tried on every piece, so that a hard piece cannot starve an easy one.
        let mut curve = 0;
        while !composites.is_empty() {
            for composite in std::mem::take(&mut composites) {
                match elliptic::split(&composite, curve, budget) {
                    Ok(Some(divisor)) => {
                        factors.sort(composite / &divisor, &mut composites, budget);
                        factors.sort(divisor, &mut composites, budget);
                    }
                    Ok(None) => composites.push(composite),
                    Err(Spent) => factors.unsplit *= composite,
                }
            }
            curve += 1;
        }
        let mut unsplit = factors.unsplit.clone();
        let primes: Vec<_> = factors.primes.keys().cloned().collect();
        primes.iter().for_each(|prime| factors.divide_out(&mut unsplit, prime));
        Self { unsplit, ..factors }
    }

    /// Records the primes of a piece that needs no curves, and queues any other.
    fn sort(&mut self, piece: BigUint, composites: &mut Vec<BigUint>, budget: &mut Budget) {
        if let Some(small) = piece.to_u64() {
            for (prime, count) in nt_funcs::factorize64(small).into_iter().filter(|&(p, _)| p > 1) {
                *self.primes.entry(prime.into()).or_default() += count as u32;
            }
            return;
        }
        match is_prime(&piece, budget) {
            Ok(true) => *self.primes.entry(piece).or_default() += 1,
            Ok(false) => match perfect_power(&piece) {
                Some((root, n)) => (0..n).for_each(|_| self.sort(root.clone(), composites, budget)),
                None => composites.push(piece),
            },
            Err(Spent) => self.unsplit *= piece,
        }
    }

    fn divide_out(&mut self, number: &mut BigUint, prime: &BigUint) {
        while (&*number % prime).is_zero() {
            *number /= prime;
            *self.primes.entry(prime.clone()).or_default() += 1;
        }
    }
}

impl fmt::Display for Factors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let powers = self.primes.iter().map(|(prime, &count)| match count {
            1 => prime.to_string(),
            _ => format!("{prime}^{count}"),
        });
        let unsplit = (!self.is_complete()).then(|| brief(&self.unsplit));
        f.write_str(&powers.chain(unsplit).collect::<Vec<_>>().join(" * "))
    }
}

fn is_mersenne_prime(number: &BigUint) -> bool {
    number.count_ones() == number.bits() && MERSENNE_EXPONENTS.contains(&number.bits())
}

/// The Baillie–PSW test, which no composite is known to pass.
fn is_prime(number: &BigUint, budget: &mut Budget) -> Result<bool, Spent> {
    if is_mersenne_prime(number) {
        return Ok(true);
    }
    budget.spend(number.bits().saturating_pow(3) / 200)?;
    Ok(nt_funcs::is_prime(number, Some(PrimalityTestConfig::bpsw())).probably())
}

fn perfect_power(number: &BigUint) -> Option<(BigUint, u32)> {
    let mut roots = [2, 3, 5, 7].into_iter().map(|n| (number.nth_root(n), n));
    roots.find(|(root, n)| Pow::pow(root, *n) == *number)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn trial_divisors_and_the_shorter_mersenne_numbers_are_prime() {
        let mersennes = MERSENNE_EXPONENTS[..8].iter().map(|&n| (BigUint::one() << n) - 1u32);
        for number in TRIAL_PRIMES.iter().cloned().chain(mersennes) {
            assert!(nt_funcs::is_prime(&number, Some(PrimalityTestConfig::bpsw())).probably());
        }
    }
}
