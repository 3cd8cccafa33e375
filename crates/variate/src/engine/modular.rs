//! Arithmetic modulo any m up to 2¹²⁸.

use std::fmt;

use num_bigint::BigUint;

/// A modulus, held as m − 1 so that 2¹²⁸ fits. Operands are already reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Modulus {
    pub(super) max: u128,
}

impl Modulus {
    pub(super) const fn new(modulus: u128) -> Self {
        Self { max: modulus - 1 }
    }

    pub(super) const fn with_max(max: u128) -> Self {
        Self { max }
    }

    pub(super) const fn two_to(bits: u32) -> Self {
        Self { max: u128::MAX >> (128 - bits) }
    }

    #[inline(always)]
    pub(super) fn is_power_of_two(self) -> bool {
        self.max & self.max.wrapping_add(1) == 0
    }

    pub(super) fn big(self) -> BigUint {
        BigUint::from(self.max) + 1u8
    }

    #[inline]
    pub(super) fn reduce(self, value: u128) -> u128 {
        if value <= self.max { value } else { value % (self.max + 1) }
    }

    #[inline(always)]
    pub(super) fn add(self, left: u128, right: u128) -> u128 {
        let room = self.max - right;
        if left > room { left - room - 1 } else { left + right }
    }

    #[inline(always)]
    pub(super) fn subtract(self, left: u128, right: u128) -> u128 {
        if left >= right { left - right } else { self.max - (right - left - 1) }
    }

    /// How many steps of a few products each take some seconds.
    pub(super) fn step_limit(self) -> u64 {
        if self.max >> 64 == 0 || self.is_power_of_two() { 1_000_000_000 } else { 20_000_000 }
    }

    #[inline]
    pub(super) fn multiply(self, left: u128, right: u128) -> u128 {
        if self.is_power_of_two() {
            left.wrapping_mul(right) & self.max
        } else if self.max >> 32 == 0 {
            (left as u64 * right as u64 % (self.max as u64 + 1)).into()
        } else if self.max >> 64 == 0 {
            left * right % (self.max + 1)
        } else {
            u128::try_from(BigUint::from(left) * right % self.big()).expect("it is below m")
        }
    }
}

impl fmt::Display for Modulus {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.is_power_of_two() && self.max > 1024 {
            true => write!(f, "2^{}", self.max.count_ones()),
            false => write!(f, "{}", self.max + 1),
        }
    }
}

/// Multiplies by a constant without dividing (Shoup's method): a stored a/m gives the quotient
/// to within one.
#[derive(Clone, Copy, Debug)]
pub(super) struct Multiplier {
    pub(super) value: u128,
    pub(super) modulus: Modulus,
    /// ⌊2¹²⁸·a/m⌋.
    ratio: u128,
}

impl Multiplier {
    pub(super) fn new(value: u128, modulus: Modulus) -> Self {
        let ratio = (BigUint::from(value) << 128u8) / modulus.big();
        Self { value, modulus, ratio: u128::try_from(ratio).expect("a is below m") }
    }

    #[inline(always)]
    pub(super) fn times(&self, factor: u128) -> u128 {
        if self.modulus.is_power_of_two() {
            self.value.wrapping_mul(factor) & self.modulus.max
        } else if self.modulus.max >> 63 == 0 {
            self.times_narrow(factor as u64).into()
        } else {
            self.times_wide(factor)
        }
    }

    /// For m up to 2⁶³.
    #[inline(always)]
    pub(super) fn times_narrow(&self, factor: u64) -> u64 {
        let modulus = self.modulus.max as u64 + 1;
        let quotient = ((self.ratio >> 64).wrapping_mul(factor.into()) >> 64) as u64;
        let rest =
            factor.wrapping_mul(self.value as u64).wrapping_sub(quotient.wrapping_mul(modulus));
        reduce_once(rest, modulus)
    }

    fn times_wide(&self, factor: u128) -> u128 {
        let modulus = self.modulus.max + 1;
        let (high, low) = wide_product(self.value, factor);
        let (taken_high, taken_low) = wide_product(wide_product(self.ratio, factor).0, modulus);
        let (rest, borrow) = low.overflowing_sub(taken_low);
        let overflows = high - taken_high != u128::from(borrow);
        if overflows || rest >= modulus { rest.wrapping_sub(modulus) } else { rest }
    }
}

/// [`Multiplier`] for m below 2³², in 32-bit products that vectorise.
#[derive(Clone, Copy, Debug)]
pub(super) struct SmallMultiplier {
    value: u32,
    modulus: u32,
    ratio: u32,
}

impl SmallMultiplier {
    pub(super) fn new(value: u32, modulus: u32) -> Self {
        Self { value, modulus, ratio: ((u64::from(value) << 32) / u64::from(modulus)) as u32 }
    }

    /// The quotient and the remainder of the product by m.
    #[inline(always)]
    pub(super) fn times(self, factor: u64) -> (u64, u64) {
        let product = |left: u64, right: u32| (left & 0xffff_ffff).wrapping_mul(right.into());
        let quotient = product(factor, self.ratio) >> 32;
        let rest = product(factor, self.value).wrapping_sub(product(quotient, self.modulus));
        let excess = rest.wrapping_sub(self.modulus.into());
        if excess as i64 >= 0 { (quotient.wrapping_add(1), excess) } else { (quotient, rest) }
    }
}

/// `value` modulo m, for a value below 2m and m up to 2⁶³.
#[inline(always)]
pub(super) fn reduce_once(value: u64, modulus: u64) -> u64 {
    value.min(value.wrapping_sub(modulus))
}

/// The high and the low half.
#[inline(always)]
fn wide_product(left: u128, right: u128) -> (u128, u128) {
    let halves = |value: u128| (value >> 64, value & u128::from(u64::MAX));
    let ((a, b), (c, d)) = (halves(left), halves(right));
    let (carry, middle) = halves(a * d + ((b * d) >> 64));
    (a * c + carry + ((b * c + middle) >> 64), left.wrapping_mul(right))
}
