//! A single-server queue, with a stream for each replication and a substream for each source of
//! randomness. It checks the mean wait against the M/M/1 formula, and shows how much common random
//! numbers and antithetic variates narrow a confidence interval for the same work.
//!
//! Run it with `cargo run --example queue`.

use std::fmt;

use variate::distribution::{Exponential, StudentT};
use variate::{Distribution, Method, Result, Sampler, Seed};

const SEED: u64 = 42;
const REPLICATIONS: u64 = 400;
/// The queue starts empty, so its first customers are left out.
const WARM_UP: usize = 500;
const CUSTOMERS: usize = 5000;

/// Poisson arrivals, one a minute, at a server with exponential service times.
#[derive(Clone, Copy)]
struct Queue {
    mean_service: f64,
}

impl Queue {
    /// The long-run mean wait before service, ρ/(μ − λ).
    fn formula(self) -> f64 {
        self.mean_service / (1.0 / self.mean_service - 1.0)
    }

    /// The mean wait in one replication, by Lindley's recursion.
    fn simulate(self, replication: u64, antithetic: bool) -> Result<f64> {
        let sampler = |mean| {
            let times = Exponential::with_mean(mean)?;
            if antithetic {
                Sampler::antithetic(times)
            } else {
                Sampler::new(times, Method::Inversion)
            }
        };
        let (mut gap, mut service) = (sampler(1.0)?, sampler(self.mean_service)?);

        // With a substream each, customer k meets the same two uniforms in every scenario.
        let stream = Seed::new(SEED).stream(replication);
        let (mut arrivals, mut services) =
            (stream.substream("arrivals"), stream.substream("services"));

        let (mut wait, mut total) = (0.0, 0.0);
        for customer in 0..WARM_UP + CUSTOMERS {
            wait =
                f64::max(0.0, wait + service.sample(&mut services)? - gap.sample(&mut arrivals)?);
            if customer >= WARM_UP {
                total += wait;
            }
        }
        Ok(total / CUSTOMERS as f64)
    }
}

/// A mean with its 95% confidence interval.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// The value that theory gives.
    pub exact: f64,
    /// The mean of the observations.
    pub mean: f64,
    /// Half the width of the interval.
    pub margin: f64,
}

impl Estimate {
    fn of(exact: f64, count: u64, observe: impl Fn(u64) -> Result<f64>) -> Result<Self> {
        let observations = (0..count).map(observe).collect::<Result<Vec<f64>>>()?;
        let count = count as f64;
        let mean = observations.iter().sum::<f64>() / count;
        let squares: f64 = observations.iter().map(|x| (x - mean) * (x - mean)).sum();
        let error = (squares / (count - 1.0) / count).sqrt();
        Ok(Self { exact, mean, margin: StudentT::new(count - 1.0)?.quantile(0.975) * error })
    }

    /// How many times the work `plain` would need to be as precise as this.
    pub fn gain_over(self, plain: Self) -> f64 {
        (plain.margin / self.margin) * (plain.margin / self.margin)
    }
}

impl fmt::Display for Estimate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:.4} ± {:.4}", self.mean, self.margin)
    }
}

/// The mean wait, from independent replications and from as many runs in antithetic pairs.
pub fn mean_wait() -> Result<[Estimate; 2]> {
    let queue = Queue { mean_service: 0.8 };
    let pair = |run| Ok((queue.simulate(run, false)? + queue.simulate(run, true)?) / 2.0);
    Ok([
        Estimate::of(queue.formula(), REPLICATIONS, |run| queue.simulate(run, false))?,
        Estimate::of(queue.formula(), REPLICATIONS / 2, pair)?,
    ])
}

/// The wait that a faster server saves, from separate streams and from common random numbers.
pub fn saving() -> Result<[Estimate; 2]> {
    let (slow, fast) = (Queue { mean_service: 0.8 }, Queue { mean_service: 0.75 });
    let compare = |offset: u64| {
        let difference = |run| Ok(slow.simulate(run, false)? - fast.simulate(run + offset, false)?);
        Estimate::of(slow.formula() - fast.formula(), REPLICATIONS, difference)
    };
    Ok([compare(REPLICATIONS)?, compare(0)?])
}

fn report(title: &str, technique: &str, [plain, reduced]: [Estimate; 2]) {
    println!("{title}");
    println!("  M/M/1 formula          {:.4}", plain.exact);
    println!("  independent runs       {plain}");
    println!(
        "  {technique:<21}  {reduced}   variance {:.1} times smaller",
        reduced.gain_over(plain)
    );
}

/// Prints both experiments.
pub fn main() -> Result<()> {
    println!("{REPLICATIONS} runs of {CUSTOMERS} customers, with 95% confidence intervals\n");
    report("Mean wait, with service in 0.8 minutes", "antithetic pairs", mean_wait()?);
    report("Wait saved by service in 0.75 minutes", "common random numbers", saving()?);
    Ok(())
}
