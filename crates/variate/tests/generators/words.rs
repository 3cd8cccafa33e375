//! Whole words from narrow or weak outputs.

use std::collections::HashSet;

use variate::Engine;

use crate::{open, outputs};

/// χ² over 1,024 cells has mean 1,023 and passes 1,300 once in 10⁸ tries.
fn fills_cells_evenly(cells: impl Iterator<Item = u64>) -> bool {
    let mut counts = [0.0; 1024];
    cells.take(51_200).for_each(|cell| counts[cell as usize] += 1.0);
    counts.iter().map(|count: &f64| (count - 50.0) * (count - 50.0) / 50.0).sum::<f64>() < 1300.0
}

#[test]
fn both_ends_of_a_word_are_uniform() {
    let specs = [
        "randu",
        "minstd",
        "drand48",
        "java",
        "php",
        "subtractive",
        "ranlux24_base",
        "wichmann_hill",
        "lcg(a=69069, c=1, m=2^32)",
        "lcg(a=6364136223846793005, m=2^64)",
    ];
    for spec in specs {
        let mut generator = open(spec, "12345");
        let mut words = std::iter::repeat_with(|| generator.next_word());
        assert!(fills_cells_evenly(words.by_ref().map(|word| word >> 54)), "{spec}");
        assert!(fills_cells_evenly(words.map(|word| word & 1023)), "{spec}");
    }
    let own_low_bits =
        outputs(&mut open("randu", "12345"), 51_200).into_iter().map(|z| z as u64 & 1023);
    assert!(!fills_cells_evenly(own_low_bits));
}

#[test]
fn decimal_digits_make_unbiased_words() {
    let mut source = open("default", "1");
    let digits: String =
        (0..20 * 51_200).map(|_| char::from(b'0' + (source.next_word() % 10) as u8)).collect();
    let mut table = open(&format!("table(text='{digits}', digits=1)"), "0");
    assert!(fills_cells_evenly(std::iter::repeat_with(|| table.next_word() >> 54)));
    assert!(table.status().is_ok());
}

#[test]
fn a_short_period_is_not_shortened_further() {
    for (spec, period) in [
        ("lcg(a=5, c=3, m=8)", 8),
        ("lcg(a=5, c=3, m=256)", 256),
        ("lcg(a=3, m=7)", 6),
        ("lcg(a=22, c=4, m=63)", 63),
    ] {
        let mut generator = open(spec, "1");
        let words: HashSet<u64> = (0..1000).map(|_| generator.next_word()).collect();
        assert_eq!(words.len(), period, "{spec}");
    }
}

#[test]
fn every_bit_of_a_raw_word_varies() {
    for spec in
        ["randu", "minstd", "php", "dotnet", "subtractive", "ranlux24", "drand48", "lecuyer88"]
    {
        let mut bytes = [0; 4 * 4000];
        open(spec, "12345").fill_raw(&mut bytes);
        for bit in 0..32 {
            let ones = bytes
                .as_chunks()
                .0
                .iter()
                .filter(|&&word| u32::from_le_bytes(word) >> bit & 1 == 1)
                .count();
            // Six standard deviations, or once in 5·10⁸ tries.
            assert!(ones.abs_diff(2000) < 190, "bit {bit} of {spec}");
        }
    }
}
