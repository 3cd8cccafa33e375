use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use variate::spec::parse;
use variate::{Result, Seed};
use variate_stats::goodness::{self, Options};
use variate_stats::{Outcome, Verdict};

use crate::{assert_calibrated, assert_well_formed, reason, result};

fn draw(spec: &str, seed: u64, n: usize) -> Vec<f64> {
    Seed::new(seed).stream(0).samples(parse(spec).unwrap()).take(n).collect()
}

fn check(values: &[f64], spec: &str) -> Result<Outcome> {
    goodness::run(values, &parse(spec).unwrap(), &Options::default())
}

fn warns(outcome: &Outcome, word: &str) -> bool {
    outcome.warnings.iter().any(|warning| warning.contains(word))
}

#[test]
fn true_distributions_give_uniform_p_values_and_few_warnings() {
    let skewed = "discrete(values=[1,2,3,4,5,6,7.5], weights=[1,2,30,20,10,5,0.1])";
    for (spec, n) in [
        ("gamma(shape=0.5, scale=3)", 150),
        ("normal(mean=0, sd=1)", 7),
        (skewed, 400),
        ("poisson(mean=3.1)", 300),
        ("zipf(n=1000000, s=1.2)", 500),
    ] {
        let outcomes: Vec<Outcome> =
            (0..500).map(|seed| check(&draw(spec, seed, n), spec).unwrap()).collect();
        assert_calibrated(&outcomes);
        // At the stated 1%, more than 16 of 500 has a chance below 10⁻⁴.
        assert!(outcomes.iter().filter(|outcome| warns(outcome, "autocorrelated")).count() <= 16);
    }
}

#[test]
fn every_test_rejects_a_wrong_mean() {
    let outcome = check(&draw("exponential(mean=1.3)", 1, 3000), "exponential(mean=1)").unwrap();
    assert_eq!(outcome.results.len(), 4);
    assert!(outcome.results.iter().all(|result| result.verdict == Verdict::Fail), "{outcome}");
    assert!(
        result(&outcome, "cramer_von_mises").explanation.as_ref().unwrap().contains("too large")
    );
}

#[test]
fn cells_follow_the_rules_of_thumb() {
    let spec = "normal(mean=0, sd=1)";
    for (n, fitted, df) in [(10, 0, 1), (54, 0, 9), (500, 0, 99), (500, 2, 97), (40_000, 0, 199)] {
        let mut options = Options::default();
        options.fitted_parameters = fitted;
        let outcome = goodness::run(&draw(spec, 1, n), &parse(spec).unwrap(), &options).unwrap();
        assert_eq!(result(&outcome, "chi_square").degrees_of_freedom, Some(df.into()));
        assert_eq!(outcome.results.len(), if fitted > 0 { 1 } else { 4 });
    }
}

#[test]
fn a_die_gets_a_cell_for_each_face_and_only_chi_square() {
    let counts = [5, 8, 9, 8, 10, 21];
    let rolls: Vec<f64> = (1..).zip(counts).flat_map(|(face, n)| vec![face.into(); n]).collect();
    let outcome = check(&rolls, "integers(min=1, max=6)").unwrap();
    // Each face expects 61/6, which is not rounded: 775·6/61 − 61.
    assert!((outcome.results[0].statistic - 929.0 / 61.0).abs() < 1e-12);
    assert_eq!((outcome.results.len(), outcome.results[0].degrees_of_freedom), (1, Some(5.0)));
    assert!(outcome.summary.contains("the count from 6 up is 21"), "{outcome}");
    assert!(reason(&outcome, "kolmogorov_smirnov").contains("continuous"));
    assert!(warns(&outcome, "sorted") && !warns(&outcome, "tied"));
}

#[test]
fn a_rare_value_gets_its_cell_on_either_side() {
    for weights in ["[1,999]", "[999,1]"] {
        let spec = format!("discrete(values=[0,1], weights={weights})");
        let outcome = check(&draw(&spec, 1, 5000), &spec).unwrap();
        assert_eq!(outcome.results[0].degrees_of_freedom, Some(1.0));
        let error = check(&draw(&spec, 1, 4999), &spec).unwrap_err();
        assert!(error.to_string().contains("needs at least 5000 values"), "{error}");
    }
}

#[test]
fn one_impossible_value_fails() {
    for (spec, stray) in [("exponential(mean=1)", -0.5), ("integers(min=1, max=6)", 2.5)] {
        let mut values = draw(spec, 2, 5000);
        values[17] = stray;
        let outcome = check(&values, spec).unwrap();
        assert_eq!((outcome.verdict, outcome.results[0].test), (Verdict::Fail, "support"));
        assert_well_formed(&outcome);
    }
}

#[test]
fn anderson_darling_copes_with_end_points_and_outliers() {
    let mut values = draw("uniform(min=0, max=1)", 3, 50);
    (values[0], values[1]) = (0.0, 1.0);
    let outcome = check(&values, "uniform(min=0, max=1)").unwrap();
    assert!(result(&outcome, "anderson_darling").statistic < 10.0);

    // −1 − ln Φ(12) − ln Φ(−12), where 1 − Φ(12) rounds to 0.
    let outcome = check(&[12.0], "normal(mean=0, sd=1)").unwrap();
    let found = result(&outcome, "anderson_darling");
    assert!((found.statistic - 74.410_673_001_568_8).abs() < 1e-9);
    assert!((found.p_value / (2.0 * 1.776_482_112_077_7e-33) - 1.0).abs() < 1e-9);
}

#[test]
fn rounded_and_dependent_data_draw_warnings() {
    let spec = "normal(mean=0, sd=1)";
    let values = draw(spec, 4, 400);
    let rounded: Vec<f64> = values.iter().map(|x| x.round()).collect();
    let smoothed: Vec<f64> = values.windows(2).map(|x| (x[0] + x[1]) / 2_f64.sqrt()).collect();
    assert!(warns(&check(&rounded, spec).unwrap(), "heavily tied"));
    assert!(warns(&check(&smoothed, spec).unwrap(), "autocorrelated"));
    assert!(warns(&check(&[10.0; 3], spec).unwrap(), "degenerate"));
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let message = |values: &[f64], spec| check(values, spec).unwrap_err().to_string();
    assert_eq!(message(&[], "exponential(mean=1)"), "there are no values to test");
    assert!(message(&[1.0, f64::NAN], "exponential(mean=1)").starts_with("value 2 is NaN"));
    assert!(message(&[3.0; 50], "constant(value=3)").contains("degenerate"));
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default()
    })]

    #[test]
    fn any_finite_data_get_a_verdict(
        values in prop::collection::vec(
            prop_oneof![prop::num::f64::NORMAL, -3.0..3.0, Just(0.0), Just(f64::MAX)], 12..60),
        spec in prop::sample::select(&[
            "normal(mean=0, sd=1)", "normal(mean=1e15, sd=0.1)", "beta(alpha=1e-5, beta=1e-5)",
            "gamma(shape=1e-3, scale=1)", "uniform(min=-1e308, max=1e308)", "integers(min=0, max=1)",
            "pareto(shape=0.04, scale=1)", "integers(min=0, max=1e18)",
        ]),
    ) {
        assert_well_formed(&check(&values, spec).unwrap());
    }
}
