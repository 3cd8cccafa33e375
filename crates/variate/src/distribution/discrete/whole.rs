//! Passing between words, integers and doubles.

/// Doubles hold every integer up to this.
pub(crate) const EXACT: i64 = 1 << 53;

/// ⌊word · count/2⁶⁴⌋: each result below `count` owns as many words as any other, to within one.
#[inline(always)]
pub(crate) fn below(word: u64, count: u64) -> u64 {
    ((u128::from(word) * u128::from(count)) >> 64) as u64
}

/// Converts an integer below 2⁵² in a way that vectorises without AVX-512.
#[inline(always)]
pub(crate) fn small_to_f64(integer: u64) -> f64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    f64::from_bits(SHIFT.to_bits() | integer) - SHIFT
}

/// Whether every value is an integer that fits an `i64`.
pub(crate) fn all_whole(values: &[f64]) -> bool {
    values.iter().all(|&value| value as i64 as f64 == value && value < i64::MAX as f64)
}
