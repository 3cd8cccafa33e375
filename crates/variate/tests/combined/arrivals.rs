//! Poisson processes.

use variate::process::Arrivals;
use variate::spec::ModelSampler;
use variate::{Method, Seed};

use crate::{Hundredths, assert_close, assert_refused, draw, follows, model};

const DAY: &str = "arrivals(times=[0, 8, 17, 24], rates=[1, 10, 2])";

/// The expected count up to a time under [`DAY`].
fn expected(time: f64) -> f64 {
    let hour = time % 24.0;
    112.0 * (time / 24.0).floor()
        + hour.min(8.0)
        + 10.0 * (hour - 8.0).clamp(0.0, 9.0)
        + 2.0 * (hour - 17.0).max(0.0)
}

#[test]
fn gaps_in_the_expected_count_are_exponential() {
    for (spec, count) in
        [(DAY, expected as fn(f64) -> f64), ("arrivals(rate=2)", |time| 2.0 * time)]
    {
        for method in model(spec).methods() {
            let times = draw(&model(spec), method, 100_000);
            let gaps = times.windows(2).map(|pair| count(pair[1]) - count(pair[0])).collect();
            assert!(times.is_sorted() && follows(gaps, |x| -libm::expm1(-x)), "{spec} by {method}");
        }
    }
}

#[test]
fn inversion_matches_a_hand_calculation() {
    let closed_at_first = model("arrivals(times=[5, 6, 7], rates=[0, 1])");
    let (mut sampler, mut times) =
        (ModelSampler::new(&closed_at_first, Method::Inversion, false).unwrap(), [0.0; 2]);
    sampler.fill(&mut Hundredths(vec![50]), &mut times).unwrap();
    assert_close(times[0], 6.0 + std::f64::consts::LN_2, 1e-15, "first");
    assert_close(times[1], 7.0 + 2.0 * std::f64::consts::LN_2, 1e-15, "second");
}

#[test]
fn times_do_not_depend_on_splits_or_on_a_restart() {
    let day = Arrivals::with_table(&[0.0, 8.0, 17.0, 24.0], &[1.0, 10.0, 2.0]).unwrap();
    assert_eq!(
        (day.to_string().as_str(), day.rate_at(32.0), day.expected_count(60.0)),
        (DAY, 10.0, expected(60.0))
    );
    let (mut stream, mut times, mut clock) = (Seed::new(1).stream(0), vec![0.0; 3000], 0.0);
    for piece in times.chunks_mut(701) {
        let mut sampler = ModelSampler::new(&model(DAY), Method::Fast, false).unwrap();
        sampler.set_clock(clock).unwrap();
        sampler.fill(&mut stream, piece).unwrap();
        clock = sampler.clock();
        assert!(!sampler.is_seekable());
    }
    assert_eq!(stream.position(), 3000);
    assert_eq!(times, day.times(Seed::new(1).stream(0)).take(3000).collect::<Vec<_>>());
}

#[test]
fn impossible_tables_are_refused() {
    for (arguments, cause) in [
        ("rate=0", "rate = 0"),
        ("times=[0, 1], rates=[0]", "above 0 somewhere"),
        ("times=[0, 1], rates=[-1]", "rates = -1"),
        ("times=[0, 1, 1], rates=[1, 1]", "each later"),
        ("times=[0, 1], rates=[1, 1]", "one rate for each gap"),
        ("times=[], rates=[]", "two or more"),
    ] {
        assert_refused(&format!("arrivals({arguments})"), cause);
    }
}
