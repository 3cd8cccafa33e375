//! A packed sequence of bits.

use std::ops::Range;

/// The first bit is the highest of the first word, and unused bits are 0.
#[derive(Clone, Debug, Default)]
pub(super) struct Bits {
    words: Vec<u64>,
    len: usize,
}

impl Bits {
    pub(super) fn len(&self) -> usize {
        self.len
    }

    /// Appends the highest `count` bits of `word`, from 1 to 64.
    pub(super) fn push(&mut self, word: u64, count: usize) {
        let (word, used) = (word & !0 << (64 - count), self.len % 64);
        match self.words.last_mut() {
            Some(last) if used > 0 => {
                *last |= word >> used;
                if used + count > 64 {
                    self.words.push(word << (64 - used));
                }
            }
            _ => self.words.push(word),
        }
        self.len += count;
    }

    /// The 64 bits from position `at`, with zeros past the end.
    #[inline]
    pub(super) fn word(&self, at: usize) -> u64 {
        let get = |index: usize| self.words.get(index).copied().unwrap_or(0);
        get(at / 64) << (at % 64) | get(at / 64 + 1) >> 1 >> (63 - at % 64)
    }

    /// The `width` bits from position `at`, as a number.
    #[inline]
    pub(super) fn value(&self, at: usize, width: usize) -> usize {
        (self.word(at) >> (64 - width)) as usize
    }

    /// Calls `visit` with the `width` bits, at most 32, from each of the `starts`.
    #[inline]
    pub(super) fn windows(&self, starts: Range<usize>, width: usize, mut visit: impl FnMut(usize)) {
        for at in starts.clone().step_by(32) {
            let word = self.word(at);
            for shift in 0..(starts.end - at).min(32) {
                visit((word << shift >> (64 - width)) as usize);
            }
        }
    }

    /// The set bits among the `places` of the words that `word` gives for each position.
    #[inline]
    pub(super) fn count(places: Range<usize>, word: impl Fn(usize) -> u64) -> usize {
        let end = places.end;
        let within = |at: usize| word(at) >> 64_usize.saturating_sub(end - at);
        places.step_by(64).map(|at| within(at).count_ones() as usize).sum()
    }

    pub(super) fn ones(&self, places: Range<usize>) -> usize {
        Self::count(places, |at| self.word(at))
    }

    /// Where each whole block of `size` bits starts.
    pub(super) fn blocks(&self, size: usize) -> impl ExactSizeIterator<Item = usize> + use<> {
        (0..self.len / size).map(move |block| block * size)
    }
}
