//! Exact values from PARI/GP.

use serde_json::Value;

use crate::analysis;

/// Checks each figure that a line of the file holds, and gives the number of lines.
fn check(file: &str) -> usize {
    let lines = file.lines().filter(|line| !line.starts_with('#'));
    let cases: Vec<Value> = lines.map(|line| serde_json::from_str(line).unwrap()).collect();
    for case in &cases {
        let spec = case["generator"].as_str().unwrap();
        let list = |key: &str| case[key].as_array().cloned().unwrap_or_default();
        let seed = case["seed"].as_str().unwrap_or("1");
        let found = analysis(spec, seed, list("nu_squared").len().max(1) + 1);
        let found = serde_json::to_value(found).unwrap();
        for key in ["period", "tail"].into_iter().filter(|key| !case[key].is_null()) {
            assert_eq!(found[key], case[key], "{key} of {spec}");
        }
        for (row, expected) in list("nu_squared").iter().enumerate() {
            assert_eq!(found["spectral"][row]["nu_squared"], *expected, "{spec}, row {row}");
        }
        for (row, expected) in list("beyer").iter().enumerate() {
            let quotient = found["spectral"][row]["beyer_quotient"].as_f64().unwrap();
            let error = quotient / expected.as_f64().unwrap() - 1.0;
            assert!(error.abs() < 1e-12, "{spec}, row {row}: {quotient}, not {expected}");
        }
    }
    cases.len()
}

#[test]
fn classic_generators() {
    assert_eq!(check(include_str!("classic.jsonl")), 12);
}

#[test]
fn large_random_and_uneven_generators() {
    assert_eq!(check(include_str!("pari.jsonl")), 54);
}
