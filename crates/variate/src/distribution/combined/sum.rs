use std::fmt;
use std::sync::OnceLock;

use super::convolved::{self, Approximate, Exact, WORK, add_ends};
use super::parts::{self, Plans, integer_maps, saturate};
use super::structure::{self, Structure};
use super::tails::{self, INVERSE_FLOOR, LazyInverse, NEARLY_ALL, tails_and_quantiles};
use crate::distribution::textbook::notation::operand;
use crate::distribution::textbook::show;
use crate::distribution::{
    AnyDistribution, Distribution, Family, IntegerDistribution, Kind, Modes, mode_search,
};
use crate::math::kernel::{self, BLOCK};
use crate::math::numerical::atoms::Atoms;
use crate::math::numerical::from_cdf::Source;
use crate::math::numerical::grid::Grid;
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

/// Tails thinner than this come from tables that reach further, and take longer to build.
const THIN: f64 = 1e-10;
/// Where the first tables stop, which leaves a tail of [`THIN`] thirteen digits.
const BODY_FLOOR: f64 = 1e-23;
/// Where the further ones stop: for two parts near the end of doubles, for more with fifteen digits
/// in a tail of 10⁻¹⁰⁰, and if that is too much work, with as many in one of 10⁻³⁰.
const PAIR_FLOOR: f64 = 1e-290;
const DEEP_FLOOR: f64 = 1e-115;
const SHALLOW_FLOOR: f64 = 1e-45;
/// The error in U of a table for inversion, where a finer one is too much work.
const COARSE_TOLERANCE: f64 = 2e-7;
/// More atoms than this are searched, since a table would outgrow the caches and gain nothing.
const MOST_TABLED_ATOMS: usize = 1 << 17;
/// Sums within sums are convolved level by level up to this depth, which is as deep as a spec can
/// nest them, and otherwise as one row of parts.
const MOST_LEVELS: usize = 63;
/// A sum within these bounds leaves an approximation all the room that it needs.
const TAME: f64 = 1e100;

/// The sum of independent variates.
///
/// `fast` adds the parts' own variates, and part i gets side word i. `convolution` draws the parts in
/// turn, each by inversion unless it is a convolution itself. Atoms that are decimals add up to the
/// exact decimal: 0.1 + 0.2 is 0.3.
///
/// `inversion` reads a table of quantiles with an error in U of about 10⁻¹², or of 10⁻⁷ if the CDF
/// has hundreds of corners.
///
/// The CDF is a numerical convolution, prepared at first use: each part's CDF is fitted by piecewise
/// polynomials, which are convolved exactly. Its error is about 10⁻¹². If the parts have too many
/// atoms or corners for that, they are binned and convolved by Fourier transforms, and
/// [`cdf_error`](Distribution::cdf_error) states the error. Sampling by `fast` and `convolution`, the
/// mean and the variance need no CDF, and are always exact.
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
    reach: (f64, f64),
    kind: Kind,
    /// Holds the atoms of every part, if the sum has atoms.
    grid: Option<Grid>,
    /// How deep sums nest in it.
    levels: usize,
    whole: bool,
    exact: bool,
    body: OnceLock<Option<Exact>>,
    far_tails: OnceLock<Option<Exact>>,
    approximate: OnceLock<Option<Approximate>>,
    inverse: LazyInverse,
    plans: Plans,
}

fn as_sum(part: &dyn Distribution) -> Option<&Sum> {
    if let Structure::Sum(sum) = part.structure() { Some(sum) } else { None }
}

