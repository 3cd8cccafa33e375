//! Every kind of input gives the same numbers, and a mistake in the input is named.

use std::io::Read;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use variate::{Engine, Seed};
use variate_stats::battery::{self, Battery, Format, Input, Interleaved, Options};
use variate_stats::{Outcome, Verdict};

use crate::{MB, Own, options, quick, sound};

fn words(count: usize) -> Vec<u64> {
    std::iter::repeat_with(sound(30)).take(count).collect()
}

fn bytes(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    words.into_iter().flat_map(u64::to_le_bytes).collect()
}

/// Runs `quick` but for its costliest test, which has no bearing on how input is read.
fn run(input: Input) -> variate::Result<Outcome> {
    let mut options = options(Battery::Quick, 256 * MB);
    let tests = battery::tests().filter(|test| test.battery == Battery::Quick);
    options.only = tests.map(|test| test.name.into()).filter(|name| name != "lattice").collect();
    battery::run(input, &options)
}

/// A pipe that delivers three bytes at a time.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> std::io::Result<usize> {
        let size = out.len().min(3);
        self.0.read(&mut out[..size])
    }
}

#[test]
fn slices_pipes_and_characters_agree() {
    let wide = words(10_000);
    let raw = bytes(wide.clone());
    assert_eq!(run(Input::words64(&wide)), run(Input::reader(Trickle(&raw), Format::U64)));

    let narrow: Vec<u32> = raw.as_chunks().0.iter().map(|&word| u32::from_le_bytes(word)).collect();
    let text: String = narrow.iter().map(|word| format!("{word:032b}\r\n")).collect();
    let expected = run(Input::words32(&narrow)).unwrap().results;
    assert_eq!(run(Input::reader(&raw[..], Format::U32)).unwrap().results, expected);
    assert_eq!(run(Input::bytes(&raw)).unwrap().results, expected);
    assert_eq!(run(Input::reader(text.as_bytes(), Format::Bits)).unwrap().results, expected);
}

#[test]
fn an_engine_agrees_with_a_file_of_its_output() {
    let of_engine = quick(&mut Seed::new(30).stream(0), 80_000);
    let of_words = battery::run(Input::words64(&words(20_000)), &options(Battery::Quick, 80_000));
    assert_eq!(of_engine, of_words.unwrap());
}

#[test]
fn sound_digits_and_rounded_numbers_pass() {
    let words = words(300_000);
    let digits: String = words.iter().map(|word| format!("{:09} ", word % 1_000_000_000)).collect();
    assert_eq!(
        run(Input::reader(digits.as_bytes(), Format::Digits)).unwrap().verdict,
        Verdict::Pass
    );

    let roundings: [fn(f64) -> f64; 6] = [
        |u| u,
        |u| f64::from(u as f32),
        |u| (u * 32768.0).floor() / 32768.0,
        |u| format!("{u:.4}").parse().unwrap(),
        |u| format!("{u:.8}").parse().unwrap(),
        |u| format!("{u:.5e}").parse().unwrap(),
    ];
    for (index, rounding) in roundings.into_iter().enumerate() {
        let values: Vec<f64> =
            words.iter().map(|&word| rounding(word as f64 / 2f64.powi(64))).collect();
        let outcome = run(Input::uniforms(&values)).unwrap();
        assert_eq!(outcome.verdict, Verdict::Pass, "rounding {index}: {}", outcome.summary);
    }
}

#[test]
fn a_short_input_lists_what_it_lacks() {
    let outcome = run(Input::words64(&words(300))).unwrap();
    assert_eq!(outcome.verdict, Verdict::Pass);
    let lacking = outcome.not_run.iter().find(|test| test.test == "birthday_spacings").unwrap();
    assert_eq!(lacking.reason, "needs 262144 values (2.1 MB)");
    assert!(outcome.warnings[0].starts_with("Only 2400 bytes were tested"));

    for count in [0, 63] {
        let error = run(Input::words64(&words(count))).unwrap_err().to_string();
        assert!(error.contains("64 values (512 bytes)"), "{error}");
    }
}

