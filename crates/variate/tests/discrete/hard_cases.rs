//! Inputs on which established libraries hang, crash or go wrong.

use variate::Method;

use crate::frequencies::follow;
use crate::{are_even, counts_fit, draws, integers, parse, refusal};

const ONE_WORD: [Method; 3] = [Method::Fast, Method::TableFree, Method::Inversion];

#[test]
fn refusals_name_the_parameter_its_value_and_the_range() {
    let cases = [
        ("poisson(mean=1e306)", "mean = 1e306", "from 0 to 1e18"),
        ("poisson(mean=nan)", "mean = NaN", "from 0 to 1e18"),
        ("geometric(p=1e-20)", "p = 1e-20", "from 1e-17 to 1"),
        ("bernoulli(p=inf)", "p = inf", "from 0 to 1"),
        ("binomial(n=2.5, p=0.5)", "n = 2.5", "a whole number from 0 to 2^63-1"),
        ("binomial(n=1e19, p=0.5)", "n = 10000000000000000000", "from 0 to 2^63-1"),
        ("negative_binomial(r=1e18, p=0.2)", "r = 1e18", "at most 2.5e17"),
        ("hypergeometric(population=5, successes=6, draws=1)", "successes = 6", "population = 5"),
        ("zipf(n=0, s=1)", "n = 0", "from 1 to"),
        ("zipf(n=5, s=-1)", "s = -1", "at least 0"),
        ("integers(min=2, max=1)", "max = 1", "at least min = 2"),
        ("discrete(values=[1,2], weights=[0,0])", "weights = [0", "a number above 0"),
        ("discrete(values=[1,2], weights=[1,-1])", "weights = -1 (item 2)", "at least 0"),
        ("discrete(values=[1,2], weights=[1])", "weights = a list of 1", "which has 2"),
        ("discrete(values=[], weights=[])", "values = []", "at least one"),
        ("histogram(edges=[0,2,2], counts=[1,1])", "edges = […, 2, 2, …]", "increasing"),
        ("histogram(edges=[0,1], counts=[1,1])", "counts = a list of 2", "one shorter"),
        ("empirical(values=[1,inf])", "values = inf (item 2)", "to 1e300"),
        ("empirical(values=[1,2], kind=kernel, bandwidth=0)", "bandwidth = 0", "from 1e-300"),
        ("empirical(values=[1,2], bandwidth=1)", "bandwidth = 1", "kind=kernel"),
        ("empirical(values=[1,2], kind=stpe)", "unknown kind `stpe`", "step"),
        ("empirical(values=[2,2], kind=kernel)", "constant data", "bandwidth"),
    ];
    for (spec, start, part) in cases {
        let message = refusal(spec);
        assert!(message.starts_with(start) && message.contains(part), "{spec}: {message}");
    }
}

#[test]
fn certain_values_are_always_drawn() {
    let cases = [
        ("binomial(n=2147483648, p=1e-300)", 0),
        ("binomial(n=2^63-1, p=1)", i64::MAX),
        ("binomial(n=0, p=0.5)", 0),
        ("poisson(mean=0)", 0),
        ("geometric(p=1)", 0),
        ("negative_binomial(r=2, p=1)", 0),
        ("hypergeometric(population=0, successes=0, draws=0)", 0),
        ("hypergeometric(population=9, successes=4, draws=9)", 4),
        ("zipf(n=1000000, s=10000)", 1),
        ("zipf(n=1, s=2)", 1),
        ("integers(min=-2^63, max=-2^63)", i64::MIN),
        ("discrete(values=[1,2,3], weights=[0,5e-324,0])", 2),
    ];
    for (spec, value) in cases {
        for method in Method::available(&parse(spec)) {
            assert_eq!(integers(&parse(spec), method, 500), [value; 500], "{spec} by {method}");
        }
    }
}

