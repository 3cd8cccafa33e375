use std::fmt;
use std::sync::OnceLock;

use super::parts::{self, integer_maps, saturate};
use super::tails::{self, LazyInverse, from_tails};
use crate::distribution::kernel::{self, BLOCK};
use crate::distribution::{AnyDistribution, Distribution, Family, IntegerDistribution, Kind};
use crate::math::numerical::convolution::Convolution;
use crate::math::numerical::from_cdf::Source;
use crate::math::numerical::work::Budget;
use crate::math::numerical::{Inverse, Side};
use crate::math::word::side_word;
use crate::spec::abridged;
use crate::{Error, ErrorKind, Method, Result, Uniforms};

pub(super) const FAMILY: Family = Family {
    name: "sum",
    summary: "The sum of independent variates, one from each distribution",
    forms: &["<distribution>, <distribution>, ..."],
    examples: &[
        "sum(exponential(mean=2), uniform(min=0, max=1))",
        "sum(integers(min=1, max=6), integers(min=1, max=6), integers(min=1, max=6))",
    ],
    build: |given| {
        let parts = given.unnamed().map(|part| given.parser().build_distribution(&part.value));
        Ok(Sum::new(parts.collect::<Result<Vec<_>>>()?)?.into())
    },
};

/// The work allowed for each set of tables: a second or two.
const WORK: u64 = 500_000_000;
/// Tails thinner than this come from tables that reach further, and take longer to build.
const THIN: f64 = 1e-10;

/// The sum of independent variates.
///
/// `fast` adds the parts' own variates, and part i gets side word i. `convolution` draws the parts in
/// turn, each by inversion unless it is a convolution itself.
///
/// `inversion` reads a table of quantiles with an error in U of about 10⁻¹², or of 10⁻⁷ if the CDF
/// has hundreds of corners.
///
/// The CDF is a numerical convolution, prepared at first use: each part's CDF is fitted by piecewise
/// polynomials, which are convolved exactly. Its error is about 10⁻¹². If the parts have too many
/// atoms or corners for that, [`check_cdf`](Distribution::check_cdf) says so; sampling by `fast` and
/// `convolution`, the mean and the variance always work.
///
/// ```
/// use variate::distribution::{Distribution, Sum};
///
/// let die = variate::spec::parse("integers(min=1, max=6)")?;
/// assert_eq!(Sum::new([die.clone(), die])?.cdf(4.0), 1.0 / 6.0);
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Sum {
    parts: Vec<AnyDistribution>,
    support: (f64, f64),
    kind: Kind,
    whole: bool,
    exact: bool,
    body: OnceLock<Result<Convolution>>,
    far_tails: OnceLock<Option<Convolution>>,
    inverse: LazyInverse,
    plan: OnceLock<Vec<Method>>,
}

fn add(left: (f64, f64), right: (f64, f64)) -> (f64, f64) {
    (left.0 + right.0, left.1 + right.1)
}

impl Sum {
    /// Takes two parts or more. A part that is given twice is drawn twice.
    pub fn new(parts: impl IntoIterator<Item = AnyDistribution>) -> Result<Self> {
        let parts: Vec<AnyDistribution> = parts.into_iter().collect();
        if parts.len() < 2 {
            return Err(Error::parameter("the number of parts", parts.len(), "at least 2"));
        }
        let (mut reach, mut widest) = ((0.0, 0.0), (0.0, 0.0));
        for own in parts.iter().map(|part| parts::reach(part)) {
            reach = add(reach, own);
            widest = [own, reach]
                .iter()
                .fold(widest, |all: (f64, f64), one| (all.0.min(one.0), all.1.max(one.1)));
        }
        let smoother = |left, right| match (left, right) {
            (Kind::Continuous, _) | (_, Kind::Continuous) => Kind::Continuous,
            (Kind::Discrete, Kind::Discrete) => Kind::Discrete,
            _ => Kind::Mixed,
        };
        let this = Self {
            support: parts.iter().map(|part| part.support()).fold((0.0, 0.0), add),
            kind: parts.iter().map(|part| part.kind()).fold(Kind::Discrete, smoother),
            whole: parts::fits_integer(widest)
                && parts.iter().all(|part| part.as_integer().is_some()),
            exact: parts::is_exact(widest),
            body: OnceLock::new(),
            far_tails: OnceLock::new(),
            inverse: LazyInverse::default(),
            plan: OnceLock::new(),
            parts,
        };
        parts::require_finite(widest, &this).map(|()| this)
    }