#[test]
fn words_that_are_too_wide_are_named() {
    let changed = |change: fn(u64) -> u64| bytes(words(1000).into_iter().map(change));
    for (raw, format, cause) in [
        (changed(|word| word >> 32), Format::U64, "32-bit values in 64-bit words"),
        (changed(|word| word >> 32), Format::U32, "32-bit values in 64-bit words"),
        (changed(|word| word as i32 as u64), Format::U64, "signed 32-bit values"),
        (changed(|word| word << 32), Format::U64, "upper halves"),
        (changed(|word| word & 0x7fff_ffff_7fff_ffff), Format::U32, "31-bit values"),
        (changed(|word| (word as f64 / 2f64.powi(64)).to_bits()), Format::U64, "floating-point"),
    ] {
        let summary = run(Input::reader(&raw[..], format)).unwrap().summary;
        assert!(summary.contains(cause), "{summary}");
    }
    let narrow = changed(|word| word >> 32);
    let outcome = run(Input::reader(&narrow[..], Format::U64).with_bits(32)).unwrap();
    assert_eq!(outcome.verdict, Verdict::Pass);
}

#[test]
fn the_wrong_format_is_named() {
    let text = "0.25\n0.731\n".repeat(100);
    for (input, format, cause) in [
        (text.as_bytes(), Format::U32, "is text"),
        (text.as_bytes(), Format::Digits, "byte 2 is `.`"),
        (b"0101 012", Format::Bits, "byte 8 is `2`"),
    ] {
        let error = run(Input::reader(input, format)).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
    let error = run(Input::uniforms(&[0.5, f64::NAN])).unwrap_err().to_string();
    assert!(error.contains("value 2 is NaN"), "{error}");
}

#[test]
fn an_engine_that_runs_out_is_tested_on_what_it_gave() {
    struct Finite(std::vec::IntoIter<u64>, bool);
    impl Engine for Finite {
        fn next_output(&mut self) -> u128 {
            self.1 = self.0.len() == 0;
            self.0.next().unwrap_or(0).into()
        }
        fn max_output(&self) -> u128 {
            u64::MAX.into()
        }
        fn status(&self) -> variate::Result<()> {
            if self.1 {
                Err(variate::Error::new(variate::ErrorKind::Sampling, "empty"))
            } else {
                Ok(())
            }
        }
    }
    let outcome = run(Input::engine(&mut Finite(words(300).into_iter(), false))).unwrap();
    assert_eq!(outcome.results, run(Input::words64(&words(300))).unwrap().results);
    assert!(outcome.warnings.iter().any(|warning| warning.contains("stopped early: empty")));
}

#[test]
fn no_more_is_read_than_the_limit() {
    let raw = bytes(words(10_000));
    let mut rest = &raw[..];
    let mut options = options(Battery::Quick, 4000);
    options.only = vec!["cycle".into()];
    battery::run(Input::reader(&mut rest, Format::U32), &options).unwrap();
    assert_eq!(rest.len(), raw.len() - 4000);
    assert_eq!(Options::new(Battery::Quick).size_limit(), Some(256 * MB));
}

#[test]
fn classic_and_nist_read_the_same_inputs() {
    let raw = bytes(words(2000));
    let direct = variate_stats::nist::run(&raw, &Default::default());
    assert_eq!(battery::run(Input::bytes(&raw), &Options::new(Battery::Nist)), direct);

    let (mut values, mut options) = (vec![0.0; 500], Options::new(Battery::Classic));
    Seed::new(1).stream(0).fill_uniforms(&mut values);
    options.max_values = Some(500);
    let direct = variate_stats::classic::run(&values, &Default::default());
    assert_eq!(battery::run(Input::engine(&mut Seed::new(1).stream(0)), &options), direct);
    assert_eq!(battery::run(Input::uniforms(&values), &options), direct);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 40, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn degenerate_input_of_any_length_gets_a_verdict(
        pattern in prop::collection::vec(prop_oneof![Just(0), Just(u64::MAX), any::<u64>()], 1..5),
        count in 256u64..6000,
        bits in 1u32..=64,
    ) {
        let mut values = pattern.into_iter().cycle();
        let outcome = quick(&mut Own::new(bits, move || values.next().unwrap()), 8 * count + 8192);
        prop_assert_eq!(outcome.verdict, Verdict::Fail);
        for result in outcome.results {
            prop_assert!(result.statistic.is_finite() && (0.0..=1.0).contains(&result.p_value));
        }
    }

    #[test]
    fn interleaved_fills_equal_single_draws(ways in 1u64..9, sizes in prop::collection::vec(0usize..30, 4)) {
        let mut filling = Interleaved::new((0..ways).map(|number| Seed::new(1).stream(number))).unwrap();
        let mut single = filling.clone();
        for size in sizes {
            let mut words = vec![0; size];
            filling.fill_fractions(&mut words);
            prop_assert!(words.into_iter().all(|word| word == single.next_fraction()));
        }
    }
}
