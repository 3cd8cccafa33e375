//! `variate analyze`.

use assert_cmd::Command;
use serde_json::{Value, json};

/// The output of a run that ends with `status`: standard output for 0, and else standard error.
fn analyze(arguments: &[&str], status: i32) -> String {
    let mut command = Command::new(env!("CARGO_BIN_EXE_variate"));
    let run = command.arg("analyze").args(arguments).assert().code(status);
    let output = run.get_output();
    String::from_utf8(if status == 0 { &output.stdout } else { &output.stderr }.clone()).unwrap()
}

fn json(arguments: &[&str]) -> Value {
    serde_json::from_str(&analyze(&[arguments, &["--json"]].concat(), 0)).unwrap()
}

#[test]
fn a_newcomer_hears_of_randus_planes_first() {
    let report = analyze(&["randu"], 0).split_whitespace().collect::<Vec<_>>().join(" ");
    assert!(report.contains("Findings - It fails the spectral test in 3 dimensions"), "{report}");
    assert!(report.contains("lie on just 15 parallel planes"), "{report}");
    assert!(report.contains("9 U(n) - 6 U(n+1) + U(n+2) is always a whole number"), "{report}");
}

#[test]
fn json_has_the_promised_fields() {
    let found = json(&["randu"]);
    assert_eq!([&found["seed"], &found["period"], &found["tail"]], ["1", "536870912", "0"]);
    assert_eq!(found["spectral"].as_array().unwrap().len(), 7);
    let triples = &found["spectral"][1];
    assert_eq!(triples["dimension"], 3);
    assert_eq!([&triples["nu_squared"], &triples["planes"]], ["118", "15"]);
    assert_eq!(triples["normal"], json!(["9", "-6", "1"]));
    let (distance, merit) =
        (triples["distance"].as_f64().unwrap(), triples["merit"].as_f64().unwrap());
    assert!((distance * 118f64.sqrt() - 1.0).abs() < 1e-14);
    assert!((merit * distance * 2f64.powf(1.0 / 6.0) * 1024.0 - 1.0).abs() < 1e-14);
}

#[test]
fn the_seed_and_the_dimensions_are_honoured() {
    let found = json(&["lcg(a=6, c=1, m=20)", "--seed", "0", "--dimensions", "24"]);
    assert_eq!([&found["period"], &found["tail"]], ["5", "2"]);
    assert_eq!(found["spectral"][22]["dimension"], 24);
}

#[test]
fn what_is_not_known_is_null_and_explained() {
    let found = json(&["knuth_b"]);
    assert_eq!((&found["period"], &found["spectral"]), (&Value::Null, &json!([])));
    assert_eq!(found["period_multiple_of"], "2147483646");
    assert!(found["unknown"][0].as_str().unwrap().starts_with("The exact period is not known"));
}

#[test]
fn bad_arguments_name_their_cause() {
    assert!(analyze(&["randu", "--dimensions", "25"], 2).contains("from 2 to 24"));
    assert!(analyze(&["randu", "--dimensions", "1"], 2).contains("from 2 to 24"));
    assert!(analyze(&["randu", "--effort", "-1"], 2).contains("effort = -1"));
    assert!(analyze(&["rando"], 2).contains("randu"));
}