    /// Tabulates the last part, and the sum of the others by adding one at a time, down to tails of
    /// `floor`. The order is that of sampling, so that atoms round to the same doubles.
    fn convolve(&self, floor: f64) -> Option<Convolution> {
        let budget = Budget::new(WORK);
        let first = Source::of(&*self.parts[0]);
        let (mut support, mut discrete, mut integer) =
            (first.support, first.discrete, first.integer);
        let mut so_far = first.tabulate(floor, &budget)?;
        for (index, part) in self.parts.iter().enumerate().skip(1) {
            let next = Source::of(&**part);
            (support, discrete, integer) =
                (add(support, next.support), discrete && next.discrete, integer && next.integer);
            let pair = Convolution::new(so_far, next.tabulate(floor, &budget)?);
            let pair = discrete.then(|| pair.multiplied_out(integer)).flatten().unwrap_or(pair);
            if index == self.parts.len() - 1 {
                return Some(pair);
            }
            let tail = Box::new(|side, x| pair.tail(side, x));
            so_far =
                Source { tail, support, discrete, integer, ..next }.tabulate(floor, &budget)?;
        }
        None
    }

    fn body(&self) -> Result<&Convolution, &Error> {
        let build = || {
            self.parts.iter().try_for_each(|part| part.check_cdf())?;
            self.convolve(1e-23).ok_or_else(|| {
                let cause = "it has too many parts, atoms or corners to be convolved accurately";
                let message = format!("the CDF of {} is not available: {cause}", abridged(self));
                Error::new(ErrorKind::Unsupported, message)
            })
        };
        self.body.get_or_init(build).as_ref()
    }

    /// The tables that suit a tail of this size.
    fn tables(&self, tail: f64) -> Option<&Convolution> {
        let body = self.body().ok()?;
        let deepest = if self.parts.len() == 2 { 1e-290 } else { 1e-115 };
        let build = || self.convolve(deepest).or_else(|| self.convolve(1e-45));
        Some(if tail < THIN {
            self.far_tails.get_or_init(build).as_ref().unwrap_or(body)
        } else {
            body
        })
    }

    fn tail_from(&self, tables: &Convolution, side: Side, x: f64) -> f64 {
        tails::beyond(self.support, side, x).unwrap_or_else(|| {
            let tail = tables.tail(side, x);
            let at_start = self.kind == Kind::Continuous && x == self.support.0;
            match tail {
                _ if at_start => side.pick(0.0, 1.0),
                ..=0.999 => tails::tidy(self.kind, tail),
                _ => tails::tidy(self.kind, 1.0 - tables.tail(side.opposite(), x)),
            }
        })
    }

    fn tail(&self, side: Side, x: f64) -> f64 {
        let from =
            |tail| self.tables(tail).map_or(f64::NAN, |tables| self.tail_from(tables, side, x));
        let tail = from(1.0);
        if tail < THIN && x > self.support.0 && x < self.support.1 { from(tail) } else { tail }
    }

    fn point(&self, side: Side, probability: f64) -> f64 {
        self.tables(probability.min(1.0 - probability)).map_or(f64::NAN, |tables| {
            tails::search_in(self, side, probability, |side, x| self.tail_from(tables, side, x))
        })
    }

    fn inverse(&self) -> Option<&Inverse> {
        self.inverse.get(|| {
            let body = self.body().ok()?;
            let tail = Box::new(|side, x| self.tail_from(body, side, x));
            let source = Source { tail, ..Source::of(self) };
            // Searching a convolution for every draw is too slow, so a coarser table comes first.
            LazyInverse::build(&source, WORK)
                .or_else(|| LazyInverse::build(&Source { tolerance: 2e-7, ..source }, 2 * WORK))
        })
    }

