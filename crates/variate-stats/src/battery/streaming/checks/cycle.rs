//! Looks for the return of a run of words, as in Brent's cycle finder (1980).

use variate::simd::vectorized;

use super::{Check, Chunk, Finding, Memory, Method};

pub(super) const CHECK: Check = Check {
    name: "cycle",
    summary: "whether the sequence comes round again",
    in_quick: true,
    needs: 64,
    method: Method::Remembering(|bits| vec![Box::new(Cycle { bits, ..Cycle::default() })]),
};

/// At least 128 bits, which never return by chance.
const RUN: usize = 8;

#[derive(Clone, Copy)]
struct Mark {
    run: [u64; RUN],
    position: u64,
}

#[derive(Default)]
struct Cycle {
    bits: u32,
    /// The first run, which returns after one period unless a tail leads to the cycle.
    first: Option<Mark>,
    /// A run that moves on whenever the input has doubled, and so gets past any tail.
    latest: Option<Mark>,
    /// The words not yet searched, because a run that starts there reaches into the next chunk.
    seam: Vec<u64>,
    seen: u64,
    period: Option<u64>,
}

impl Cycle {
    /// `start` is the position of the first of `words`.
    fn search(&mut self, mark: Option<Mark>, words: &[u64], start: u64) {
        let Some(mark) = mark.filter(|_| self.period.is_none()) else { return };
        let skipped = (mark.position + 1).saturating_sub(start).min(words.len() as u64);
        let found = find(&mark.run, &words[skipped as usize..]);
        self.period = found.map(|offset| start + skipped + offset as u64 - mark.position);
    }

    fn search_both(&mut self, words: &[u64], start: u64) {
        self.search(self.first, words, start);
        self.search(self.latest, words, start);
    }
}

fn find(run: &[u64; RUN], words: &[u64]) -> Option<usize> {
    const BLOCK: usize = 256;
    vectorized(
        #[inline(always)]
        || {
            for (number, block) in words.chunks(BLOCK).enumerate() {
                let mut is_near = false;
                for &word in block {
                    is_near |= word == run[0];
                }
                if is_near {
                    let mut starts = number * BLOCK..number * BLOCK + block.len();
                    if let Some(start) = starts.find(|&start| words[start..].starts_with(run)) {
                        return Some(start);
                    }
                }
            }
            None
        },
    )
}

impl Memory for Cycle {
    fn observe(&mut self, Chunk { words, index, .. }: Chunk) {
        let start = self.seen;
        let mark = |at: usize| {
            Some(Mark { run: *words[at..].first_chunk()?, position: start + at as u64 })
        };
        let seam: Vec<u64> = self.seam.iter().chain(words.iter().take(RUN - 1)).copied().collect();
        self.search_both(&seam, start - self.seam.len() as u64);
        if index == 0 {
            (self.first, self.latest) = (mark(0), mark(words.len() / 2));
        }
        self.search_both(words, start);
        if index.is_power_of_two() {
            self.latest = mark(words.len().saturating_sub(RUN));
        }
        self.seam = words[words.len().saturating_sub(RUN - 1)..].to_vec();
        self.seen += words.len() as u64;
    }

    fn finding(&mut self) -> Finding {
        let Some(period) = self.period else {
            return Finding::new("", 0.0, 1.0, String::new());
        };
        let p_value = 2.0 * self.seen as f64 * libm::exp2(-f64::from(self.bits) * RUN as f64);
        let flaw = match period {
            1 => "The generator gets stuck: it gives the same value over and over.".to_owned(),
            _ => format!("The sequence repeats itself after only {period} values."),
        };
        Finding::new("length", period as f64, p_value, flaw)
    }
}
