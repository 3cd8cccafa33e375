//! Inversion keeps the order of the closest uniforms, and stays true to the quantile.

use variate::distribution::AnyDistribution;
use variate::{Engine, Seed};

use crate::{parse, relative_error};

fn examples() -> impl Iterator<Item = AnyDistribution> {
    let ours = variate::distribution::families().filter(|family| crate::is_continuous(family));
    ours.flat_map(|family| family.examples()).map(|spec| parse(spec))
}

/// Runs of neighbours around seams and random places, at the default generator's spacing and at
/// that of the rounded uniforms.
#[test]
fn neighbouring_uniforms_stay_in_order() {
    let mut centres = vec![0.0; 12];
    Seed::new(2).stream(0).fill_uniforms(&mut centres);
    centres.extend([
        5.0 / 128.0,
        123.0 / 128.0,
        0.25,
        0.5,
        0.75,
        4.828468923e-4,
        1.0 - 4.828468923e-4,
        1e-9,
        1.0 - 1e-9,
    ]);
    for distribution in examples() {
        for (centre, step) in centres
            .iter()
            .flat_map(|centre| [1.0, 16.0, 1024.0].map(|k| (centre, k * f64::EPSILON)))
        {
            let mut values: Vec<f64> = (-150..150).map(|k| centre + f64::from(k) * step).collect();
            distribution.invert_all(&mut values);
            assert!(values.is_sorted(), "{distribution} near {centre}");
        }
    }
}

#[test]
fn inversion_is_the_quantile() {
    for distribution in examples() {
        for u in [1e-300, 1e-16, 1e-4, 0.1, 0.37, 0.5001, 0.8, 1.0 - 1e-15] {
            let (x, quantile) = (distribution.invert(u), distribution.quantile(u));
            // Between two ends, a variate may resolve no more than the uniform does.
            let width = distribution.support().1 - distribution.support().0;
            let grain = if width.is_finite() { f64::EPSILON * width } else { 1e-300 };
            let close = relative_error(x, quantile) < 1e-10 || (x - quantile).abs() <= grain;
            assert!(close || quantile.is_infinite(), "{distribution} at {u}: {x} for {quantile}");
        }
        let mut ends = [0.0, 1.0];
        distribution.invert_all(&mut ends);
        assert_eq!(ends, <[f64; 2]>::from(distribution.support()), "{distribution}");
    }
}

#[test]
fn normal_inversion_in_bulk_equals_singles_however_many_are_in_the_tails() {
    let normal = parse("normal(mean=1, sd=2)");
    for reach in [1.0, 0.1, 0.01] {
        let mut uniforms = vec![0.0; 3001];
        Seed::new(3).stream(0).fill_uniforms(&mut uniforms);
        uniforms.iter_mut().for_each(|u| *u *= reach);
        let singles: Vec<f64> = uniforms.iter().map(|&u| normal.invert(u)).collect();
        normal.invert_all(&mut uniforms);
        assert_eq!(uniforms, singles);
    }
}
