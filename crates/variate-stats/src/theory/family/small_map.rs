//! Generators whose state is one number, by search.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::{One, Pow, ToPrimitive, Zero};
use variate::engine::structure::SmallMap;

use super::Study;
use crate::theory::budget::Budget;
use crate::theory::integer::brief;
use crate::theory::modular::Cycle;
use crate::theory::number::{Factors, Order};

const STEP_WORK: u64 = 15;

impl Study {
    pub(super) fn small_map(&mut self, map: &SmallMap) -> Cycle {
        let states = brief(&(BigUint::from(map.max_state()) + 1u32));
        self.kind(format!("a non-linear map of {states} states, each output giving the next"));
        let budget = &mut Budget::new(self.options.effort);
        match search(map.state(), |state| map.step(state), budget) {
            Ok(found) => {
                let (entry, tail) = (found.entry, found.tail);
                let steps = if tail == 1 { "1 step".into() } else { format!("{tail} steps") };
                match (found.period, tail) {
                    (_, 0) => {}
                    (1, _) => {
                        self.find(format!("It reaches {entry} after {steps}, and stays there."))
                    }
                    _ => self.find(format!("It enters its cycle at {entry}, after {steps}.")),
                }
                found.cycle()
            }
            Err(distinct) => unfinished(distinct),
        }
    }

    /// Z ← (d·Z² + a·Z + c) mod m acts on each prime power of m alone, so each is searched alone.
    pub(super) fn quadratic(&mut self, map: &SmallMap) -> Cycle {
        let m = BigUint::from(map.max_state()) + 1u32;
        let factors = self.factor(&m);
        if map.max_state() < 2 || !factors.is_complete() {
            return self.small_map(map);
        }
        // Three values fix the map. They leave d open by m/2, but both choices give the same map.
        let [c, one, two] = [0, 1, 2].map(|state| BigUint::from(map.step(state)));
        let twice = (two + &c + (&m - &one) * 2u32) % &m;
        let d = if twice.is_odd() { (twice + &m) / 2u32 } else { twice / 2u32 };
        let a = (one + &m * 2u32 - &c - &d) % &m;
        self.kind(format!("quadratic congruential, modulo {}", brief(&m)));
        let failures = self.quadratic_conditions([&d, &a, &c], &m, &factors);
        let (mut cycle, mut budget) =
            (Cycle::without_tail(BigUint::one()), Budget::new(self.options.effort));
        for (prime, &exponent) in &factors.primes {
            let modulus: BigUint = Pow::pow(prime, exponent);
            let reduce = |state: u128| modulus.to_u128().map_or(state, |modulus| state % modulus);
            let part = match failures.contains(prime) || !c.gcd(prime).is_one() {
                false => Cycle::without_tail(modulus.clone()),
                true => search(reduce(map.state()), |state| reduce(map.step(state)), &mut budget)
                    .map_or_else(unfinished, |found| found.cycle()),
            };
            cycle = cycle.alongside(part);
        }
        cycle
    }

    /// Notes the conditions for the period m (Knuth, exercise 3.2.2-8), and gives the primes that fail.
    fn quadratic_conditions(
        &mut self,
        [d, a, c]: [&BigUint; 3],
        m: &BigUint,
        factors: &Factors,
    ) -> Vec<BigUint> {
        self.coprime("c", c, m);
        let divides = |divisor: u32, value: &BigUint| (value % divisor).is_zero();
        let below = a + m - 1u32;
        let fails = |prime: &&BigUint| {
            prime.is_odd() && !(d.is_multiple_of(prime) && below.is_multiple_of(prime))
        };
        let mut failures: Vec<_> = factors.primes.keys().filter(fails).cloned().collect();
        let reason = failures.first().map(|prime| format!("{prime} does not")).unwrap_or_default();
        let statement = "every odd prime that divides m divides a - 1 and the coefficient d of Z^2";
        self.condition(statement, Some(failures.is_empty()), reason);

        let gap = &below + m - d;
        let twos = !divides(2, m)
            || divides(2, &gap) && (!divides(4, m) || divides(2, d) && divides(4, &gap));
        let statement = "2 divides a - 1 - d if it divides m; and if 4 divides m, so does a - 1 - d, with d even";
        self.condition(statement, Some(twos), "");
        let threes = !divides(9, m) || !divides(9, &(d + c * 6u32));
        self.condition("if 9 divides m, it does not divide d - 3c", Some(threes), "");
        failures.extend(
            [(twos, 2u32), (threes, 3)].iter().filter(|rule| !rule.0).map(|rule| rule.1.into()),
        );
        failures
    }
}

struct Found {
    period: u64,
    tail: u64,
    /// The first state that recurs.
    entry: u128,
}

impl Found {
    fn cycle(&self) -> Cycle {
        Cycle { period: Order::exactly(self.period.into()), tail: Some(self.tail) }
    }
}

fn unfinished(distinct: u64) -> Cycle {
    Cycle::unknown(format!(
        "the search ended at its limit, with no repeat in the first {distinct} outputs"
    ))
}

/// Brent's (1980) cycle search. Where the budget ends it, gives how many states surely differ.
fn search(start: u128, step: impl Fn(u128) -> u128, budget: &mut Budget) -> Result<Found, u64> {
    let (mut state, mut window) = (start, 1u64);
    let period = loop {
        budget.spend(window * STEP_WORK).map_err(|_| window / 2)?;
        let mark = state;
        let repeat = (1..=window).find(|_| {
            state = step(state);
            state == mark
        });
        match repeat {
            Some(period) => break period,
            None => window *= 2,
        }
    };
    let (mut behind, mut ahead) = (start, (0..period).fold(start, |state, _| step(state)));
    let mut tail = 0;
    while behind != ahead {
        (behind, ahead, tail) = (step(behind), step(ahead), tail + 1);
    }
    Ok(Found { period, tail, entry: behind })
}