/// Six standard errors, with a kurtosis of at most 9: a false alarm in 1e7 seeds.
#[test]
fn huge_parameters_keep_their_mean_and_variance() {
    let cases = [
        ("geometric(p=5e-17)", 2e16, 4e32),
        ("poisson(mean=1e14)", 1e14, 1e14),
        ("poisson(mean=1e15)", 1e15, 1e15),
        ("binomial(n=6e16, p=6e-17)", 3.6, 3.6),
        ("hypergeometric(population=5e15, successes=5e14, draws=5e13)", 5e12, 4.455e12),
    ];
    for (spec, mean, variance) in cases {
        for method in ONE_WORD {
            let (values, count) = (draws(&parse(spec), method, 100_000), 1e5f64);
            let scores = || values.iter().map(|x| (x - mean) / f64::sqrt(variance));
            let (first, second) = (scores().sum::<f64>(), scores().map(|z| z * z).sum::<f64>());
            assert!(first.abs() < 6.0 * count.sqrt(), "{spec} by {method}");
            assert!((second - count).abs() < 6.0 * (8.0 * count).sqrt(), "{spec} by {method}");
        }
    }
}

#[test]
fn low_bits_stay_random_past_what_a_double_holds() {
    let specs = [
        "integers(min=-2^63, max=2^63-1)",
        "integers(min=-2^63, max=2^62-1)",
        "geometric(p=5e-17)",
        "poisson(mean=1e18)",
        "binomial(n=9e18, p=0.7)",
        "zipf(n=9e18, s=0.3)",
    ];
    for spec in specs {
        let values = integers(&parse(spec), Method::Fast, 100_000);
        assert!(are_even(96, values.iter().map(|x| x.rem_euclid(96) as usize)), "{spec}");
    }
}

#[test]
fn integers_cover_wide_ranges_evenly() {
    for method in ONE_WORD {
        for (spec, cells) in [("max=2^63-1", 64), ("max=2^62-1", 48)] {
            let values = integers(&parse(&format!("integers(min=-2^63, {spec})")), method, 100_000);
            assert!(are_even(cells, values.iter().map(|x| (x.abs_diff(i64::MIN) >> 58) as usize)));
        }
    }
    let top = integers(&parse("integers(min=2^63-3, max=2^63-1)"), Method::Inversion, 3000);
    assert!(are_even(3, top.iter().map(|x| (i64::MAX - x) as usize)));
}

#[test]
fn weights_of_any_size_give_the_right_frequencies() {
    let halves = parse("discrete(values=[0,1], weights=[1e308,1e308])");
    assert_eq!((halves.cdf(0.0), halves.mean()), (0.5, 0.5));
    for method in Method::available(&halves) {
        assert!(are_even(2, integers(&halves, method, 10_000).iter().map(|&x| x as usize)));
    }

    let mut weights: Vec<f64> = (1..=1000).map(|i| if i <= 50 { 1e8 } else { i.into() }).collect();
    weights[500] = 0.0;
    let (sum, values) = (weights.iter().sum::<f64>(), Vec::from_iter((0..1000).map(f64::from)));
    let skewed = variate::distribution::Discrete::new(values, weights).unwrap();
    for method in ONE_WORD {
        let mut seen = [0; 51];
        for x in integers(&skewed, method, 2_000_000) {
            assert_ne!(x, 500);
            seen[x.min(50) as usize] += 1;
        }
        assert!(
            counts_fit(&seen, [1e8 / sum; 50].into_iter().chain([1.0 - 5e9 / sum])),
            "{method}"
        );
    }
}

#[test]
fn zipf_next_to_the_harmonic_series_is_right() {
    let zipf = parse("zipf(n=1000000, s=1.0000000000001)");
    for method in ONE_WORD {
        assert!(follow(&draws(&zipf, method, 200_000), &zipf), "{method}");
    }
}

#[test]
fn quantiles_at_steps_and_gaps() {
    assert_eq!(parse("binomial(n=2, p=0.05)").quantile(0.5), 0.0);
    assert_eq!(parse("histogram(edges=[0,1,1001], counts=[1,1])").quantile(0.5), 1.0);
    let gap = parse("histogram(edges=[0,1,2,3], counts=[1,0,1])");
    assert_eq!((gap.quantile(0.5), gap.upper_quantile(0.5), gap.quantile(0.75)), (1.0, 1.0, 2.5));
    // ln(1e-300)/ln(1 − p), which is past the range of an i64.
    let far = parse("geometric(p=1e-17)").upper_quantile(1e-300);
    assert!((far / 6.907755278982137e19 - 1.0).abs() < 1e-12);
}
