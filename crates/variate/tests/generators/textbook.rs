//! The worked examples of simulation courses, and recurrences checked against their definitions.

use variate::{Engine, ErrorKind};

use crate::{open, outputs};

#[test]
fn midsquare_reaches_zero_after_56_steps() {
    let values = outputs(&mut open("midsquare(digits=4)", "1234"), 100);
    assert_eq!(values.iter().position(|&value| value == 0), Some(55));
}

#[test]
fn uniforms_are_z_over_m() {
    assert_eq!(open("lcg(a=22, c=4, m=63)", "19").next_uniform(), 44.0 / 63.0);
    assert_eq!(open("tausworthe(r=3, q=4, bits=4)", "0b1101").next_uniform(), 13.0 / 16.0);
    assert_eq!(open("subtractive", "292929").next_uniform(), 0.467478574);
    assert!(open("lcg(a=1, c=2^128-1, m=2^128)", "0").next_uniform() < 1.0);
}

#[test]
fn the_two_lcgs_are_subtracted_or_added() {
    let (mut difference, mut sum) =
        (open("lecuyer88", "12345,67890"), open("lecuyer88_sum", "12345,67890"));
    let (mut x, mut y) = (12345i128, 67890i128);
    for _ in 0..1000 {
        (x, y) = (40014 * x % 2147483563, 40692 * y % 2147483399);
        assert_eq!(
            difference.next_output() as i128,
            if x > y { x - y } else { x - y + 2147483562 }
        );
        assert_eq!(sum.next_output() as i128, (x + y) % 2147483563);
    }
}

#[test]
fn wichmann_hill_is_one_lcg() {
    // Zeisel (1986).
    let values = outputs(&mut open("wichmann_hill", "1,2,3"), 100);
    assert!(values.windows(2).all(|pair| pair[1] == pair[0] * 16555425264690 % 27817185604309));
}

#[test]
fn lagged_generators_obey_their_recurrences() {
    type Join = fn(u128, u128) -> u128;
    let cases: [(&str, usize, usize, Join); 5] = [
        ("lagged_fibonacci(r=24, q=55, m=2^64)", 24, 55, |old, new| (old + new) % (1 << 64)),
        ("lagged_fibonacci(r=5, q=17, m=1001, op=subtract)", 5, 17, |old, new| {
            (old + 1001 - new) % 1001
        }),
        ("lagged_fibonacci(r=5, q=17, m=2^32, op=multiply)", 5, 17, |old, new| {
            old * new % (1 << 32)
        }),
        ("gfsr521", 32, 521, |old, new| old ^ new),
        ("r521", 168, 521, |old, new| old ^ new),
    ];
    for (spec, short, long, join) in cases {
        let z = outputs(&mut open(spec, "3"), 2000);
        assert!(z.iter().any(|&value| value > 1), "{spec}");
        assert!((long..2000).all(|n| z[n] == join(z[n - long], z[n - short])), "{spec}");
    }
}

/// Worked by hand from 3 2 5 4 7 6 1 0, which `lcg(a=5, c=3, m=8)` gives from seed 0, and from
/// 3 2 6 4 5 1, which `lcg(a=3, m=7)` gives from seed 1.
#[test]
fn shuffles_and_the_driven_lcg_match_a_hand_calculation() {
    let by_itself = "bays_durham(lcg(a=5, c=3, m=8), size=2)";
    assert_eq!(outputs(&mut open(by_itself, "0"), 4), [2, 3, 7, 4]);
    let by_another = "maclaren_marsaglia(lcg(a=5, c=3, m=8), by=lcg(a=3, m=7), size=2)";
    assert_eq!(outputs(&mut open(by_another, "0,1"), 4), [3, 5, 2, 7]);
    assert_eq!(outputs(&mut open("driven_lcg(m=10, by=lcg(a=3, m=7))", "1,1"), 3), [5, 4, 1]);
    assert_eq!(
        outputs(&mut open("driven_lcg(m=10, by=lcg(a=3, m=7), every=2)", "1,1"), 3),
        [5, 7, 6]
    );
}

#[test]
fn a_table_gives_its_values_and_then_fails() {
    let mut table = open("table(values=[0.70, 0.71, 0.1234567890123456789])", "0");
    assert_eq!([(); 3].map(|()| table.next_uniform()), [0.70, 0.71, 0.1234567890123456789]);
    assert!(table.status().is_ok());
    table.next_uniform();
    assert_eq!(table.status().unwrap_err().kind(), ErrorKind::Sampling);

    assert_eq!(outputs(&mut open("table(values=[0.07, 0.5])", "0"), 2), [7, 50]);
    assert_eq!(open("table(values=[44], m=63)", "0").next_uniform(), 44.0 / 63.0);
    assert_eq!(open("table(text='10097 32533', digits=5)", "0").next_uniform(), 0.10097);
    assert!(open("table(values=[0.5])", "0").skip_outputs(2).is_err());
}
