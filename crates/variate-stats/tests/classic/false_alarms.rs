//! How often each overall verdict fails sound input. `--ignored --nocapture` prints the rates.

use variate::Seed;
use variate_stats::{Verdict, classic, nist};

use crate::uniforms;

/// Allows 3.8 standard errors above `rate`: a false alarm about once in 5,000 times.
fn assert_rate(name: &str, runs: u64, rate: f64, verdict: impl Fn(u64) -> Verdict) {
    let failed = (0..runs).filter(|&seed| verdict(seed) == Verdict::Fail).count();
    println!("{name}: {failed} of {runs} fail");
    let mean = runs as f64 * rate;
    assert!(failed as f64 <= mean + 3.8 * (mean * (1.0 - rate)).sqrt());
}

#[test]
fn the_classic_verdict_allows_for_the_number_of_statistics() {
    for n in [30, 100, 5000] {
        assert_rate(&format!("classic, {n} values"), 1000, 0.05, |seed| {
            classic::run(&uniforms(seed, n), &classic::Options::default()).unwrap().verdict
        });
    }
}

/// The standard's χ² approximations are light in the tail, so twice the nominal 1% is allowed.
#[test]
#[ignore = "long: tests 10⁹ bits"]
fn the_nist_verdict_allows_for_the_number_of_statistics() {
    assert_rate("nist, one sequence", 1000, 0.02, |seed| {
        let mut session = nist::Session::new(&nist::Options::default()).unwrap();
        session.push_engine(&mut Seed::new(seed).stream(0), 1_000_000).unwrap();
        session.finish().unwrap().verdict
    });
}
