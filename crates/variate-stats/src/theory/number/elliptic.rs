//! Lenstra's elliptic-curve method, on Montgomery's (1987) curves with Suyama's parameters.
//!
//! It is written here because the period of a 128-bit generator can need a 64-bit factor, which
//! Pollard's rho takes minutes to find, and because its work must be counted.

use num_bigint::BigUint;
use num_integer::Integer as _;
use num_prime::nt_funcs;
use num_traits::One;

use crate::theory::budget::{Budget, Spent};

/// Tries the `index`-th curve of a fixed series on an odd composite, for a proper divisor.
pub(super) fn split(
    number: &BigUint,
    index: u64,
    budget: &mut Budget,
) -> Result<Option<BigUint>, Spent> {
    // The bounds suit factors of about 8, 15, 20 and 25 digits.
    let bound = match index {
        0..12 => 200,
        12..36 => 2_000,
        36..400 => 11_000,
        _ => 50_000,
    };
    let limbs = number.bits().div_ceil(64).next_power_of_two();
    let attempt = match limbs {
        2 => attempt::<2>,
        4 => attempt::<4>,
        8 => attempt::<8>,
        16 => attempt::<16>,
        _ => return Err(Spent),
    };
    budget.spend(32 * bound * 3 * limbs * limbs)?;
    Ok(attempt(number, index + 6, bound))
}

fn attempt<const N: usize>(number: &BigUint, sigma: u64, bound: u64) -> Option<BigUint> {
    let ring = Ring::<N>::new(number);
    let proper = |value: &[u64; N]| {
        Some(from_limbs(value).gcd(number)).filter(|divisor| !divisor.is_one() && divisor != number)
    };
    let enter = |value: BigUint| to_limbs(&((value << (64 * N)) % number));
    let (u, v) = (BigUint::from(sigma).pow(2) - 5u32, BigUint::from(sigma) * 4u32);
    let curve = Curve {
        numerator: enter((&v + number - &u).pow(3) * (&u * 3u32 + &v)),
        denominator: enter(u.pow(3) * &v * 16u32),
        ring,
    };
    let mut point = Point { x: enter(u.pow(3)), z: enter(v.pow(3)) };
    for prime in nt_funcs::primes(bound) {
        point = curve.multiply(&point, prime.pow(bound.ilog(prime)));
    }
    proper(&point.z).or_else(|| proper(&curve.second_stage(&point, bound)))
}

#[derive(Clone, Copy)]
struct Point<const N: usize> {
    x: [u64; N],
    z: [u64; N],
}

/// The curve y² = x³ + Ax² + x, where (A + 2)/4 is `numerator / denominator`.
struct Curve<const N: usize> {
    ring: Ring<N>,
    numerator: [u64; N],
    denominator: [u64; N],
}

impl<const N: usize> Curve<N> {
    fn double(&self, point: &Point<N>) -> Point<N> {
        let ring = &self.ring;
        let sum = ring.square(&ring.add(&point.x, &point.z));
        let difference = ring.square(&ring.subtract(&point.x, &point.z));
        let cross = ring.subtract(&sum, &difference);
        let scaled = ring.multiply(&difference, &self.denominator);
        let z = ring.multiply(&cross, &ring.add(&scaled, &ring.multiply(&cross, &self.numerator)));
        Point { x: ring.multiply(&sum, &scaled), z }
    }

    /// p + q, given p − q.
    fn add(&self, p: &Point<N>, q: &Point<N>, difference: &Point<N>) -> Point<N> {
        let ring = &self.ring;
        let first = ring.multiply(&ring.subtract(&p.x, &p.z), &ring.add(&q.x, &q.z));
        let second = ring.multiply(&ring.add(&p.x, &p.z), &ring.subtract(&q.x, &q.z));
        Point {
            x: ring.multiply(&difference.z, &ring.square(&ring.add(&first, &second))),
            z: ring.multiply(&difference.x, &ring.square(&ring.subtract(&first, &second))),
        }
    }

    fn multiply(&self, point: &Point<N>, times: u64) -> Point<N> {
        let (mut low, mut high) = (*point, self.double(point));
        for bit in (0..times.ilog2()).rev() {
            let sum = self.add(&low, &high, point);
            (low, high) = match times >> bit & 1 {
                0 => (self.double(&low), sum),
                _ => (sum, self.double(&high)),
            };
        }
        low
    }

