//! Polynomials over GF(2), for jumps (Haramoto, Matsumoto, Nishimura, Panneton and L'Ecuyer 2008)
//! and for the theory in `variate-stats`. They are no part of the stable API.

use num_bigint::BigUint;

use crate::simd::vectorized;

/// Coefficients from x⁰ upwards, 64 to a limb, with no leading zero limb.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Polynomial(Vec<u64>);

impl Polynomial {
    /// The polynomial with these limbs, lowest first.
    pub fn from_limbs(mut limbs: Vec<u64>) -> Self {
        limbs.truncate(limbs.iter().rposition(|&limb| limb != 0).map_or(0, |last| last + 1));
        Self(limbs)
    }

    /// The sum of x to each of these powers.
    pub fn from_exponents(exponents: impl IntoIterator<Item = usize>) -> Self {
        let mut limbs = Vec::new();
        for exponent in exponents {
            limbs.resize(limbs.len().max(exponent / 64 + 1), 0);
            limbs[exponent / 64] ^= 1 << (exponent % 64);
        }
        Self::from_limbs(limbs)
    }

    /// The characteristic polynomial of the shortest recurrence that gives `bits`, by
    /// Berlekamp–Massey. It takes twice as many bits as the degree.
    pub fn minimal(bits: &[bool]) -> Self {
        let count = bits.len();
        let mut reversed = vec![0u64; count / 64 + 3];
        for (place, &bit) in bits.iter().rev().enumerate() {
            reversed[place / 64] |= u64::from(bit) << (place % 64);
        }
        let (mut current, mut earlier) = (vec![1u64], vec![1u64]);
        let (mut length, mut gap) = (0, 1);
        for seen in 0..count {
            let (limb, shift) = ((count - 1 - seen) / 64, ((count - 1 - seen) % 64) as u32);
            let window = reversed[limb..].iter().zip(&reversed[limb + 1..]);
            let products = current
                .iter()
                .zip(window)
                .map(|(taps, (&low, &high))| taps & (low >> shift | (high << 1) << (63 - shift)));
            if products.fold(0, |sum, product| sum ^ product).count_ones() % 2 == 1 {
                let before = (2 * length <= seen).then(|| current.clone());
                add_shifted(&mut current, &earlier, gap);
                if let Some(before) = before {
                    (earlier, length, gap) = (before, seen + 1 - length, 0);
                }
                current.truncate(length / 64 + 1);
            }
            gap += 1;
        }
        Self::from_exponents(Self::from_limbs(current).exponents().map(|lag| length - lag))
    }

    /// The limbs, lowest first.
    pub fn limbs(&self) -> &[u64] {
        &self.0
    }

    /// The highest power of x, and 0 for the zero polynomial.
    pub fn degree(&self) -> usize {
        self.0.last().map_or(0, |top| 64 * (self.0.len() - 1) + top.ilog2() as usize)
    }

    /// Whether it is 0.
    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether it is 1.
    pub fn is_one(&self) -> bool {
        self.0 == [1]
    }

    /// Whether x to this power is a term.
    pub fn has(&self, exponent: usize) -> bool {
        self.0.get(exponent / 64).is_some_and(|limb| limb >> (exponent % 64) & 1 == 1)
    }

    /// The powers of x that are terms, lowest first.
    pub fn exponents(&self) -> impl Iterator<Item = usize> {
        (0..=self.degree()).filter(|&exponent| self.has(exponent))
    }

    /// The sum.
    pub fn plus(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        add_shifted(&mut sum, &other.0, 0);
        Self::from_limbs(sum)
    }

    /// The product.
    pub fn times(&self, other: &Self) -> Self {
        let mut product = Vec::new();
        self.exponents().for_each(|exponent| add_shifted(&mut product, &other.0, exponent));
        Self::from_limbs(product)
    }

    /// The quotient and the remainder by a divisor that is not 0.
    pub fn divided_by(&self, divisor: &Self) -> (Self, Self) {
        let (mut quotient, mut rest, degree) = (Vec::new(), self.clone(), divisor.degree());
        for exponent in (degree..=self.degree()).rev() {
            if rest.has(exponent) {
                add_shifted(&mut rest.0, &divisor.0, exponent - degree);
                quotient.push(exponent - degree);
            }
        }
        (Self::from_exponents(quotient), Self::from_limbs(rest.0))
    }

