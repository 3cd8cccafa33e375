//! Exact theory about a generator: period, lattice and equidistribution, without drawing a sample.
//!
//! ```
//! use variate::engine::Generator;
//! use variate_stats::theory::{Options, analyze};
//!
//! let randu = analyze(&Generator::new("randu", 1)?, &Options::default());
//! assert_eq!(randu.period, Some((1u32 << 29).into()));
//! let triples = &randu.spectral[1];
//! assert_eq!((triples.dimension, &triples.planes), (3, &15u32.into()));
//! # Ok::<(), variate::Error>(())
//! ```

mod analysis;
mod binary;
mod budget;
mod family;
mod integer;
mod lattice;
mod modular;
mod number;
mod report;

pub use num_bigint::{BigInt, BigUint};
use variate::engine::Generator;
use variate::spec::Number;
use variate::{Error, ErrorKind, Result};

pub use self::analysis::{Analysis, Condition, Equidistribution, Spectral};

const MAX_DIMENSION: usize = 24;

/// How far an analysis goes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Options {
    dimensions: usize,
    effort: f64,
}

/// Dimensions 2 to 8, at effort 1.
impl Default for Options {
    fn default() -> Self {
        Self { dimensions: 8, effort: 1.0 }
    }
}

impl Options {
    /// Runs the spectral test from 2 dimensions up to `dimensions`, which is at most 24.
    pub fn dimensions(self, dimensions: usize) -> Result<Self> {
        if !(2..=MAX_DIMENSION).contains(&dimensions) {
            let allowed = format_args!("from 2 to {MAX_DIMENSION}");
            return Err(Error::parameter("dimensions", dimensions, allowed));
        }
        Ok(Self { dimensions, ..self })
    }

    /// Scales the work that each hard question may take, which at 1 is a few seconds' worth.
    ///
    /// Work is counted in operations, so the result is the same on every machine.
    pub fn effort(self, effort: f64) -> Result<Self> {
        if !(effort > 0.0 && effort <= 1e6) {
            return Err(Error::parameter("effort", Number(effort), "above 0 and at most 1e6"));
        }
        Ok(Self { effort, ..self })
    }
}

/// Works out all that theory can say of a generator, from its present state.
///
/// Work that would pass the limit of `options` is left undone, and the result says so.
///
/// ```
/// use variate::engine::Generator;
/// use variate_stats::theory::{Options, analyze};
///
/// let analysis = analyze(&Generator::new("lcg(a=6, c=1, m=20)", 0)?, &Options::default());
/// assert_eq!((analysis.period, analysis.tail), (Some(5u32.into()), Some(2)));
/// assert_eq!(analysis.conditions[1].met, Some(false));
/// # Ok::<(), variate::Error>(())
/// ```
pub fn analyze(generator: &Generator, options: &Options) -> Analysis {
    Analysis {
        generator: generator.spec().to_string(),
        seed: generator.spec().takes_seed().then(|| generator.seed_text().to_owned()),
        ..family::analyze(generator, options)
    }
}

/// The spectral test alone, in one dimension from 2 to 24, without the Beyer quotient.
///
/// It fails for a generator whose outputs lie on no lattice, such as MT19937 or PCG64.
///
/// ```
/// use variate::engine::Generator;
///
/// let triples = variate_stats::theory::spectral_test(&Generator::new("randu", 1)?, 3)?;
/// assert_eq!(triples.normal, [9.into(), (-6).into(), 1.into()]);
/// assert!((triples.unit_normal()[0] - 9.0 / 118f64.sqrt()).abs() < 1e-15);
/// # Ok::<(), variate::Error>(())
/// ```
pub fn spectral_test(generator: &Generator, dimension: usize) -> Result<Spectral> {
    let options = Options::default().dimensions(dimension)?;
    let refuse = |reason: String| {
        let name = generator.spec().family().name();
        Error::new(ErrorKind::Unsupported, format!("{name} has no spectral test: {reason}"))
    };
    let lattice = family::output_lattice(&generator.structure()).map_err(refuse)?;
    let result = lattice.test_dimension(dimension, options.effort);
    result.map_err(|_| refuse("the search for the shortest vector takes too long".into()))
}
