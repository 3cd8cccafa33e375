use variate::math::{exp, exp_m1, ln, ln_1p};
use variate::{Engine, Seed};

type Function = fn(f64) -> f64;

/// Each function with its stated bound in ulps, and with `libm`'s, whose own error is below 1 ulp.
const FUNCTIONS: [(&str, Function, f64, Function); 4] = [
    ("ln", ln, 1.0, libm::log),
    ("ln_1p", ln_1p, 2.0, libm::log1p),
    ("exp", exp, 1.0, libm::exp),
    ("exp_m1", exp_m1, 2.0, libm::expm1),
];

fn ulp(x: f64) -> f64 {
    x.abs().next_up() - x.abs()
}

#[test]
fn errors_against_mpmath_are_within_the_stated_ulps() {
    for line in include_str!("elementary.txt").lines().filter(|line| !line.starts_with('#')) {
        let (name, numbers) = line.split_once(' ').unwrap();
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let (_, function, bound, _) = FUNCTIONS.into_iter().find(|entry| entry.0 == name).unwrap();
        let error = (function(numbers[0]) - numbers[1]) / ulp(numbers[1]) - numbers[2];
        assert!(error.abs() < bound, "{line}: {error} ulps");
    }
}

#[test]
fn every_sort_of_argument_agrees_with_libm() {
    let mut stream = Seed::new(1).stream(0);
    let mut arguments =
        vec![0.0, -0.0, 1.0, -1.0, 5e-324, 709.782712893384, 709.7827128933841, -745.13, -745.14];
    arguments.extend([
        f64::MAX,
        f64::MIN,
        f64::MIN_POSITIVE,
        f64::INFINITY,
        f64::NEG_INFINITY,
        f64::NAN,
    ]);
    for _ in 0..200_000 {
        let signed = 2.0 * stream.uniform() - 1.0;
        arguments.extend([
            f64::from_bits(stream.next_word()),
            signed,
            3.0 * signed,
            750.0 * signed,
        ]);
    }
    for (name, function, bound, reference) in FUNCTIONS {
        for &x in &arguments {
            let (found, expected) = (function(x), reference(x));
            let close = (found - expected).abs() <= bound * ulp(expected);
            assert!(
                found == expected || close || (found.is_nan() && expected.is_nan()),
                "{name}({x:e}) = {found:e}"
            );
        }
    }
}
