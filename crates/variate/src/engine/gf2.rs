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

/// Arithmetic modulo one polynomial, by long division with a limb of the quotient at a time.
pub struct Residues {
    degree: usize,
    /// The leading 64 coefficients of the modulus.
    leading: u64,
    /// Row b is the bytes of b times the modulus, with zeros on both sides to shift it by.
    multiples: Vec<u8>,
    row_length: usize,
}

impl Residues {
    /// For a modulus that is not 0.
    pub fn new(modulus: &Polynomial) -> Self {
        let (degree, row_length) = (modulus.degree(), 8 * (modulus.0.len() + 2));
        let mut multiples = vec![0; 256 * row_length];
        for bit in 0..8 {
            let mut shifted = Vec::new();
            add_shifted(&mut shifted, &modulus.0, 64 + bit);
            let shifted: Vec<u8> = shifted.iter().flat_map(|limb| limb.to_le_bytes()).collect();
            let (known, new) = multiples.split_at_mut(row_length << bit);
            for (row, known) in new.chunks_mut(row_length).zip(known.chunks(row_length)) {
                for ((byte, known), added) in row.iter_mut().zip(known).zip(&shifted) {
                    *byte = known ^ added;
                }
            }
        }
        let leading = limb_at(&[&[0], &modulus.0[..], &[0]].concat(), degree + 1);
        Self { degree, leading, multiples, row_length }
    }

    /// The remainder of `value`.
    pub fn reduce(&self, value: &Polynomial) -> Polynomial {
        let (places, span) =
            (value.degree().saturating_sub(self.degree) / 64 + 1, self.row_length / 8 - 1);
        let mut rest = value.0.clone();
        rest.resize(places + span, 0);
        vectorized(
            #[inline(always)]
            || {
                for place in (0..places).rev() {
                    let rest = &mut rest[place..place + span];
                    let quotient = self.quotient(limb_at(rest, self.degree)).to_le_bytes();
                    let mut rows: [&[[u8; 8]]; 8] = [&[]; 8];
                    for shift in 0..8 {
                        let start = usize::from(quotient[shift]) * self.row_length + 8 - shift;
                        rows[shift] = &self.multiples[start..].as_chunks().0[..rest.len()];
                    }
                    for (at, limb) in rest.iter_mut().enumerate() {
                        for row in rows {
                            *limb ^= u64::from_le_bytes(row[at]);
                        }
                    }
                }
            },
        );
        Polynomial::from_limbs(rest)
    }

    /// The multiple of the modulus that clears these 64 coefficients, counted from its degree.
    #[inline(always)]
    fn quotient(&self, mut excess: u64) -> u64 {
        let mut quotient = 0;
        for _ in 0..64 {
            quotient = quotient << 1 | excess >> 63;
            excess = (excess ^ self.leading & (excess >> 63).wrapping_neg()) << 1;
        }
        quotient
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

/// The 64 coefficients from x^`exponent` upwards.
#[inline(always)]
fn limb_at(limbs: &[u64], exponent: usize) -> u64 {
    let pair = u128::from(limbs[exponent / 64 + 1]) << 64 | u128::from(limbs[exponent / 64]);
    (pair >> (exponent % 64)) as u64
}
