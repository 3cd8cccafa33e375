//! Functions and samples against closed forms.

use serde_json::Value;
use variate::Method;
use variate::distribution::{Correlated, Kind};

use crate::{assert_close, draw, follows, parse};

fn rows(section: &str) -> Vec<Value> {
    let known: Value = serde_json::from_str(include_str!("known.json")).unwrap();
    known[section].as_array().unwrap().clone()
}

fn numbers<const N: usize>(row: &Value) -> [f64; N] {
    std::array::from_fn(|index| row[index].as_f64().unwrap())
}

#[test]
fn tails_quantiles_moments_and_samples_match() {
    for case in rows("cases") {
        let spec = case["spec"].as_str().unwrap();
        let distribution = parse(spec);
        for [x, cdf, sf] in case["points"].as_array().unwrap().iter().map(numbers) {
            let at = format!("{spec} at {x}");
            assert_close(distribution.cdf(x), cdf, 1e-11, &at);
            assert_close(distribution.sf(x), sf, 1e-11, &at);
            if distribution.kind() == Kind::Continuous {
                let found = if cdf < sf {
                    distribution.quantile(cdf)
                } else {
                    distribution.upper_quantile(sf)
                };
                assert!(
                    (found - x).abs() < 1e-9 * x.abs() + if x == 0.0 { 1e-13 } else { 0.0 },
                    "{at}: {found}"
                );
                assert!((distribution.cdf(distribution.invert(cdf)) - cdf).abs() < 1e-10, "{at}");
            }
        }
        if !case["moments"].is_null() {
            let [mean, variance] = numbers(&case["moments"]);
            assert_close(distribution.mean(), mean, 1e-11, spec);
            assert_close(distribution.variance(), variance, 1e-9, spec);
        }
        for method in Method::available(&distribution) {
            let values = draw(&distribution.clone().into(), method, 20_000);
            assert!(follows(values, |x| distribution.cdf(x)), "{spec} by {method}");
        }
    }
}

#[test]
fn norta_finds_the_correlation_of_the_normals() {
    for row in rows("correlations") {
        let marginals = row[0]
            .as_str()
            .unwrap()
            .split_inclusive(')')
            .map(|spec| parse(spec.trim_start_matches(',')));
        let (expected, target) = (row[1].as_f64().unwrap(), row[2].as_f64().unwrap());
        let pair = Correlated::new(marginals, &[[1.0, target], [target, 1.0]]).unwrap();
        assert_close(pair.normal_correlation()[0][1], expected, 1e-8, &row.to_string());
    }
}