impl Sum {
    /// Takes two parts or more. A part that is given twice is drawn twice.
    pub fn new(parts: impl IntoIterator<Item = AnyDistribution>) -> Result<Self> {
        let parts: Vec<AnyDistribution> = parts.into_iter().collect();
        if parts.len() < 2 {
            return Err(Error::parameter("the number of parts", parts.len(), "at least 2"));
        }
        let each = || parts.iter().map(|part| &**part);
        let (mut reach, mut widest) = ((0.0, 0.0), (0.0, 0.0));
        for own in each().map(parts::reach) {
            reach = add_ends(None, reach, own);
            widest = [own, reach].into_iter().fold(widest, parts::union);
        }
        let smoother = |left, right| match (left, right) {
            (Kind::Continuous, _) | (_, Kind::Continuous) => Kind::Continuous,
            (Kind::Discrete, Kind::Discrete) => Kind::Discrete,
            _ => Kind::Mixed,
        };
        let kind = each().map(|part| part.kind()).fold(Kind::Discrete, smoother);
        let grid = (kind != Kind::Continuous).then(|| structure::common_grid(each())).flatten();
        let supports = each().map(|part| part.support());
        let this = Self {
            support: supports.fold((0.0, 0.0), |sum, own| add_ends(grid, sum, own)),
            reach,
            kind,
            grid,
            levels: 1 + each().filter_map(as_sum).map(|sum| sum.levels).max().unwrap_or(0),
            whole: parts::fits_integer(widest) && each().all(|part| part.as_integer().is_some()),
            exact: parts::is_exact(widest),
            body: OnceLock::new(),
            far_tails: OnceLock::new(),
            approximate: OnceLock::new(),
            inverse: LazyInverse::default(),
            plans: Plans::new(&parts, Method::Convolution),
            parts,
        };
        parts::require_finite(widest, &this).map(|()| this)
    }

    pub(super) fn reach(&self) -> (f64, f64) {
        self.reach
    }

    pub(super) fn grid(&self) -> Option<Grid> {
        self.grid
    }

    /// The grid, if plain sums of doubles would miss its points.
    fn rounded_grid(&self) -> Option<Grid> {
        self.grid.filter(|grid| grid.is_rounded())
    }

    fn own_parts(&self) -> Vec<&dyn Distribution> {
        self.parts.iter().map(|part| &**part).collect()
    }

    /// The parts in order, with those of inner sums in their place.
    fn leaves(&self) -> Vec<&dyn Distribution> {
        let (mut leaves, mut pending) = (Vec::new(), vec![self as &dyn Distribution]);
        while let Some(part) = pending.pop() {
            match as_sum(part) {
                Some(sum) => pending.extend(sum.own_parts().into_iter().rev()),
                None => leaves.push(part),
            }
        }
        leaves
    }

    pub(super) fn is_plainly_invertible(&self) -> bool {
        self.parts.iter().all(|part| structure::is_plainly_invertible(part))
            && convolved::pair(&self.own_parts(), self.rounded_grid(), BODY_FLOOR).is_some()
    }

    /// Exact tables, down to tails of `floor`.
    fn convolve(&self, floor: f64) -> Option<Exact> {
        let listed = |grid| Atoms::of_sum(&self.leaves(), grid, floor, &Budget::new(WORK));
        let atoms = self.grid.filter(|_| self.kind == Kind::Discrete).and_then(listed);
        atoms.map(Exact::Atoms).or_else(|| {
            let parts = if self.levels > MOST_LEVELS { self.leaves() } else { self.own_parts() };
            parts
                .iter()
                .filter_map(|part| as_sum(*part))
                .try_for_each(|sum| sum.body().map(drop))?;
            convolved::pair(&parts, self.rounded_grid(), floor).map(Exact::Pair)
        })
    }

    fn body(&self) -> Option<&Exact> {
        let is_exact =
            |part: &&dyn Distribution| part.check_cdf().is_ok() && part.cdf_error() == 0.0;
        let build =
            || self.leaves().iter().all(is_exact).then(|| self.convolve(BODY_FLOOR)).flatten();
        self.body.get_or_init(build).as_ref()
    }

    /// What stands in for the exact tables where there are none.
    fn approximation(&self) -> Option<&Approximate> {
        let build = || {
            // What is spent here must not count against the tables of an enclosing distribution.
            let _own = Budget::new(u64::MAX);
            let is_needed = self.body().is_none() && self.check_cdf().is_ok();
            is_needed.then(|| Approximate::new(self, &self.leaves(), self.grid)).flatten()
        };
        self.approximate.get_or_init(build).as_ref()
    }

