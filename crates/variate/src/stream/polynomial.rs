//! Jump polynomials of xoshiro256 (Haramoto, Matsumoto, Nishimura, Panneton and L'Ecuyer 2008).
//!
//! Advancing n steps is applying xⁿ, reduced by the characteristic polynomial, to the state.

use std::sync::OnceLock;

/// A polynomial over GF(2) of degree below 256, lowest coefficient first.
pub(super) type Polynomial = [u64; 4];

pub(super) const ONE: Polynomial = [1, 0, 0, 0];
/// The characteristic polynomial without its x²⁵⁶, found by Berlekamp–Massey.
const CHARACTERISTIC: Polynomial =
    [0x9d11_6f2b_b0f0_f001, 0x0280_002b_cefd_1a5e, 0x04b4_edcf_2625_9f85, 0x0003_c03c_3f3e_cb19];

/// x to the power `steps · 2^(8·first_byte)`, as a product of one table entry for each byte.
pub(super) fn jump(steps: u128, first_byte: usize) -> Polynomial {
    let bytes = steps.to_le_bytes().into_iter().enumerate().filter(|&(_, byte)| byte != 0);
    let factors = bytes.map(|(place, byte)| powers(first_byte + place)[usize::from(byte)]);
    factors.reduce(multiply).unwrap_or(ONE)
}

/// x^(byte · 256^place) for every byte. A row takes about 40 µs, on first use.
fn powers(place: usize) -> &'static [Polynomial; 256] {
    static ROWS: [OnceLock<Box<[Polynomial; 256]>>; 32] = [const { OnceLock::new() }; 32];
    ROWS[place].get_or_init(|| {
        let base = (0..8 * place).fold([2, 0, 0, 0], |power, _| multiply(power, power));
        let mut row = Box::new([ONE; 256]);
        for byte in 1..256 {
            row[byte] = multiply(row[byte - 1], base);
        }
        row
    })
}

/// The product modulo the characteristic polynomial, by the comb method with a window of 4 bits.
pub(super) fn multiply(left: Polynomial, right: Polynomial) -> Polynomial {
    let multiples = nibble_multiples(right);
    let mut wide = [0u64; 8];
    for shift in (0..64).step_by(4).rev() {
        for limb in (1..8).rev() {
            wide[limb] = wide[limb] << 4 | wide[limb - 1] >> 60;
        }
        wide[0] <<= 4;
        for (offset, word) in left.into_iter().enumerate() {
            for (limb, part) in multiples[(word >> shift & 15) as usize].into_iter().enumerate() {
                wide[offset + limb] ^= part;
            }
        }
    }
    let mut product = [wide[0], wide[1], wide[2], wide[3]];
    for (limb, rows) in wide[4..].iter().zip(OVERFLOW.as_chunks::<16>().0) {
        for (place, row) in rows.iter().enumerate() {
            product = add(product, row[(limb >> (4 * place) & 15) as usize]);
        }
    }
    product
}

/// The remainder of each nibble at each place above x²⁵⁶.
static OVERFLOW: [[Polynomial; 16]; 64] = {
    let mut table = [[[0; 4]; 16]; 64];
    let (mut place, mut base) = (0, CHARACTERISTIC);
    while place < 64 {
        table[place] = nibble_multiples(base);
        base = times_x(table[place][8]);
        place += 1;
    }
    table
};

#[inline(always)]
const fn nibble_multiples(base: Polynomial) -> [Polynomial; 16] {
    let mut multiples = [[0; 4]; 16];
    multiples[1] = base;
    let mut half = 1;
    while half < 8 {
        multiples[2 * half] = times_x(multiples[half]);
        multiples[2 * half + 1] = add(multiples[2 * half], base);
        half += 1;
    }
    multiples
}

#[inline(always)]
const fn times_x([a, b, c, d]: Polynomial) -> Polynomial {
    let carry = (d >> 63).wrapping_neg();
    let [p, q, r, s] = CHARACTERISTIC;
    add(
        [a << 1, b << 1 | a >> 63, c << 1 | b >> 63, d << 1 | c >> 63],
        [p & carry, q & carry, r & carry, s & carry],
    )
}

#[inline(always)]
const fn add(left: Polynomial, right: Polynomial) -> Polynomial {
    [left[0] ^ right[0], left[1] ^ right[1], left[2] ^ right[2], left[3] ^ right[3]]
}

#[cfg(test)]
mod tests {
    use super::*;

    /// `JUMP` and `LONG_JUMP` of Blackman and Vigna's xoshiro256plusplus.c.
    #[test]
    fn jumps_match_the_published_constants() {
        let short =
            [0x180ec6d33cfd0aba, 0xd5a61266f0c9392c, 0xa9582618e03fc9aa, 0x39abdc4529b1661c];
        let long = [0x76e15d3efefdcbbf, 0xc5004e441c522fb3, 0x77710069854ee241, 0x39109bb02acbe635];
        assert_eq!(jump(1, 16), short);
        assert_eq!(jump(1, 24), long);
        assert_eq!(multiply(jump(u64::MAX.into(), 16), short), long);
    }
}
