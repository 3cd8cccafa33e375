//! Figures from the papers that define the generators.

use variate_stats::theory::{Analysis, BigUint};

use crate::{analysis, meets_all};

fn two_to(exponent: usize) -> BigUint {
    BigUint::from(1u32) << exponent
}

fn mersenne(exponent: usize) -> BigUint {
    two_to(exponent) - 1u32
}

fn shortfall(analysis: &Analysis) -> usize {
    analysis.equidistribution.iter().map(|row| row.upper_bound - row.dimension).sum()
}

/// Matsumoto and Nishimura (1998), table II.
#[test]
fn mersenne_twister() {
    let found = analysis("mt19937", "5489", 2);
    assert_eq!(found.period, Some(mersenne(19937)));
    let dimensions: Vec<_> = found.equidistribution.iter().map(|row| row.dimension).collect();
    assert_eq!(
        dimensions[..11],
        [19937, 9968, 6240, 4984, 3738, 3115, 2493, 2492, 1869, 1869, 1248]
    );
    assert_eq!(dimensions[11..16], [1246; 5]);
    assert_eq!(dimensions[16..], [623; 16]);
}

/// The sums of the dimension gaps are those of Panneton, L'Ecuyer and Matsumoto (2006), Nishimura
/// (2000) and L'Ecuyer (1999).
#[test]
fn shift_registers() {
    let lfsr113 = [31, 29, 28, 25].map(mersenne).iter().product();
    let cases = [
        ("tt800", mersenne(800), 261),
        ("well512a", mersenne(512), 0),
        ("well1024a", mersenne(1024), 0),
        ("well19937c", mersenne(19937), 0),
        ("mt19937-64", mersenne(19937), 7820),
        ("lfsr113", lfsr113, 0),
    ];
    for (spec, period, gaps) in cases {
        let found = analysis(spec, "1", 2);
        assert!(found.equidistribution.len() >= 32 && meets_all(&found), "{spec}");
        assert_eq!((shortfall(&found), found.period), (gaps, Some(period)), "{spec}");
    }
}

#[test]
fn periods() {
    let (m1, m2) = (two_to(32) - 209u32, two_to(32) - 22853u32);
    let cases = [
        ("xorshift32", mersenne(32)),
        ("xorshift64", mersenne(64)),
        ("xorshift128", mersenne(128)),
        ("xorshift128+", mersenne(128)),
        ("xoshiro256++", mersenne(256)),
        ("default", mersenne(256) * 8u32),
        ("r250", mersenne(250)),
        ("gfsr521", mersenne(521)),
        ("pcg64", two_to(128)),
        ("splitmix64", two_to(64)),
        ("java", two_to(48)),
        ("wichmann_hill", 6_953_607_871_644u64.into()),
        ("lecuyer88", 2_305_842_648_436_451_838u64.into()),
        ("mrg32k3a", (m1.pow(3) - 1u32) * (m2.pow(3) - 1u32) / 2u32),
        ("lagged_fibonacci(r=24, q=55, m=2^32)", mersenne(55) << 31),
        ("lagged_fibonacci(r=418, q=1279, m=2^64, op=multiply)", mersenne(1279) << 61),
        // Lüscher (1994).
        ("ranlux24_base", (two_to(576) - two_to(240)) / 48u32),
    ];
    for (spec, period) in cases {
        assert_eq!(analysis(spec, "1", 2).period, Some(period), "{spec}");
    }
}

/// L'Ecuyer (1999), table II: the least merit is 0.68561 up to 8 dimensions, and 0.63940 up to 16.
#[test]
fn mrg32k3a_merit() {
    let rows = analysis("mrg32k3a", "12345", 16).spectral;
    for (last, published) in [(8, 0.68561), (16, 0.63940)] {
        let least = rows[..last - 1].iter().map(|row| row.merit).fold(1.0, f64::min);
        assert!((least - published).abs() < 1e-5, "{least}");
    }
}

/// Knuth, section 3.3.4, table 1, where the modulus of a multiplicative generator is cut down too.
#[test]
fn randu_as_knuth_gives_it() {
    let rows = analysis("randu", "1", 6).spectral;
    let squares: Vec<_> = rows.iter().map(|row| row.nu_squared.to_string()).collect();
    assert_eq!(squares, ["536936458", "118", "116", "116", "116"]);
}
