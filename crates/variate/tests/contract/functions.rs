//! The density, CDF, quantile and moments agree with each other, and extreme words are harmless.

use variate::distribution::Kind;
use variate::{Distribution, Engine, Seed};

use crate::{distributions, distributions_with_cdf};

const PROBABILITIES: [f64; 9] = [1e-9, 1e-5, 0.001, 0.05, 0.2371, 0.4999, 0.6183, 0.93, 0.9999];

/// Allows for numerical inversion, whose error in U is below 1e-10.
fn slack(p: f64) -> f64 {
    2e-10 + 1e-9 * p
}

/// A few ulps to either side, because the quantile is rounded.
fn around(x: f64) -> (f64, f64) {
    (0..4).fold((x, x), |(below, above), _| (below.next_down(), above.next_up()))
}

#[test]
fn the_quantile_inverts_the_cdf() {
    for (spec, distribution) in distributions_with_cdf() {
        for p in PROBABILITIES {
            let (below, above) = around(distribution.quantile(p));
            let (low, high) = (distribution.cdf(below), distribution.cdf(above));
            assert!(low <= p + slack(p) && p - slack(p) <= high, "{spec} at {p}: {low} to {high}");
            assert!(
                (high + distribution.sf(above) - 1.0).abs() < 1e-10,
                "{spec}: cdf + sf at {above}"
            );

            let (below, above) = around(distribution.upper_quantile(p));
            let (low, high) = (distribution.sf(above), distribution.sf(below));
            assert!(
                low <= p + slack(p) && p - slack(p) <= high,
                "{spec} at upper {p}: {low} to {high}"
            );
        }
    }
}

#[test]
fn the_density_is_the_step_or_slope_of_the_cdf() {
    for (spec, distribution) in distributions_with_cdf() {
        for p in [0.2371, 0.6183] {
            let x = distribution.quantile(p);
            let density = distribution.density(x);
            let expected = match distribution.kind() {
                Kind::Discrete if x.abs() < 1e12 => {
                    distribution.cdf(x) - distribution.cdf(x.next_down())
                }
                Kind::Continuous => {
                    let (left, right) =
                        (distribution.quantile(p - 1e-5), distribution.quantile(p + 1e-5));
                    if right - left <= 1e-11 * x.abs().max(1e-280) {
                        continue;
                    }
                    (distribution.cdf(right) - distribution.cdf(left)) / (right - left)
                }
                _ => continue,
            };
            assert!(
                (density / expected - 1.0).abs() < 1e-3,
                "{spec} at {x}: {density} for {expected}"
            );
            assert!(
                (distribution.log_density(x) - libm::log(density)).abs() < 1e-9,
                "{spec} at {x}"
            );
        }
    }
}

#[test]
fn edges_of_the_functions_follow_the_convention() {
    for (spec, distribution) in distributions_with_cdf() {
        let (low, high) = distribution.support();
        assert_eq!((distribution.quantile(0.0), distribution.quantile(1.0)), (low, high), "{spec}");
        assert_eq!(
            (distribution.upper_quantile(1.0), distribution.upper_quantile(0.0)),
            (low, high),
            "{spec}"
        );
        let at = |x| (distribution.density(x), distribution.cdf(x), distribution.sf(x));
        assert_eq!(at(f64::NEG_INFINITY), (0.0, 0.0, 1.0), "{spec}");
        assert_eq!(at(f64::INFINITY), (0.0, 1.0, 0.0), "{spec}");
        let (density, cdf, sf) = at(f64::NAN);
        assert!(density.is_nan() && cdf.is_nan() && sf.is_nan(), "{spec} at NaN");
        for p in [-0.1, 1.1, f64::NAN] {
            assert!(
                distribution.quantile(p).is_nan() && distribution.upper_quantile(p).is_nan(),
                "{spec} at {p}"
            );
        }
    }
}

#[test]
fn inversion_never_falls() {
    for (spec, distribution) in distributions_with_cdf() {
        let mut values = vec![0.0; 2000];
        Seed::new(6).stream(0).fill_uniforms(&mut values);
        values.extend(
            (1..53).flat_map(|k| [libm::exp2(-f64::from(k)), 1.0 - libm::exp2(-f64::from(k))]),
        );
        values.sort_by(f64::total_cmp);
        distribution.invert_all(&mut values);
        assert!(values.is_sorted() && values.iter().all(|x| x.is_finite()), "{spec}");
    }
}

/// All zeros, all ones, and both sides of every boundary of a table indexed by either end.
fn extreme_words() -> Vec<u64> {
    let low_index = (0..4096).flat_map(|index| [index, !index, index | 1 << 63, !index >> 1]);
    let high_index = (0..4096u64).flat_map(|index| [index << 52, (index << 52).wrapping_sub(1)]);
    let one_bit = (0..64).flat_map(|bit| [1 << bit, !(1 << bit), (1 << bit) - 1]);
    low_index.chain(high_index).chain(one_bit).collect()
}

#[test]
fn extreme_words_give_valid_values() {
    let words = extreme_words();
    for (spec, distribution) in distributions() {
        let (low, high) = distribution.support();
        let mut values = vec![0.0; words.len()];
        distribution.map_words(&words, &mut values);
        for (index, (&word, x)) in words.iter().zip(values).enumerate() {
            assert_eq!(x.to_bits(), distribution.map_word(word).to_bits(), "{spec} at {word:#x}");
            let table_free = (index < 256).then(|| distribution.map_word_table_free(word));
            for x in [x].into_iter().chain(table_free) {
                assert!(x.is_finite() && low <= x && x <= high, "{spec} gives {x} at {word:#x}");
            }
        }
    }
}

/// Seven standard errors, judged only where the sample shows tails light enough for that to hold,
/// which makes a false alarm rarer than 1e-8 an example.
#[test]
fn sample_moments_match_the_stated_ones() {
    let mut values = vec![0.0; 200_000];
    let count = values.len() as f64;
    for (spec, distribution) in distributions() {
        let (mean, variance) = (distribution.mean(), distribution.variance());
        Seed::new(7).stream(0).fill(&distribution, &mut values);
        let scores = values.iter().map(|x| (x - mean) / variance.sqrt());
        let [first, second, fourth] = scores
            .fold([0.0; 3], |[a, b, c], z| [a + z, b + z * z, c + z * z * z * z])
            .map(|sum| sum / count);
        if variance.is_finite() && variance > 0.0 && fourth / (second * second) < 50.0 {
            assert!(first.abs() < 7.0 / count.sqrt(), "{spec}: the mean is off by {first} sd");
            assert!(
                (second - 1.0).abs() < 7.0 * (fourth / count).sqrt(),
                "{spec}: variance ratio {second}"
            );
        }
    }
}
