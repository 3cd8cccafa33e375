//! Our distributions where `rand` expects one of its own.

use super::Distribution;

/// Makes a `rand` distribution of one of ours. Each variate takes one `next_u64`.
///
/// ```
/// use rand::{RngExt, SeedableRng, rngs::StdRng};
/// use variate::distribution::{ForRand, Uniform};
///
/// let x: f64 = StdRng::seed_from_u64(1).sample(ForRand(Uniform::new(5.0, 6.0)?));
/// assert!((5.0..=6.0).contains(&x));
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct ForRand<D>(pub D);

impl<D: Distribution> rand::distr::Distribution<f64> for ForRand<D> {
    #[inline]
    fn sample<R: rand::Rng + ?Sized>(&self, rng: &mut R) -> f64 {
        self.0.map_word(rng.next_u64())
    }
}
