//! A lattice basis whose Gram–Schmidt data are kept as exact integers, and its LLL reduction
//! (Lenstra, Lenstra and Lovász 1982, in the integral form of de Weger 1987).

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// The squared length of the i-th orthogonalised vector is `minors[i + 1] / minors[i]`, and the
/// Gram–Schmidt coefficient of vector i on it, for i > j, is `coefficients[i][j] / minors[j + 1]`.
pub(super) struct Basis {
    /// Coordinates. They are empty in a [`reciprocal`](Self::reciprocal), where only lengths matter.
    pub vectors: Vec<Vec<BigInt>>,
    pub minors: Vec<BigInt>,
    pub coefficients: Vec<Vec<BigInt>>,
}

impl Basis {
    pub fn new() -> Self {
        Self { vectors: Vec::new(), minors: vec![BigInt::one()], coefficients: Vec::new() }
    }

    pub fn dimension(&self) -> usize {
        self.coefficients.len()
    }

    /// Moves up a dimension: the old vectors get a final 0, and `vector` must not end in 0.
    pub fn extend(&mut self, vector: Vec<BigInt>) {
        let last = self.dimension();
        self.vectors.iter_mut().for_each(|old| old.push(BigInt::zero()));
        self.vectors.push(vector);
        let mut row: Vec<BigInt> = Vec::with_capacity(last + 1);
        for j in 0..=last {
            let mut entry = dot(&self.vectors[last], &self.vectors[j]);
            let other = if j < last { &self.coefficients[j] } else { &row };
            for i in 0..j {
                entry = (entry * &self.minors[i + 1] - &row[i] * &other[i]) / &self.minors[i];
            }
            row.push(entry);
        }
        self.minors.extend(row.pop());
        self.coefficients.push(row);
        self.reduce(0);
    }

    /// The reciprocal lattice, with its basis in reverse order so that it is nearly reduced too.
    ///
    /// Its minors are ours read backwards. They share a factor, `minors[0]`, which keeps them whole.
    pub fn reciprocal(&self) -> Self {
        let size = self.dimension();
        let mut coefficients: Vec<_> = (0..size).map(|i| vec![BigInt::zero(); i]).collect();
        for i in 0..size {
            let mut inverse = vec![self.minors[i].clone(); i + 1];
            for j in (0..i).rev() {
                let sum: BigInt = (j + 1..=i).map(|l| &inverse[l] * &self.coefficients[l][j]).sum();
                inverse[j] = -sum / &self.minors[j + 1];
                coefficients[size - 1 - j][size - 1 - i] = inverse[j].clone();
            }
        }
        let minors = self.minors.iter().rev().cloned().collect();
        Self { vectors: vec![Vec::new(); size], minors, coefficients }
    }

    /// LLL-reduces the vectors from `first` on, and leaves those before it alone.
    pub fn reduce(&mut self, first: usize) {
        let mut i = first;
        while i < self.dimension() {
            if i > first {
                self.shorten(i, i - 1);
                if self.minor_after_swap(i) * 100u32 < &self.minors[i] * 99u32 {
                    self.swap(i);
                    i -= 1;
                    continue;
                }
            }
            (0..i).rev().for_each(|j| self.shorten(i, j));
            i += 1;
        }
    }

    /// Makes the vector with these multiples of the basis the one at `place`. The multiples from
    /// `place` on must have no common factor.
    pub fn insert(&mut self, place: usize, mut multiples: Vec<i64>) {
        for i in (place + 1..self.dimension()).rev() {
            // Euclid's algorithm on two neighbouring multiples, mirrored on their vectors.
            while multiples[i] != 0 {
                let quotient = multiples[i - 1] / multiples[i];
                multiples[i - 1] %= multiples[i];
                self.add(i, i - 1, &quotient.into());
                self.swap(i);
                multiples.swap(i - 1, i);
            }
        }
        for j in 0..place {
            self.add(place, j, &(multiples[j] * multiples[place]).into());
        }
        self.reduce(place + 1);
    }

    /// The coordinates of the vector with these multiples of the basis.
    pub fn combine(&self, multiples: &[i64]) -> Vec<BigInt> {
        let coordinate = |j| self.vectors.iter().zip(multiples).map(|(v, &z)| &v[j] * z).sum();
        (0..self.dimension()).map(coordinate).collect()
    }

    /// `minors[level]` times the squared length of a vector, once it is projected away from the
    /// first `level` basis vectors. Only the multiples from `level` on are read.
    pub fn projected_norm(&self, multiples: &[i64], level: usize) -> BigInt {
        let mut norm = BigInt::zero();
        for j in (level..self.dimension()).rev() {
            let mut along = &self.minors[j + 1] * multiples[j];
            for i in (j + 1..self.dimension()).filter(|&i| multiples[i] != 0) {
                along += &self.coefficients[i][j] * multiples[i];
            }
            norm = (norm * &self.minors[j] + &along * &along) / &self.minors[j + 1];
        }
        norm
    }

    /// Subtracts from vector i the multiple of vector j that leaves the least along the latter.
    fn shorten(&mut self, i: usize, j: usize) {
        let (coefficient, minor) = (&self.coefficients[i][j], &self.minors[j + 1]);
        if coefficient.bits() + 2 > minor.bits() {
            let nearest = (coefficient * 2u32 + minor).div_floor(&(minor * 2u32));
            self.add(i, j, &-nearest);
        }
    }

    /// Adds `multiple` times vector j to a later vector i.
    fn add(&mut self, i: usize, j: usize, multiple: &BigInt) {
        if multiple.is_zero() {
            return;
        }
        for rows in [&mut self.vectors, &mut self.coefficients] {
            let (before, after) = rows.split_at_mut(i);
            after[0].iter_mut().zip(&before[j]).for_each(|(to, from)| *to += from * multiple);
        }
        self.coefficients[i][j] += &self.minors[j + 1] * multiple;
    }

    fn minor_after_swap(&self, i: usize) -> BigInt {
        let coefficient = &self.coefficients[i][i - 1];
        (&self.minors[i - 1] * &self.minors[i + 1] + coefficient * coefficient) / &self.minors[i]
    }

    /// Exchanges vectors i − 1 and i.
    fn swap(&mut self, i: usize) {
        let minor = self.minor_after_swap(i);
        let between = self.coefficients[i].pop().unwrap_or_default();
        self.vectors.swap(i - 1, i);
        self.coefficients.swap(i - 1, i);
        for row in &mut self.coefficients[i + 1..] {
            let upper = (&self.minors[i + 1] * &row[i - 1] - &between * &row[i]) / &self.minors[i];
            row[i - 1] = (&minor * &row[i] + &between * &upper) / &self.minors[i + 1];
            row[i] = upper;
        }
        self.coefficients[i].push(between);
        self.minors[i] = minor;
    }
}

pub(super) fn dot(left: &[BigInt], right: &[BigInt]) -> BigInt {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}

/// A quotient as a double, even where its two parts would overflow one.
pub(super) fn ratio(numerator: &BigInt, denominator: &BigInt) -> f64 {
    let split = |value: &BigInt| {
        let excess = value.bits().saturating_sub(64);
        ((value.magnitude() >> excess).to_f64().unwrap_or(f64::NAN), excess as i32)
    };
    let ((top, up), (bottom, down)) = (split(numerator), split(denominator));
    let size = libm::scalbn(top / bottom, up - down);
    if numerator.is_negative() { -size } else { size }
}
