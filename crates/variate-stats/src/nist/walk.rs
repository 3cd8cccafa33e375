//! The walk that steps up for a one and down for a zero: sections 2.13 to 2.15 of the standard.

use variate::math::special::normal_sf;

use super::bits::Bits;
use super::{Null, Score};

/// The excursion tests apply only to a walk with this many cycles.
pub(super) const LEAST_CYCLES: u64 = 500;

/// The furthest state of `random_excursions`, and of its variant.
pub(super) const NEAR: i32 = 4;
pub(super) const FAR: i32 = 9;

/// The states out to `reach` on both sides, without 0.
pub(super) fn states(reach: i32) -> impl Iterator<Item = i32> {
    (-reach..=reach).filter(|&state| state != 0)
}

/// The chance that standard Brownian motion strays `z` from 0, by the reflection principle.
/// It equals the standard's formula, whose terms cancel in the tail.
pub(super) fn maximum_sf(z: f64) -> f64 {
    if z < 0.15 {
        return 1.0;
    }
    let beyond = |k: u8, odd: f64| normal_sf((4.0 * f64::from(k) + odd) * z);
    (4.0 * (0..20).map(|k| beyond(k, 1.0) - beyond(k, 3.0)).sum::<f64>()).min(1.0)
}

#[derive(Default)]
pub(super) struct Walk {
    steps: usize,
    lowest: i32,
    highest: i32,
    end: i32,
    cycles: u64,
    /// By state + `FAR`: all visits, and those before the current cycle.
    visits: [u64; 2 * FAR as usize + 1],
    earlier_visits: [u64; 2 * FAR as usize + 1],
    /// By state + `NEAR`: the cycles with 0 to 4 visits, and with more.
    cycles_by_visits: [[u64; 6]; 2 * NEAR as usize + 1],
}

impl Walk {
    pub(super) fn new(bits: &Bits) -> Self {
        let mut walk = Self { steps: bits.len(), ..Self::default() };
        let (mut state, mut lowest, mut highest) = (0, 0, 0);
        bits.windows(0..bits.len(), 1, |bit| {
            state += 2 * bit as i32 - 1;
            (lowest, highest) = (lowest.min(state), highest.max(state));
            if let Some(visits) = walk.visits.get_mut((state + FAR) as usize) {
                *visits += 1;
                if state == 0 {
                    walk.close_cycle();
                }
            }
        });
        if state != 0 {
            walk.close_cycle();
        }
        Self { lowest, highest, end: state, ..walk }
    }

    fn close_cycle(&mut self) {
        self.cycles += 1;
        for (index, cycles) in ((FAR - NEAR) as usize..).zip(&mut self.cycles_by_visits) {
            cycles[(self.visits[index] - self.earlier_visits[index]).min(5) as usize] += 1;
        }
        self.earlier_visits = self.visits;
    }

    pub(super) fn cycles(&self) -> u64 {
        self.cycles
    }

    /// Forward, then backward.
    pub(super) fn cumulative_sums(&self) -> Vec<Score> {
        let from = |origin: i32| {
            let furthest = (self.highest - origin).max(origin - self.lowest);
            let statistic = f64::from(furthest) / (self.steps as f64).sqrt();
            Score { statistic, p_value: maximum_sf(statistic), null: Null::WalkMaximum }
        };
        vec![from(0), from(self.end)]
    }

    pub(super) fn excursions(&self) -> Vec<Score> {
        let score = |state: i32| {
            let leave = 0.5 / f64::from(state.abs());
            let at_least = |visits: i32| leave * (1.0 - leave).powi(visits - 1);
            let mut probabilities = [0, 1, 2, 3, 4, 5].map(|visits| at_least(visits) * leave);
            (probabilities[0], probabilities[5]) = (1.0 - leave, at_least(5));
            Score::of_counts(&self.cycles_by_visits[(state + NEAR) as usize], &probabilities)
        };
        states(NEAR).map(score).collect()
    }

    pub(super) fn excursions_variant(&self) -> Vec<Score> {
        let cycles = self.cycles as f64;
        let score = |state: i32| {
            let excess = self.visits[(state + FAR) as usize] as f64 - cycles;
            Score::normal(excess / (cycles * f64::from(4 * state.abs() - 2)).sqrt())
        };
        states(FAR).map(score).collect()
    }
}