    /// The greatest common divisor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut left, mut right) = (self.clone(), other.clone());
        while !right.is_zero() {
            let remainder = left.divided_by(&right).1;
            (left, right) = (right, remainder);
        }
        left
    }
}

fn add_shifted(sum: &mut Vec<u64>, term: &[u64], places: usize) {
    let (limbs, shift) = (places / 64, (places % 64) as u32);
    sum.resize(sum.len().max(limbs + term.len() + 1), 0);
    sum[limbs..].iter_mut().zip(term).for_each(|(sum, limb)| *sum ^= limb << shift);
    let carries = term.iter().map(|limb| (limb >> 1) >> (63 - shift));
    sum[limbs + 1..].iter_mut().zip(carries).for_each(|(sum, carry)| *sum ^= carry);
}

/// Arithmetic modulo one polynomial, which clears a byte at a time with a table of its multiples.
pub struct Residues {
    modulus: Polynomial,
    /// Row b is the multiple whose bits from the degree upwards are b.
    multiples: Vec<u8>,
    row_length: usize,
}

impl Residues {
    /// For a modulus that is not 0.
    pub fn new(modulus: &Polynomial) -> Self {
        let degree = modulus.degree();
        let row_length = degree / 8 + 2;
        let mut multiples = vec![0; 256 * row_length];
        for factor in 1..256 {
            let row = bytes(&Polynomial(vec![factor]).times(modulus), row_length);
            let start = usize::from(byte_at(&row, degree)) * row_length;
            multiples[start..start + row_length].copy_from_slice(&row);
        }
        Self { modulus: modulus.clone(), multiples, row_length }
    }

    /// The remainder of `value`.
    pub fn reduce(&self, value: &Polynomial) -> Polynomial {
        let degree = self.modulus.degree();
        let places = value.degree().saturating_sub(degree) / 8 + 1;
        let mut rest = bytes(value, (places + self.row_length).next_multiple_of(8));
        vectorized(
            #[inline(always)]
            || {
                for place in (0..places).rev() {
                    let start = usize::from(byte_at(&rest[place..], degree)) * self.row_length;
                    let row = &self.multiples[start..start + self.row_length];
                    for (byte, part) in rest[place..].iter_mut().zip(row) {
                        *byte ^= part;
                    }
                }
            },
        );
        Polynomial::from_limbs(rest.as_chunks().0.iter().copied().map(u64::from_le_bytes).collect())
    }

    /// The remainder of the square.
    pub fn square(&self, value: &Polynomial) -> Polynomial {
        self.reduce(&square_times_x(value, false))
    }

    /// The remainder of x to a power.
    pub fn power_of_x(&self, exponent: &BigUint) -> Polynomial {
        let one = self.reduce(&Polynomial(vec![1]));
        let bits = (0..exponent.bits()).rev().map(|place| exponent.bit(place));
        bits.fold(one, |power, bit| self.reduce(&square_times_x(&power, bit)))
    }
}

/// Squaring spreads the coefficients over the even places.
fn square_times_x(value: &Polynomial, times_x: bool) -> Polynomial {
    let spread = |half: u64| {
        let mut bits = half & 0xffff_ffff;
        bits = (bits | bits << 16) & 0x0000_ffff_0000_ffff;
        bits = (bits | bits << 8) & 0x00ff_00ff_00ff_00ff;
        bits = (bits | bits << 4) & 0x0f0f_0f0f_0f0f_0f0f;
        bits = (bits | bits << 2) & 0x3333_3333_3333_3333;
        ((bits | bits << 1) & 0x5555_5555_5555_5555) << u8::from(times_x)
    };
    Polynomial::from_limbs(
        value.0.iter().flat_map(|&limb| [spread(limb), spread(limb >> 32)]).collect(),
    )
}

fn bytes(value: &Polynomial, length: usize) -> Vec<u8> {
    let mut bytes: Vec<u8> = value.0.iter().flat_map(|limb| limb.to_le_bytes()).collect();
    bytes.resize(length, 0);
    bytes
}

#[inline(always)]
fn byte_at(bytes: &[u8], bit: usize) -> u8 {
    (u16::from_le_bytes([bytes[bit / 8], bytes[bit / 8 + 1]]) >> (bit % 8)) as u8
}