    /// The exact tables that suit a tail of this size.
    fn tables(&self, tail: f64) -> Option<&Exact> {
        let body = self.body()?;
        let deepest = if self.parts.len() == 2 { PAIR_FLOOR } else { DEEP_FLOOR };
        let build = || self.convolve(deepest).or_else(|| self.convolve(SHALLOW_FLOOR));
        Some(if tail < THIN {
            self.far_tails.get_or_init(build).as_ref().unwrap_or(body)
        } else {
            body
        })
    }

    /// The tail by these tables, or without any by the approximation.
    fn tail_from(&self, tables: Option<&Exact>, side: Side, x: f64) -> f64 {
        let beyond = tails::beyond(self.support, side, x);
        let Some(tables) = tables else {
            let tail = |table: &Approximate| beyond.unwrap_or_else(|| table.tail(side, x));
            return self.approximation().map_or(f64::NAN, tail);
        };
        beyond.unwrap_or_else(|| {
            let tail = tables.tail(side, x);
            let at_start = self.kind == Kind::Continuous && x == self.support.0;
            match tail {
                _ if at_start => side.pick(0.0, 1.0),
                ..=NEARLY_ALL => tails::tidy(self.kind, tail),
                _ => tails::tidy(self.kind, 1.0 - tables.tail(side.opposite(), x)),
            }
        })
    }

    fn tail(&self, side: Side, x: f64) -> f64 {
        let from = |tail| self.tail_from(self.tables(tail), side, x);
        let tail = from(1.0);
        if tail < THIN && x > self.support.0 && x < self.support.1 { from(tail) } else { tail }
    }

    fn point(&self, side: Side, probability: f64) -> f64 {
        let tables = self.tables(probability.min(1.0 - probability));
        if tables.is_none() && self.approximation().is_none() {
            return f64::NAN;
        }
        tails::search_in(self, side, probability, |side, x| self.tail_from(tables, side, x))
    }

    fn inverse(&self) -> Option<&Inverse> {
        self.inverse.get(|| match self.body()? {
            Exact::Atoms(atoms) => (atoms.len() <= MOST_TABLED_ATOMS)
                .then(|| Inverse::new(&atoms.table(INVERSE_FLOOR, tidy_step), self.support)),
            body => {
                let tail = Box::new(|side, x| self.tail_from(Some(body), side, x));
                let source = Source { tail, ..Source::of(self) };
                // Searching a convolution for every draw is too slow, so a coarser table comes first.
                LazyInverse::build(&source, WORK).or_else(|| {
                    LazyInverse::build(&Source { tolerance: COARSE_TOLERANCE, ..source }, 2 * WORK)
                })
            }
        })
    }

    fn invert_without_table(&self, u: f64) -> f64 {
        match (self.body(), self.approximation()) {
            (Some(Exact::Atoms(atoms)), _) => atoms.invert(u, tidy_step),
            (_, Some(table)) => table.invert(u).clamp(self.support.0, self.support.1),
            _ => self.quantile(u),
        }
    }

