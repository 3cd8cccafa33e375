//! The least number of steps that brings a state back, given a number of steps that does.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_traits::{One, Pow};

use super::Factors;
use crate::theory::budget::Budget;

/// What is known of a period.
#[derive(Clone, Debug)]
pub(in crate::theory) struct Order {
    pub multiple_of: BigUint,
    pub divides: Option<BigUint>,
    /// Why the two differ, if they do.
    pub obstacle: Option<String>,
}

impl Order {
    pub fn exactly(period: BigUint) -> Self {
        Self { multiple_of: period.clone(), divides: Some(period), obstacle: None }
    }

    pub fn unknown(obstacle: impl Into<String>) -> Self {
        Self { multiple_of: BigUint::one(), divides: None, obstacle: Some(obstacle.into()) }
    }

    pub fn exact(&self) -> Option<&BigUint> {
        self.divides.as_ref().filter(|&divides| *divides == self.multiple_of)
    }

    /// Whether the period is `target`, if that can be told.
    pub fn equals(&self, target: &BigUint) -> Option<bool> {
        let possible = target.is_multiple_of(&self.multiple_of)
            && self.divides.as_ref().is_none_or(|divides| divides.is_multiple_of(target));
        if possible { self.exact().map(|_| true) } else { Some(false) }
    }

    /// The period of two sequences run side by side.
    pub fn alongside(self, other: Self) -> Self {
        Self {
            multiple_of: self.multiple_of.lcm(&other.multiple_of),
            divides: self.divides.zip(other.divides).map(|(a, b)| a.lcm(&b)),
            obstacle: self.obstacle.or(other.obstacle),
        }
    }
}

/// The least n for which `step`ⁿ `returns` the state, given that the factored `multiple` is such an n.
///
/// `work_per_bit` is what `power` costs for each bit of its exponent.
pub(in crate::theory) fn order<T>(
    step: &T,
    multiple: &Factors,
    power: impl Fn(&T, &BigUint) -> T,
    returns: impl Fn(&T) -> bool,
    work_per_bit: u64,
    budget: &mut Budget,
) -> Order {
    let mut pieces: Vec<_> = multiple.primes.iter().map(|(prime, &count)| (prime, count)).collect();
    pieces.extend((!multiple.is_complete()).then_some((&multiple.unsplit, 1)));
    let whole = product(&pieces);
    let passes = match pieces[..] {
        [] | [(_, 1)] => 0,
        _ => u64::from(pieces.len().ilog2()) + 1,
    };
    if budget.spend((passes * whole.bits()).saturating_mul(work_per_bit)).is_err() {
        let obstacle = "the recurrence is too long to raise to the powers that would settle it";
        return Order { divides: Some(whole), ..Order::unknown(obstacle) };
    }
    let divides = needed(step, &pieces, &power, &returns);
    if multiple.is_complete() || !divides.is_multiple_of(&multiple.unsplit) {
        return Order::exactly(divides);
    }
    let digits = multiple.unsplit.to_string().len();
    Order {
        multiple_of: &divides / &multiple.unsplit,
        divides: Some(divides),
        obstacle: Some(format!("a number of {digits} digits could not be factored")),
    }
}

/// The part of the pieces' product that the order needs. Halving the list saves most of the powers.
fn needed<T>(
    step: &T,
    pieces: &[(&BigUint, u32)],
    power: &impl Fn(&T, &BigUint) -> T,
    returns: &impl Fn(&T) -> bool,
) -> BigUint {
    match *pieces {
        _ if returns(step) => BigUint::one(),
        [] => BigUint::one(),
        [(piece, 1)] => piece.clone(),
        [(piece, count)] => {
            piece * needed(&power(step, piece), &[(piece, count - 1)], power, returns)
        }
        _ => {
            let (left, right) = pieces.split_at(pieces.len() / 2);
            needed(&power(step, &product(right)), left, power, returns)
                * needed(&power(step, &product(left)), right, power, returns)
        }
    }
}

fn product(pieces: &[(&BigUint, u32)]) -> BigUint {
    pieces.iter().map(|&(piece, count)| Pow::pow(piece, count)).product()
}
