//! Whatever its parameters, a constructor refuses clearly or gives a sound distribution.

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;
use variate::distribution::{
    Bernoulli, Binomial, Discrete, Empirical, Geometric, Histogram, Hypergeometric, Integers,
    NegativeBinomial, Poisson, Zipf,
};
use variate::{Distribution, ErrorKind, Method, Result};

use crate::draws;

fn real() -> impl Strategy<Value = f64> {
    let power = |exponent| libm::pow(10.0, exponent);
    let special = vec![0.0, -0.0, 1.0, -1.0, 0.5, 5e-324, 1e-17, 1e18, 1e300, -1e300, f64::MAX];
    prop_oneof![
        3 => select(special),
        1 => select(vec![f64::NAN, f64::INFINITY, f64::NEG_INFINITY]),
        3 => (-320.0..308.0).prop_map(power),
        6 => (-18.0..19.0).prop_map(power),
        2 => (-17.0..0.0).prop_map(move |exponent| 1.0 - power(exponent)),
    ]
}

fn count() -> impl Strategy<Value = u64> {
    prop_oneof![
        1 => select(vec![0, 1, 2, 1 << 53, i64::MAX as u64, u64::MAX]),
        3 => (any::<u64>(), 0..64u32).prop_map(|(bits, shift)| bits >> shift),
    ]
}

fn reals() -> impl Strategy<Value = Vec<f64>> {
    prop::collection::vec(real(), 0..5)
}

fn check(built: Result<impl Distribution>) {
    match built {
        Ok(distribution) => check_sound(&distribution),
        Err(error) if error.kind() == ErrorKind::Data => {
            assert!(error.to_string().contains("constant"))
        }
        Err(error) => assert!(error.to_string().contains("is not allowed: it must be"), "{error}"),
    }
}

fn check_sound(subject: &dyn Distribution) {
    let (low, high) = subject.support();
    let is_valid = |x: f64| x.is_finite() && low <= x && x <= high;
    assert!(!subject.mean().is_nan() && subject.variance() >= 0.0, "{subject}");
    assert!([0, u64::MAX].iter().all(|&word| is_valid(subject.map_word(word))), "{subject}");

    let ladder = [0.0, 1e-300, 1e-20, 0.1, 0.5, 0.9, 1.0 - 1e-15, 1.0];
    let (rising, falling) =
        (ladder.map(|p| subject.quantile(p)), ladder.map(|q| subject.upper_quantile(q)));
    assert!(
        rising.is_sorted() && falling.iter().rev().is_sorted(),
        "{subject}: {rising:?} {falling:?}"
    );
    for x in rising.into_iter().chain(falling) {
        assert!((subject.cdf(x) + subject.sf(x) - 1.0).abs() < 1e-9, "{subject} at {x}");
        assert!(subject.density(x) >= 0.0 && !subject.log_density(x).is_nan(), "{subject} at {x}");
    }

    for method in [Method::Fast, Method::TableFree, Method::Inversion] {
        let values = draws(subject, method, 400);
        assert!(values.iter().all(|&x| is_valid(x)), "{subject} by {method}");
        // By Hoeffding's bound a share is 0.17 out with a probability below 1e-10.
        for x in [rising[3], rising[4], rising[5]] {
            let share = values.iter().filter(|&&value| value <= x).count() as f64 / 400.0;
            let (least, most) = (subject.cdf(x.next_down()), subject.cdf(x.next_up()));
            assert!(least - 0.17 < share && share < most + 0.17, "{subject} by {method} at {x}");
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(20),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn integers(a in count(), b in count()) {
        check(Integers::new((a as i64).wrapping_neg(), b as i64));
    }

    #[test]
    fn one_parameter(x in real()) {
        check(Bernoulli::new(x));
        check(Geometric::new(x));
        check(Poisson::new(x));
    }

    #[test]
    fn binomial_and_zipf(n in count(), x in real()) {
        check(Binomial::new(n, x));
        check(Zipf::new(n, x));
    }

    #[test]
    fn negative_binomial(r in real(), p in real()) {
        check(NegativeBinomial::new(r, p));
    }

    #[test]
    fn hypergeometric(a in count(), b in count(), c in count()) {
        check(Hypergeometric::new(a.saturating_add(b), b, c));
        check(Hypergeometric::new(a.max(c), b.min(a), c));
    }

    #[test]
    fn weights(pairs in prop::collection::vec((real(), real()), 0..5), first in real()) {
        let (mut values, weights): (Vec<f64>, Vec<f64>) = pairs.into_iter().unzip();
        check(Discrete::new(&*values, &*weights));
        values.push(first);
        values.sort_by(f64::total_cmp);
        check(Histogram::new(values, weights));
    }

    #[test]
    fn empirical(values in reals(), bandwidth in real()) {
        check(Empirical::linear(&*values));
        check(Empirical::step(&*values));
        check(Empirical::kernel(&*values));
        check(Empirical::kernel_with_bandwidth(values, bandwidth));
    }
}