    fn each(&self, word: u64) -> impl Iterator<Item = (&dyn Distribution, u64)> {
        self.parts.iter().zip(0..).map(move |(part, index)| (&**part, side_word(word, index)))
    }

    fn integer(&self, word: u64, method: Method) -> i64 {
        self.each(word)
            .map(|(part, word)| parts::integer(part, word, method))
            .fold(0, i64::saturating_add)
    }
}

impl Distribution for Sum {
    from_tails!();

    fn density(&self, x: f64) -> f64 {
        let Ok(body) = self.body() else { return f64::NAN };
        match self.kind {
            _ if x.is_nan() => x,
            _ if x < self.support.0 || x > self.support.1 || x.is_infinite() => 0.0,
            Kind::Discrete => tails::tidy(self.kind, tails::between(self, x.next_down(), x)),
            kind => (kind == Kind::Mixed)
                .then(|| tails::atom(self, x, x))
                .flatten()
                .unwrap_or_else(|| {
                    let lower = body.tail(Side::Lower, x);
                    self.tables(lower.min(1.0 - lower)).unwrap_or(body).density(x)
                }),
        }
    }

    fn mean(&self) -> f64 {
        self.parts.iter().map(|part| part.mean()).sum()
    }

    fn variance(&self) -> f64 {
        self.parts.iter().map(|part| part.variance()).sum()
    }

    fn support(&self) -> (f64, f64) {
        self.support
    }

    fn kind(&self) -> Kind {
        self.kind
    }

    fn as_integer(&self) -> Option<&dyn IntegerDistribution> {
        self.whole.then_some(self)
    }

    fn check_cdf(&self) -> Result<()> {
        self.body().map(drop).map_err(Error::clone)
    }

    fn map_word(&self, word: u64) -> f64 {
        saturate(self.each(word).fold(0.0, |sum, (part, word)| sum + part.map_word(word)))
    }

    fn map_words(&self, words: &[u64], out: &mut [f64]) {
        let (mut own_words, mut values) = ([0; BLOCK], [0.0; BLOCK]);
        for (words, out) in words.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            let (own_words, values) = (&mut own_words[..words.len()], &mut values[..words.len()]);
            out.fill(0.0);
            for (part, index) in self.parts.iter().zip(0..) {
                kernel::map(
                    words,
                    own_words,
                    #[inline(always)]
                    move |word| side_word(word, index),
                );
                part.map_words(own_words, values);
                out.iter_mut().zip(&*values).for_each(|(sum, value)| *sum += value);
            }
            kernel::transform(out, saturate);
        }
    }

    fn map_word_table_free(&self, word: u64) -> f64 {
        saturate(
            self.each(word).fold(0.0, |sum, (part, word)| sum + part.map_word_table_free(word)),
        )
    }

    fn invert(&self, u: f64) -> f64 {
        self.inverse().map_or_else(|| self.quantile(u), |table| table.at(u))
    }

    fn invert_all(&self, values: &mut [f64]) {
        tails::invert_all(self.inverse(), values, |u| self.quantile(u));
    }

    fn textbook_methods(&self) -> Vec<Method> {
        vec![Method::Convolution]
    }

    fn draw_textbook(&self, method: Method, uniforms: &mut Uniforms<'_>) -> Result<f64> {
        if method != Method::Convolution {
            return Err(method.refused_by(self));
        }
        let plan = self.plan.get_or_init(|| parts::textbook_plan(&self.parts, method));
        let draws = self
            .parts
            .iter()
            .zip(plan)
            .map(|(part, &method)| parts::draw(&**part, method, uniforms));
        draws.sum::<Result<f64>>().map(saturate)
    }
}

impl IntegerDistribution for Sum {
    integer_maps!();
}

impl fmt::Display for Sum {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("sum(")?;
        parts::write_list(f, &self.parts)?;
        f.write_str(")")
    }
}
