//! The values for a seed never change: each example and method has a recorded hash.
//!
//! `VARIATE_RECORD=1 cargo test --workspace --test contract fingerprint` adds those that are new.
//! It never replaces one, because a changed hash is a broken promise.

use std::fmt::Write;
use std::path::Path;

use variate::spec::ModelSampler;
use variate::{Method, Seed};

use crate::models;

fn hash(values: &[f64]) -> u64 {
    let bytes = values.iter().flat_map(|value| value.to_le_bytes());
    bytes.fold(0xcbf2_9ce4_8422_2325, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    })
}

#[test]
fn fingerprints_are_unchanged() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/contract/fingerprints");
    let mut problems = String::new();
    for (spec, model) in models() {
        let family = spec
            .split(|letter: char| !letter.is_alphabetic() && letter != '_')
            .find(|word| !word.is_empty());
        let path = folder.join(format!("{}.txt", family.unwrap()));
        let mut recorded = std::fs::read_to_string(&path).unwrap_or_default();
        for method in model.methods() {
            let rows = if method == Method::Fast { 100_000 } else { 2000 };
            let mut values = vec![0.0; rows * model.width()];
            let mut stream = Seed::new(42).stream(3).substream("fingerprint");
            ModelSampler::new(&model, method, false)
                .unwrap()
                .fill(&mut stream, &mut values)
                .unwrap();
            let (key, hash) = (format!(" {method} {spec}"), format!("{:016x}", hash(&values)));
            match recorded.lines().find_map(|line| line.strip_suffix(&key)) {
                Some(expected) if expected == hash => {}
                Some(_) => writeln!(problems, "changed:{key}").unwrap(),
                None if std::env::var_os("VARIATE_RECORD").is_some() => {
                    writeln!(recorded, "{hash}{key}").unwrap();
                    std::fs::write(&path, &recorded).unwrap();
                }
                None => writeln!(problems, "not recorded:{key}").unwrap(),
            }
        }
    }
    assert!(problems.is_empty(), "{problems}");
}
