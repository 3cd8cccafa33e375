//! The discrete Fourier transform test: section 2.6 of the standard.

use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::Score;
use super::bits::Bits;

/// 95% of the squared magnitudes lie below n·ln 20, here as NIST's program rounds it.
const LN_20: f64 = 2.995732274;

pub(super) struct Spectral {
    transform: Arc<dyn RealToComplex<f64>>,
    variance_per_bit: f64,
}

impl Spectral {
    pub(super) fn new(n: usize, exact: bool) -> Self {
        // The magnitudes have a fixed sum of squares, which takes away the part of the binomial
        // variance that goes with that sum. NIST takes away half, 5% too much.
        let binomial = 0.95 * 0.05 / 2.0;
        let removed = if exact { (0.05 * LN_20).powi(2) / 2.0 } else { binomial / 2.0 };
        let transform = RealFftPlanner::new().plan_fft_forward(n);
        Self { transform, variance_per_bit: binomial - removed }
    }

    pub(super) fn score(&self, bits: &Bits) -> Score {
        let n = bits.len() as f64;
        let mut signs = Vec::with_capacity(bits.len());
        bits.windows(0..bits.len(), 1, |bit| signs.push([-1.0, 1.0][bit & 1]));
        let mut spectrum = self.transform.make_output_vec();
        self.transform.process(&mut signs, &mut spectrum).expect("it was planned for this length");
        let low = spectrum[..bits.len() / 2].iter().filter(|x| x.norm_sqr() < LN_20 * n).count();
        Score::normal((low as f64 - 0.95 * n / 2.0) / (n * self.variance_per_bit).sqrt())
    }
}