    /// A product that is 0 modulo p if the point's order there is a prime up to 50 times `bound`.
    fn second_stage(&self, point: &Point<N>, bound: u64) -> [u64; N] {
        let ring = &self.ring;
        let stride = if bound < 2_000 { 210 } else { 2310 };
        let twice = self.double(point);
        let (mut babies, mut previous, mut current) = (Vec::new(), *point, *point);
        for odd in (1..stride / 2).step_by(2) {
            if odd.gcd(&stride) == 1 {
                babies.push(current);
            }
            (previous, current) = (current, self.add(&current, &twice, &previous));
        }
        let step = self.multiply(point, stride);
        let (mut giant, mut next, mut product) = (step, self.double(&step), point.z);
        for _ in 0..50 * bound / stride {
            for baby in &babies {
                let left = ring.multiply(&giant.x, &baby.z);
                let gap = ring.subtract(&left, &ring.multiply(&baby.x, &giant.z));
                product = ring.multiply(&product, &gap);
            }
            (giant, next) = (next, self.add(&next, &step, &giant));
        }
        product
    }
}

/// Arithmetic in Montgomery's form, modulo an odd number of up to N words.
struct Ring<const N: usize> {
    modulus: [u64; N],
    /// −1/modulus, modulo 2⁶⁴.
    inverse: u64,
}

impl<const N: usize> Ring<N> {
    fn new(modulus: &BigUint) -> Self {
        let modulus: [u64; N] = to_limbs(modulus);
        let newton = |x: u64, _| x.wrapping_mul(modulus[0].wrapping_mul(x).wrapping_add(2));
        Self { modulus, inverse: (0..6).fold(1, newton) }
    }

    #[inline]
    fn add(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (sum, carry) = add_limbs(a, b);
        self.settle(sum, carry)
    }

    #[inline]
    fn subtract(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let (difference, borrow) = subtract_limbs(a, b);
        add_limbs(&difference, &self.modulus.map(|limb| limb * u64::from(borrow))).0
    }

    #[inline]
    fn square(&self, a: &[u64; N]) -> [u64; N] {
        self.multiply(a, a)
    }

    #[inline]
    fn multiply(&self, a: &[u64; N], b: &[u64; N]) -> [u64; N] {
        let wide = |x: u64, y: u64| u128::from(x) * u128::from(y);
        let (mut sum, mut top) = ([0u64; N], 0u128);
        for &word in a {
            let factor = word.wrapping_mul(b[0]).wrapping_add(sum[0]).wrapping_mul(self.inverse);
            let (mut product, mut reduced) = (0u128, 0u128);
            for i in 0..N {
                product = wide(word, b[i]) + u128::from(sum[i]) + (product >> 64);
                reduced =
                    wide(factor, self.modulus[i]) + u128::from(product as u64) + (reduced >> 64);
                if i > 0 {
                    sum[i - 1] = reduced as u64;
                }
            }
            top += (product >> 64) + (reduced >> 64);
            sum[N - 1] = top as u64;
            top >>= 64;
        }
        self.settle(sum, top != 0)
    }

    /// Brings a value below twice the modulus into range.
    #[inline]
    fn settle(&self, value: [u64; N], carry: bool) -> [u64; N] {
        let (reduced, borrow) = subtract_limbs(&value, &self.modulus);
        std::array::from_fn(|i| {
            std::hint::select_unpredictable(borrow & !carry, value[i], reduced[i])
        })
    }
}

#[inline]
fn add_limbs<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let mut wide = 0u128;
    let sum = std::array::from_fn(|i| {
        wide = u128::from(a[i]) + u128::from(b[i]) + (wide >> 64);
        wide as u64
    });
    (sum, wide >> 64 != 0)
}

#[inline]
fn subtract_limbs<const N: usize>(a: &[u64; N], b: &[u64; N]) -> ([u64; N], bool) {
    let mut wide = 0i128;
    let difference = std::array::from_fn(|i| {
        wide = i128::from(a[i]) - i128::from(b[i]) + (wide >> 64);
        wide as u64
    });
    (difference, wide < 0)
}

fn to_limbs<const N: usize>(value: &BigUint) -> [u64; N] {
    let mut digits = value.iter_u64_digits();
    std::array::from_fn(|_| digits.next().unwrap_or(0))
}

fn from_limbs(limbs: &[u64]) -> BigUint {
    limbs.iter().rev().fold(BigUint::default(), |value, &limb| (value << 64) + limb)
}
