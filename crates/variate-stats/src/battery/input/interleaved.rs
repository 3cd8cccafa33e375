//! Several generators as one.

use variate::{Engine, Error, ErrorKind, Result};

/// Takes one output from each of several engines in turn, so that a battery can see whether
/// neighbouring streams or seeds depend on each other.
///
/// ```
/// use variate::{Engine, Seed};
/// use variate_stats::battery::Interleaved;
///
/// let streams = (0..4).map(|number| Seed::new(1).stream(number));
/// let mut together = Interleaved::new(streams)?;
/// assert_eq!(together.next_output(), Seed::new(1).stream(0).next_output());
/// assert_eq!(together.next_output(), Seed::new(1).stream(1).next_output());
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Interleaved<E> {
    engines: Vec<E>,
    turn: usize,
}

impl<E: Engine> Interleaved<E> {
    /// Needs at least one engine, and the same range of output from all.
    pub fn new(engines: impl IntoIterator<Item = E>) -> Result<Self> {
        let engines: Vec<E> = engines.into_iter().collect();
        let refuse = |message| Err(Error::new(ErrorKind::Parameter, message));
        match engines.first().map(E::max_output) {
            None => refuse("there are no engines to interleave"),
            Some(max) if engines.iter().any(|engine| engine.max_output() != max) => {
                refuse("engines with different ranges of output cannot be interleaved")
            }
            Some(_) => Ok(Self { engines, turn: 0 }),
        }
    }

    fn next_engine(&mut self) -> &mut E {
        let turn = self.turn;
        self.turn = (turn + 1) % self.engines.len();
        &mut self.engines[turn]
    }
}

impl<E: Engine> Engine for Interleaved<E> {
    fn next_output(&mut self) -> u128 {
        self.next_engine().next_output()
    }

    fn max_output(&self) -> u128 {
        self.engines[0].max_output()
    }

    fn output_bits(&self) -> u32 {
        self.engines[0].output_bits()
    }

    fn next_uniform(&mut self) -> f64 {
        self.next_engine().next_uniform()
    }

    fn next_fraction(&mut self) -> u64 {
        self.next_engine().next_fraction()
    }

    fn fill_fractions(&mut self, out: &mut [u64]) {
        let ways = self.engines.len();
        let mut share = vec![0; out.len().div_ceil(ways)];
        for place in 0..ways.min(out.len()) {
            let share = &mut share[..(out.len() - place).div_ceil(ways)];
            self.engines[(self.turn + place) % ways].fill_fractions(share);
            out[place..].iter_mut().step_by(ways).zip(share).for_each(|(out, word)| *out = *word);
        }
        self.turn = (self.turn + out.len()) % ways;
    }

    fn status(&self) -> Result<()> {
        self.engines.iter().try_for_each(E::status)
    }
}
