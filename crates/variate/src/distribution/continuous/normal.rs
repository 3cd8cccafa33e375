use super::interior::{Interior, functions, getters, prints_as, with_ends};
use super::pieces::{coarse_symmetric, symmetric_point, symmetric_tails};
use super::{limits, rejection};
use crate::distribution::{Distribution, Family, kernel, standard};
use crate::math::special::{
    LN_SQRT_TAU, Tails, central_normal_quantile, normal_density, normal_sf,
};
use crate::math::{exp, ln};
use crate::{Method, Result, Uniforms, require};

pub(super) const FAMILY: Family = Family {
    name: "normal",
    summary: "The bell curve: a sum of many small, independent effects",
    forms: &["mean, sd"],
    examples: &["normal(mean=0, sd=1)", "normal(mean=-40, sd=2.5)", "normal(mean=3, sd=0)"],
    build: |given| Ok(Normal::new(given.number("mean")?, given.number("sd")?)?.into()),
};

/// The normal distribution.
///
/// `fast` is McFarland's ziggurat (2016), and `inversion` a vectorised rational approximation that
/// is good to rounding error. The textbook methods are `polar`, `box-muller` and `rejection` under
/// an exponential majorant.
///
/// ```
/// use variate::distribution::{Distribution, Normal};
/// assert!((Normal::new(100.0, 15.0)?.sf(130.0) - 0.0227501319).abs() < 1e-10);
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Normal {
    mean: f64,
    sd: f64,
}

impl Normal {
    pub(super) const STANDARD: Self = Self { mean: 0.0, sd: 1.0 };

    /// Takes a mean within ±1e300 and a standard deviation from 0, a constant, to 1e300.
    #[inline]
    pub fn new(mean: f64, sd: f64) -> Result<Self> {
        Ok(Self {
            mean: limits::location("mean", mean)?,
            sd: require::between("sd", sd, 0.0, limits::LARGEST)?,
        })
    }

    getters!(sd);

    #[inline(always)]
    fn place(&self, z: f64) -> f64 {
        self.mean + self.sd * z
    }

    /// The variate of `u`; NaN in the tails, and for whatever is not strictly between 0 and 1.
    #[inline(always)]
    fn invert_central(&self, u: f64) -> f64 {
        let tails = coarse_symmetric::<46>(u);
        self.place(symmetric_point(tails, central_normal_quantile))
    }

    #[cold]
    fn invert_tail(&self, u: f64) -> f64 {
        with_ends(self.support(), u, self.place(coarse_symmetric::<46>(u).normal_score()))
    }
}

impl Interior for Normal {
    fn ln_pdf(&self, x: f64) -> f64 {
        let z = (x - self.mean) / self.sd;
        -0.5 * z * z - LN_SQRT_TAU - ln(self.sd)
    }

    fn pdf(&self, x: f64) -> f64 {
        let standard = normal_density((x - self.mean) / self.sd);
        if standard.is_normal() { standard / self.sd } else { exp(self.ln_pdf(x)) }
    }

    fn tails(&self, x: f64) -> Tails {
        let z = (x - self.mean) / self.sd;
        symmetric_tails(z, normal_sf(z.abs()))
    }

    fn inverse(&self) -> impl Fn(Tails) -> f64 {
        |tails| self.place(tails.normal_score())
    }
}

impl Distribution for Normal {
    functions!();

    fn mean(&self) -> f64 {
        self.mean
    }

    fn variance(&self) -> f64 {
        self.sd * self.sd
    }

    #[inline(always)]
    fn support(&self) -> (f64, f64) {
        if self.sd == 0.0 { (self.mean, self.mean) } else { (f64::NEG_INFINITY, f64::INFINITY) }
    }

    #[inline(always)]
    fn map_word(&self, word: u64) -> f64 {
        self.place(standard::normal(word))
    }

    fn map_words(&self, words: &[u64], out: &mut [f64]) {
        let this = *self;
        standard::fill_normal(words, out);
        if this != Self::STANDARD {
            kernel::transform(
                out,
                #[inline(always)]
                move |z| this.place(z),
            );
        }
    }

    #[inline]
    fn invert(&self, u: f64) -> f64 {
        let x = self.invert_central(u);
        if x.is_nan() { self.invert_tail(u) } else { x }
    }

    fn invert_all(&self, values: &mut [f64]) {
        let (this, mut saved) = (*self, [0; kernel::BLOCK]);
        for block in values.chunks_mut(kernel::BLOCK) {
            let saved = &mut saved[..block.len()];
            saved.iter_mut().zip(&*block).for_each(|(bits, u)| *bits = u.to_bits());
            kernel::transform(
                block,
                #[inline(always)]
                move |u| this.invert_central(u),
            );
            kernel::repair(saved, block, |bits| self.invert_tail(f64::from_bits(bits)));
        }
    }

    fn textbook_methods(&self) -> Vec<Method> {
        vec![Method::Polar, Method::BoxMuller, Method::Rejection]
    }

    fn draw_textbook(&self, method: Method, uniforms: &mut Uniforms<'_>) -> Result<f64> {
        Ok(self.place(match method {
            Method::Polar | Method::BoxMuller => uniforms.standard_normal(method)?,
            Method::Rejection => rejection::normal(uniforms)?,
            _ => return Err(method.refused_by(self)),
        }))
    }
}

prints_as!(Normal, "normal", mean, sd);
