//! What the generators that are linear over GF(2) share: their polynomial, and jumps by it.

use std::ops::BitXorAssign;

use super::prelude::*;
use crate::engine::gf2::{Polynomial, Residues};

/// The characteristic polynomial of a full-period generator, from the low bits of its linear
/// `outputs`.
pub(super) fn characteristic(degree: usize, mut outputs: impl FnMut() -> u128) -> Polynomial {
    let bits: Vec<bool> = (0..2 * degree).map(|_| outputs() & 1 == 1).collect();
    Polynomial::minimal(&bits)
}

/// 2^degree − 1.
pub(super) fn full_period(degree: usize) -> BigUint {
    (BigUint::from(1u8) << degree) - 1u8
}

/// The polynomial that takes a state `steps` ahead.
pub(super) fn jump_polynomial(characteristic: &Polynomial, steps: &BigUint) -> Polynomial {
    Residues::new(characteristic).power_of_x(steps)
}

/// The state that `jump` leads to: the sum of the states after as many steps as each of its powers.
pub(super) fn jump_state<W: BitXorAssign + Copy + Default, const N: usize>(
    mut state: [W; N],
    jump: &Polynomial,
    step: impl Fn(&mut [W; N]),
) -> [W; N] {
    let mut sum = [W::default(); N];
    for exponent in 0..=jump.degree() {
        if jump.has(exponent) {
            add_into(&mut sum, &state);
        }
        step(&mut state);
    }
    sum
}

#[inline(always)]
pub(super) fn add_into<W: BitXorAssign + Copy>(sum: &mut [W], term: &[W]) {
    sum.iter_mut().zip(term).for_each(|(sum, &word)| *sum ^= word);
}

/// Applies `jump` to a state that is a window on a sequence of words. `following` gives the word
/// that comes after a window.
pub(super) fn jump_window<W: BitXorAssign + Copy + Default>(
    window: &mut [W],
    jump: &Polynomial,
    following: impl Fn(&[W]) -> W,
) {
    let mut sequence = window.to_vec();
    for start in 0..jump.degree() {
        sequence.push(following(&sequence[start..]));
    }
    window.fill(W::default());
    jump.exponents().for_each(|start| add_into(window, &sequence[start..]));
}
