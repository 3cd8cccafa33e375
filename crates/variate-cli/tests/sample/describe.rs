use serde_json::{Value, json};
use variate::distribution::families;

use crate::{refusal, succeeds, variate};

fn described(spec: &str, flags: &str) -> Value {
    serde_json::from_slice(&succeeds(variate("describe", spec, flags).arg("--json"))).unwrap()
}

/// The expected values are SciPy's.
#[test]
fn json_has_the_promised_fields() {
    let found = described("Normal(sd=1, mean=0)", "--at -3 --quantile 0.975");
    assert_eq!(
        (&found["spec"], &found["mean"], &found["variance"]),
        (&json!("normal(mean=0, sd=1)"), &json!(0.0), &json!(1.0))
    );
    let expected = [
        ("/points/0/x", -3.0),
        ("/points/0/density", 0.0044318484119380075),
        ("/points/0/cdf", 0.001349898031630093),
        ("/points/0/sf", 0.9986501019683699),
        ("/quantiles/0/p", 0.975),
        ("/quantiles/0/x", 1.959963984540054),
    ];
    for (path, value) in expected {
        assert!(
            (found.pointer(path).unwrap().as_f64().unwrap() / value - 1.0).abs() < 1e-13,
            "{path}"
        );
    }
    assert_eq!(described("cauchy(location=0, scale=1)", "").get("mean"), Some(&Value::Null));
    assert!(
        refusal(&mut variate("describe", "normal(mean=0, sd=1)", "--quantile 1.5"))
            .contains("from 0 to 1")
    );
}

#[test]
fn every_family_is_listed_describes_itself_and_samples() {
    let listing = String::from_utf8(succeeds(&mut variate("list", "distributions", ""))).unwrap();
    for family in families() {
        assert!(listing.contains(family.name()));
        let spec = family.examples()[0];
        let printed = described(spec, "")["spec"].as_str().unwrap().to_owned();
        let [first, second] =
            [spec, &printed].map(|spec| succeeds(&mut variate("sample", spec, "--seed 1")));
        assert!(!first.is_empty() && first == second, "{spec}");
    }
}
