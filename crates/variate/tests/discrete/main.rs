//! The discrete families, the distributions from data, and shuffling.

mod data;
mod extremes;
mod frequencies;
mod hard_cases;
mod reference;
mod sequences;
mod textbook;

use variate::distribution::AnyDistribution;
use variate::{Distribution, Engine, Method, Sampler, Seed};

fn parse(spec: &str) -> AnyDistribution {
    variate::spec::parse(spec).unwrap_or_else(|error| panic!("{spec}: {error}"))
}

fn refusal(spec: &str) -> String {
    variate::spec::parse(spec).expect_err(spec).to_string()
}

fn draws(distribution: &dyn Distribution, method: Method, count: usize) -> Vec<f64> {
    let mut values = vec![0.0; count];
    let mut sampler = Sampler::new(distribution, method).unwrap();
    sampler.fill(&mut Seed::new(11).stream(0), &mut values).unwrap();
    values
}

fn integers(distribution: &dyn Distribution, method: Method, count: usize) -> Vec<i64> {
    let mut values = vec![0; count];
    let mut sampler = Sampler::new(distribution, method).unwrap();
    sampler.fill_integers(&mut Seed::new(12).stream(0), &mut values).unwrap();
    values
}

/// Whether counts pass Pearson's χ² test at a false-alarm rate of 1e-7.
fn counts_fit(seen: &[u64], probabilities: impl IntoIterator<Item = f64>) -> bool {
    let total = seen.iter().sum::<u64>() as f64;
    let cells = seen.iter().zip(probabilities).map(|(&seen, p)| (seen as f64, total * p));
    let statistic: f64 = cells.map(|(seen, due)| (seen - due) * (seen - due) / due).sum();
    variate::math::special::gamma_q((seen.len() - 1) as f64 / 2.0, statistic / 2.0) > 1e-7
}

/// Whether `labels` below `cells` are all equally frequent, by [`counts_fit`].
fn are_even(cells: usize, labels: impl IntoIterator<Item = usize>) -> bool {
    let mut seen = vec![0; cells];
    labels.into_iter().for_each(|label| seen[label] += 1);
    counts_fit(&seen, vec![1.0 / cells as f64; cells])
}

/// Repeats the given hundredths as its uniforms.
struct Hundredths(std::iter::Cycle<std::slice::Iter<'static, u8>>);

fn hundredths(list: &'static [u8]) -> Hundredths {
    Hundredths(list.iter().cycle())
}

impl Engine for Hundredths {
    fn next_output(&mut self) -> u128 {
        self.0.next().copied().unwrap().into()
    }

    fn max_output(&self) -> u128 {
        99
    }
}
