//! Saving and restoring.

use variate::engine::Generator;
use variate::{Engine, ErrorKind};

use crate::{every_generator, open, outputs};

const STORED: &str = include_str!("checkpoints.txt");

#[test]
fn a_restored_generator_continues_exactly() {
    for mut generator in every_generator() {
        for lead in [0, 1, 22, 601] {
            outputs(&mut generator, lead);
            let text = generator.checkpoint().unwrap();
            let mut restored = Generator::restore(&text).unwrap();
            assert_eq!(restored.checkpoint().unwrap(), text);
            assert_eq!(
                outputs(&mut restored, 700),
                outputs(&mut generator.clone(), 700),
                "{generator:?}"
            );
        }
    }
}

#[test]
fn a_table_keeps_its_values_and_its_place() {
    let mut table = open("table(text='10 09 73', digits=2)", "0");
    table.next_output();
    let mut restored = Generator::restore(&table.checkpoint().unwrap()).unwrap();
    assert_eq!(outputs(&mut restored, 2), [9, 73]);
    restored.next_output();
    assert!(Generator::restore(&restored.checkpoint().unwrap()).unwrap().status().is_err());
}

/// A checkpoint that an earlier release wrote must go on as a fresh generator does.
#[test]
fn stored_checkpoints_still_open() {
    for line in STORED.lines().filter(|line| !line.starts_with('#')) {
        let mut restored = Generator::restore(line).unwrap();
        let mut fresh = open(&restored.spec().to_string(), restored.seed_text());
        assert_eq!(outputs(&mut restored, 700), outputs(&mut fresh, 705)[5..], "{restored:?}");
    }
}

#[test]
fn damage_and_later_versions_are_refused() {
    let text = open("minstd", "42").checkpoint().unwrap();
    let cut = (0..text.len()).map(|length| text[..length].to_owned());
    for damaged in
        cut.chain([text.replace("state=2a", "state=2b"), text.replace("minstd", "randu")])
    {
        assert_eq!(
            Generator::restore(&damaged).unwrap_err().kind(),
            ErrorKind::Checkpoint,
            "{damaged}"
        );
    }
    let later = Generator::restore(&text.replace("/1 ", "/2 ")).unwrap_err();
    assert!(later.to_string().contains("upgrade"), "{later}");
}
