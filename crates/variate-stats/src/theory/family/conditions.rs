//! The conditions for an LCG's longest period (Hull and Dobell 1962; Knuth, section 3.2.1.2).

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::{One, Pow, Zero};

use super::Study;
use crate::theory::integer::brief;
use crate::theory::modular::Recurrence;
use crate::theory::number::{Factors, Order};

impl Study {
    /// Whether all three conditions hold, which gives the period m from every seed.
    pub(super) fn hull_dobell(&mut self, lcg: &Recurrence, factors: &Factors) -> bool {
        let (a, m) = (&lcg.multipliers[0], &lcg.modulus);
        let coprime = self.coprime("c", &lcg.increment, m);

        let below = (a + m - 1u32) % m;
        // A high power of a − 1 decides this even where m could not be factored.
        let every_prime = below.modpow(&m.bits().into(), m).is_zero();
        let reason = match factors.primes.keys().find(|&prime| !below.is_multiple_of(prime)) {
            Some(prime) => format!("{prime} divides m but not a - 1 = {below}"),
            None => format!("m = {factors} and a - 1 = {below}"),
        };
        self.condition("every prime that divides m divides a - 1", Some(every_prime), reason);

        let four = BigUint::from(4u32);
        let (four_fits, reason) = match (m.is_multiple_of(&four), below.is_multiple_of(&four)) {
            (false, _) => (true, "4 does not divide m".into()),
            (true, true) => (true, "4 divides both".into()),
            (true, false) => (false, format!("4 divides m but not a - 1 = {below}")),
        };
        self.condition("if 4 divides m, it divides a - 1", Some(four_fits), reason);

        let full = coprime && every_prime && four_fits;
        self.find(match full {
            true => {
                "All three Hull-Dobell conditions are met, so every seed gives the full period m."
            }
            false => {
                "Not all three Hull-Dobell conditions are met, so no seed gives the full period m."
            }
        });
        full
    }

    /// For c = 0, where the longest period is Carmichael's λ(m). `period` is that from the seed.
    pub(super) fn multiplicative_conditions(
        &mut self,
        lcg: &Recurrence,
        factors: &Factors,
        period: &Order,
    ) {
        let (a, m, seed) = (&lcg.multipliers[0], &lcg.modulus, &lcg.state[0]);
        let is_prime = self.prime_modulus(factors);
        let longest = carmichael(factors);
        let order = match seed.gcd(m).is_one() {
            true => period.clone(),
            false => {
                let from_one = Recurrence { state: vec![BigUint::one()], ..lcg.clone() };
                from_one.cycle(factors, self.options.effort).period
            }
        };
        let common = a.gcd(m);
        let (met, reason) = match (longest.as_ref().and_then(|l| order.equals(l)), &longest) {
            _ if !common.is_one() => (Some(false), format!("{common} divides both a and m")),
            (Some(true), Some(longest)) => (
                Some(true),
                format!("its powers first come back to 1 after {} steps", brief(longest)),
            ),
            (Some(false), Some(longest)) => {
                let steps = order.divides.as_ref().map(brief).unwrap_or_default();
                let when = if order.exact().is_some() { "after" } else { "within" };
                let reason = format!(
                    "its powers come back to 1 {when} {steps} steps, not {}",
                    brief(longest)
                );
                (Some(false), reason)
            }
            _ => (None, String::new()),
        };
        if is_prime {
            self.condition("a is a primitive root of m", met, reason);
            self.condition("the seed is not 0", Some(!seed.is_zero()), "");
        } else {
            let statement = "a is a primitive element: it has the longest period that m allows";
            self.condition(statement, met, reason);
            self.coprime("the seed", seed, m);
        }
    }

    pub(super) fn prime_modulus(&mut self, factors: &Factors) -> bool {
        let (met, reason) = match factors.is_prime() {
            true => (Some(true), String::new()),
            false if factors.primes.is_empty() => (None, "it could not be factored".into()),
            false => (Some(false), format!("m = {factors}")),
        };
        self.condition("m is prime", met, reason);
        met == Some(true)
    }

    pub(super) fn coprime(&mut self, name: &str, value: &BigUint, modulus: &BigUint) -> bool {
        let common = value.gcd(modulus);
        let reason = if common.is_one() { String::new() } else { format!("{common} divides both") };
        self.condition(
            format!("{name} and m have no common factor"),
            Some(common.is_one()),
            reason,
        );
        common.is_one()
    }
}

/// The greatest order that a multiplier can have.
fn carmichael(modulus: &Factors) -> Option<BigUint> {
    let orders = modulus.primes.iter().map(|(prime, &exponent)| {
        let halved = prime.is_even() && exponent > 2;
        (prime - 1u32) * Pow::pow(prime, exponent - 1 - u32::from(halved))
    });
    modulus.is_complete().then(|| orders.fold(BigUint::one(), |whole, order| whole.lcm(&order)))
}
