//! Running a map from words to values over a slice, at vector speed.

use crate::simd::vectorized;

/// How many words are drawn before they are mapped; small enough to stay in the first cache.
pub(crate) const BLOCK: usize = 512;

/// Sets `out[i] = kernel(words[i])`. Mark the closure `#[inline(always)]`, and let it own what it
/// reads (`move`), or the compiler must assume that writing `out` changes it.
#[inline(always)]
pub(crate) fn map<T>(words: &[u64], out: &mut [T], kernel: impl Fn(u64) -> T) {
    assert_eq!(words.len(), out.len(), "each word needs one place for its value");
    vectorized(
        #[inline(always)]
        move || map_inlined(words, out, kernel),
    );
}

// A function of its own, because only arguments tell the compiler that slices do not overlap.
#[inline(always)]
fn map_inlined<T>(words: &[u64], out: &mut [T], kernel: impl Fn(u64) -> T) {
    for (value, &word) in out.iter_mut().zip(words) {
        *value = kernel(word);
    }
}

/// Sets `out[i] = kernel(others[i], out[i])`; the advice on [`map`] applies.
#[inline(always)]
pub(crate) fn combine<T: Copy>(others: &[T], out: &mut [f64], kernel: impl Fn(T, f64) -> f64) {
    #[inline(always)]
    fn run<T: Copy>(others: &[T], out: &mut [f64], kernel: impl Fn(T, f64) -> f64) {
        for (value, &other) in out.iter_mut().zip(others) {
            *value = kernel(other, *value);
        }
    }
    vectorized(
        #[inline(always)]
        move || run(others, out, kernel),
    );
}

/// Replaces each value by `kernel(value)`; the advice on [`map`] applies.
#[inline(always)]
pub(crate) fn transform(values: &mut [f64], kernel: impl Fn(f64) -> f64) {
    vectorized(
        #[inline(always)]
        move || {
            for value in values {
                *value = kernel(*value);
            }
        },
    );
}

/// Finishes a kernel that marks its rare misses with NaN: each becomes `slow_path(its word)`.
#[inline(always)]
pub(crate) fn repair(words: &[u64], out: &mut [f64], slow_path: impl Fn(u64) -> f64) {
    for (words, out) in words.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
        let masks = find_misses(out);
        for (group, mut mask) in masks.into_iter().enumerate() {
            while mask != 0 {
                let index = group * 64 + mask.trailing_zeros() as usize;
                out[index] = slow_path(words[index]);
                mask &= mask - 1;
            }
        }
    }
}

/// One bit for each NaN among at most [`BLOCK`] values.
fn find_misses(values: &[f64]) -> [u64; BLOCK / 64] {
    use fearless_simd::{Simd, f64x8, prelude::*};

    #[inline(always)]
    fn scan<S: Simd>(simd: S, values: &[f64]) -> [u64; BLOCK / 64] {
        let mut masks = [0; BLOCK / 64];
        for (mask, group) in masks.iter_mut().zip(values.chunks(64)) {
            let (vectors, rest) = group.as_chunks::<8>();
            for (index, vector) in vectors.iter().enumerate() {
                *mask |= f64x8::from_slice(simd, vector).is_nan().to_bitmask() << (8 * index);
            }
            for (index, value) in rest.iter().enumerate() {
                *mask |= u64::from(value.is_nan()) << (8 * vectors.len() + index);
            }
        }
        masks
    }
    crate::simd::with_vectors!(simd => scan(simd, values))
}
