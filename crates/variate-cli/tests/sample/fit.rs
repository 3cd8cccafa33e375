use serde_json::Value;

use crate::{refusal, succeeds, variate};

const SERVICE_TIMES: &str =
    concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/data/service-times.csv");

fn mean_of(spec: &str) -> f64 {
    let described: Value =
        serde_json::from_slice(&succeeds(&mut variate("describe", spec, "--json"))).unwrap();
    described["mean"].as_f64().unwrap()
}

#[test]
fn the_last_line_is_a_spec_and_the_json_has_the_promised_fields() {
    let flags = "--column service --family gamma --family normal";
    let text = String::from_utf8(succeeds(&mut variate("fit", SERVICE_TIMES, flags))).unwrap();
    let found: Value =
        serde_json::from_slice(&succeeds(variate("fit", SERVICE_TIMES, flags).arg("--json")))
            .unwrap();
    let best = &found["fits"][0];
    assert_eq!(
        (&found["n"], &best["family"], &best["kind"]),
        (&200.into(), &"gamma".into(), &"continuous".into())
    );
    assert_eq!(text.lines().last(), best["spec"].as_str());
    assert_eq!(
        best["aic"].as_f64(),
        best["log_likelihood"].as_f64().map(|value| 4.0 - 2.0 * value)
    );
    // Both estimates of the mean are the sample's.
    let sample_mean = found["fits"][1]["parameters"]["mean"].as_f64().unwrap();
    assert!((mean_of(text.lines().last().unwrap()) - sample_mean).abs() < 1e-12);
}

#[test]
fn the_empirical_spec_leaves_out_what_the_flags_did() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("two modes.csv");
    std::fs::write(&path, format!("time\n-999\n{}", "1\n2\n101\n102\n".repeat(20))).unwrap();
    let output =
        succeeds(&mut variate("fit", path.to_str().unwrap(), "--missing -999 --bootstrap 19"));
    let text = String::from_utf8(output).unwrap();
    assert!((mean_of(text.lines().last().unwrap()) - 51.5).abs() < 1e-12, "{text}");

    std::fs::write(&path, "10\n10\n10\n").unwrap();
    assert!(refusal(&mut variate("fit", path.to_str().unwrap(), "")).contains("degenerate"));
}