    /// Adds one value of each part.
    fn total(&self, values: impl Iterator<Item = f64>) -> f64 {
        let Some(grid) = self.rounded_grid() else {
            return saturate(values.fold(0.0, |sum, x| sum + x));
        };
        let (plain, steps) =
            values.fold((0.0, 0.0), |(sum, steps), x| (sum + x, steps + grid.steps(x)));
        confined(grid.value_or(steps, plain), self.support)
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

fn tidy_step(probability: f64) -> f64 {
    tails::tidy(Kind::Discrete, probability)
}

/// The ends of a support of decimals are exact, so a rounded sum could pass them.
#[inline(always)]
fn confined(x: f64, (low, high): (f64, f64)) -> f64 {
    let x = if x < low { low } else { x };
    saturate(if x > high { high } else { x })
}

impl Distribution for Sum {
    tails_and_quantiles!();

    fn density(&self, x: f64) -> f64 {
        let slope = || match self.body() {
            Some(body) => {
                let lower = body.tail(Side::Lower, x);
                self.tables(lower.min(1.0 - lower)).unwrap_or(body).density(x)
            }
            None => self.approximation().map_or(f64::NAN, |table| table.density(x)),
        };
        match self.kind {
            _ if x.is_nan() || (self.body().is_none() && self.approximation().is_none()) => {
                f64::NAN
            }
            _ if x < self.support.0 || x > self.support.1 || x.is_infinite() => 0.0,
            Kind::Discrete => tails::tidy(self.kind, tails::between(self, x.next_down(), x)),
            Kind::Mixed => tails::atom(self, x, x).unwrap_or_else(slope),
            Kind::Continuous => slope(),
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
        self.leaves().iter().try_for_each(|part| part.check_cdf())?;
        // Tables are built here only if there could be none.
        if self.reach.0.abs().max(self.reach.1.abs()) < TAME || self.body().is_some() {
            return Ok(());
        }
        let cause = "its values are too large to be convolved";
        let message = format!("the CDF of {} is not available: {cause}", abridged(self));
        Err(Error::new(ErrorKind::Unsupported, message))
    }

    fn cdf_error(&self) -> f64 {
        self.approximation().map_or(0.0, |table| table.error)
    }

    fn structure(&self) -> Structure<'_> {
        Structure::Sum(self)
    }

    fn map_word(&self, word: u64) -> f64 {
        self.total(self.each(word).map(|(part, word)| part.map_word(word)))
    }

    fn map_words(&self, words: &[u64], out: &mut [f64]) {
        // On the heap, so that sums can nest thousands deep.
        let (length, grid, support) = (words.len().min(BLOCK), self.rounded_grid(), self.support);
        let (mut own_words, mut values) = (vec![0; length], vec![0.0; length]);
        let mut steps = vec![0.0; if grid.is_some() { length } else { 0 }];
        for (words, out) in words.chunks(BLOCK).zip(out.chunks_mut(BLOCK)) {
            let (own_words, values) = (&mut own_words[..words.len()], &mut values[..words.len()]);
            out.fill(0.0);
            steps.fill(0.0);
            for (part, index) in self.parts.iter().zip(0..) {
                kernel::map(
                    words,
                    own_words,
                    #[inline(always)]
                    move |word| side_word(word, index),
                );
                part.map_words(own_words, values);
                out.iter_mut().zip(&*values).for_each(|(sum, value)| *sum += value);
                if let Some(grid) = grid {
                    kernel::combine(
                        values,
                        &mut steps,
                        #[inline(always)]
                        move |x, steps| steps + grid.steps(x),
                    );
                }
            }
            match grid {
                Some(grid) => kernel::combine(
                    &steps,
                    out,
                    #[inline(always)]
                    move |steps, plain| confined(grid.value_or(steps, plain), support),
                ),
                None => kernel::transform(out, saturate),
            }
        }
    }

    fn map_word_table_free(&self, word: u64) -> f64 {
        self.total(self.each(word).map(|(part, word)| part.map_word_table_free(word)))
    }

    fn invert(&self, u: f64) -> f64 {
        self.inverse().map_or_else(|| self.invert_without_table(u), |table| table.at(u))
    }

    fn invert_all(&self, values: &mut [f64]) {
        tails::invert_all(self.inverse(), values, |u| self.invert_without_table(u));
    }

    fn textbook_methods(&self) -> Vec<Method> {
        self.plans.methods()
    }

    fn draw_textbook(&self, method: Method, uniforms: &mut Uniforms<'_>) -> Result<f64> {
        let plan = self.plans.of(&self.parts, method).ok_or_else(|| method.refused_by(self))?;
        // The terms are kept only for a trace: a list costs as much as drawing two of them.
        let (mut shown, mut status) = (Vec::new(), Ok(()));
        let terms = self.parts.iter().zip(plan).zip(1..).map_while(|((part, &method), number)| {
            uniforms.lead(|| format!("part {number}, {}: ", abridged(part)));
            let term = parts::draw(&**part, method, uniforms).map_err(|e| status = Err(e)).ok()?;
            shown.extend(uniforms.notebook().map(|_| operand(term)));
            Some(term)
        });
        let sum = self.total(terms);
        status?;
        show!(uniforms, "{} = {}", shown.join(" + "), sum);
        Ok(sum)
    }

    fn modes(&self) -> Modes {
        mode_search::search(self, &[])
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
