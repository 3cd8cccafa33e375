use variate_stats::goodness::{anderson_darling_sf, cramer_von_mises_sf, kolmogorov_smirnov_sf};

use crate::{number, rows};

fn sf(test: &str, statistic: f64, n: usize) -> f64 {
    match test {
        "kolmogorov_smirnov" => kolmogorov_smirnov_sf(statistic, n),
        "anderson_darling" => anderson_darling_sf(statistic, n),
        _ => cramer_von_mises_sf(statistic, n),
    }
}

#[test]
fn p_values_match_scipy() {
    for row in rows(include_str!("scipy.txt")).filter(|row| row[0] == "null") {
        let (n, expected) = (row[2].parse().unwrap(), number(row[4]));
        let p = sf(row[1], number(row[3]), n);
        // SciPy is exact for Kolmogorov–Smirnov up to 140 values, and sums other series to 1e-7.
        let exact = row[1] == "kolmogorov_smirnov" && n <= 140;
        let tolerance = if exact { 1e-9 } else { 1e-5 };
        assert!((p - expected).abs() <= tolerance * expected, "{row:?}: {p}");
    }
}

#[test]
fn far_tails_match_simulation() {
    for row in rows(include_str!("tails.txt")) {
        let (p, expected) = (sf(row[0], number(row[2]), row[1].parse().unwrap()), number(row[3]));
        // Above 0.001, agreement with SciPy comes first.
        let tolerance = if expected > 1e-3 { 0.2 } else { 0.1 };
        assert!((p / expected - 1.0).abs() < tolerance, "{row:?}: {p}");
    }
}

#[test]
fn limits_match_the_published_percentage_points() {
    // Marsaglia and Marsaglia (2004), and Anderson and Darling (1952).
    for (z, p) in [(1.932_957_8, 0.1), (2.492_367, 0.05), (3.878_125, 0.01)] {
        assert!((anderson_darling_sf(z, 1 << 30) / p - 1.0).abs() < 1e-5, "{z}");
    }
    for (z, p) in [(0.34730, 0.1), (0.74346, 0.01), (1.16786, 0.001)] {
        assert!((cramer_von_mises_sf(z, 1 << 30) / p - 1.0).abs() < 1e-4, "{z}");
    }
}

#[test]
fn p_values_fall_from_one_to_zero() {
    for test in ["kolmogorov_smirnov", "anderson_darling", "cramer_von_mises"] {
        for n in [1, 2, 3, 4, 5, 8, 12, 30, 100, 2000, 10_000_000] {
            let mut previous = 1.0;
            for statistic in (-800..720).map(|step| 1.015_f64.powi(step)) {
                let p = sf(test, statistic, n);
                let slack = if p > 0.99 { 1e-3 } else { 1e-300 };
                assert!(
                    p >= 0.0 && p <= previous + slack,
                    "{test} {n} {statistic}: {previous}, {p}"
                );
                previous = p;
            }
            assert_eq!((previous, sf(test, f64::INFINITY, n)), (0.0, 0.0), "{test} {n}");
        }
    }
}
