//! Fitting distributions to data by maximum likelihood.
//!
//! ```
//! use variate::{Seed, distribution::Weibull};
//! use variate_stats::fit;
//!
//! let lifetimes: Vec<f64> = Seed::new(1).stream(0).samples(Weibull::new(1.5, 10.0)?).take(3000).collect();
//! let mut options = fit::Options::default();
//! options.families = vec!["gamma".into(), "weibull".into()];
//! let ranking = fit::run(&lifetimes, &options)?;
//! assert_eq!(ranking.fits[0].family, "weibull");
//! assert!((ranking.fits[0].parameters[0].value - 1.5).abs() < 0.1);
//! # Ok::<(), variate::Error>(())
//! ```

mod bootstrap;
mod bounded;
mod counts;
mod data;
mod estimate;
mod location;
mod location_scale;
mod multinomial;
mod positive;
mod results;
mod search;

use rayon::prelude::*;
use variate::spec::{Number, same_name, unknown};
use variate::{Error, ErrorKind, Result};

pub use results::{Fit, NotFitted, Parameter, Ranking};

use crate::Verdict;
use crate::findings::check_alpha;
use crate::goodness::{self, cautions};
use data::Data;
use estimate::{ESTIMATORS, Estimator};

const FEWEST_VALUES: usize = 3;
const MOST_BOOTSTRAP_SAMPLES: usize = 100_000;

/// Where the families of positive values, such as gamma and Weibull, start.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Location {
    /// At a known value.
    Fixed(f64),
    /// At a value that is estimated as one more parameter.
    Estimated,
}

impl Location {
    fn shift(self) -> f64 {
        if let Self::Fixed(location) = self { location } else { 0.0 }
    }
}

/// How to fit. Start from the default and set fields.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// The families to fit; if empty, all of [`families`] that suit the data.
    pub families: Vec<String>,
    /// By default fixed at 0.
    pub location: Location,
    /// How many bootstrap samples a family gets: by default 499, or 5/alpha if that is more. With
    /// 0, fits are not tested.
    pub bootstrap: Option<usize>,
    /// The seed of the bootstrap: 1.
    pub seed: u64,
    /// The chance of rejecting the true family: 0.05.
    pub alpha: f64,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            families: Vec::new(),
            location: Location::Fixed(0.0),
            bootstrap: None,
            seed: 1,
            alpha: 0.05,
        }
    }
}

impl Options {
    fn samples(&self) -> usize {
        self.bootstrap.unwrap_or(((5.0 / self.alpha) as usize).clamp(499, MOST_BOOTSTRAP_SAMPLES))
    }

    /// Refuses what [`run`] would refuse in the options, before any data are read.
    pub fn check(&self) -> Result<()> {
        check_alpha(self.alpha)?;
        if self.alpha < 1e-5 {
            return Err(Error::parameter(
                "alpha",
                Number(self.alpha),
                "at least 1e-5 for a bootstrap",
            ));
        }
        if !self.location.shift().is_finite() {
            return Err(Error::parameter("location", self.location.shift(), "finite"));
        }
        let fewest = (1.0 / self.alpha).ceil() as usize - 1;
        if self.samples() != 0 && !(fewest..=MOST_BOOTSTRAP_SAMPLES).contains(&self.samples()) {
            let allowed = format!(
                "0, or from {fewest} (the fewest that can reject at alpha) to {MOST_BOOTSTRAP_SAMPLES}"
            );
            return Err(Error::parameter("bootstrap", self.samples(), allowed));
        }
        let Some(name) =
            self.families.iter().find(|name| !families().any(|known| same_name(known, name)))
        else {
            return Ok(());
        };
        let message =
            if variate::distribution::families().any(|family| same_name(family.name(), name)) {
                format!(
                    "{name} cannot be fitted; these can: {}",
                    families().collect::<Vec<_>>().join(", ")
                )
            } else {
                unknown("family", name, families())
            };
        Err(Error::new(ErrorKind::Unsupported, message))
    }
}

/// The names of the families that can be fitted.
pub fn families() -> impl Iterator<Item = &'static str> {
    ESTIMATORS.iter().map(|estimator| estimator.family)
}

/// Fits each family to `values`, tests it, and ranks the fits by AIC.
///
/// It is an error if a value is not finite, if the values are fewer than 3 or all equal, or if no
/// family can be fitted. The result does not depend on the number of threads.
pub fn run(values: &[f64], options: &Options) -> Result<Ranking> {
    options.check()?;
    let refuse = |message: String| Err(Error::new(ErrorKind::Data, message));
    if values.len() < FEWEST_VALUES {
        return refuse(format!(
            "fitting needs at least {FEWEST_VALUES} values, not {}",
            values.len()
        ));
    }
    goodness::require_values(values, f64::is_finite, "a finite number")?;
    let sorted = goodness::sorted(values);
    let data = Data::from_sorted(&sorted);
    if data.values.len() == 1 {
        let value = Number(data.min());
        return refuse(format!(
            "the data are degenerate: every value is {value}, so use constant(value={value})"
        ));
    }
    let whole = data.values.iter().all(|x| x.fract() == 0.0 && x.abs() < 9e15);
    let wanted = |estimator: &&Estimator| match options.families.as_slice() {
        [] => !estimator.depends_on_unit() && (whole || !estimator.is_discrete()),
        names => names.iter().any(|name| same_name(name, estimator.family)),
    };
    let attempt = |estimator: &Estimator| {
        let fitted = if estimator.is_discrete() && !whole {
            Err("it needs whole numbers".to_owned())
        } else {
            fit_family(estimator, &sorted, &data, options)
        };
        fitted.map_err(|reason| NotFitted { family: estimator.family, reason })
    };
    let (mut fits, mut not_fitted) = (Vec::new(), Vec::new());
    for attempt in
        ESTIMATORS.par_iter().with_max_len(1).filter(wanted).map(attempt).collect::<Vec<_>>()
    {
        match attempt {
            Ok(fit) => fits.push(fit),
            Err(failure) => not_fitted.push(failure),
        }
    }
    if fits.is_empty() {
        let reasons: Vec<_> =
            not_fitted.iter().map(|each| format!("{}: {}", each.family, each.reason)).collect();
        return refuse(format!("no family could be fitted; {}", reasons.join("; ")));
    }
    fits.sort_by(|a, b| b.discrete.cmp(&a.discrete).then(a.aic.total_cmp(&b.aic)));
    let warnings =
        if options.samples() == 0 { Vec::new() } else { warnings(values, &sorted, &fits) };
    // Whole numbers that seldom repeat are more likely rounded measurements than counts.
    let like_counts = data.values.len() <= 100 && 2 * data.values.len() <= values.len();
    let likeliest = fits.iter().position(|fit| fit.discrete == like_counts).unwrap_or(0);
    let best = match fits.iter().any(|fit| fit.verdict().is_some()) {
        true => fits.iter().position(|fit| fit.verdict() == Some(Verdict::Pass)),
        false => Some(likeliest),
    };
    let nearest = best.unwrap_or(likeliest);
    let mut ranking = Ranking {
        n: values.len(),
        summary: String::new(),
        fits,
        best,
        nearest,
        not_fitted,
        warnings,
    };
    ranking.summary = summary(&ranking, !options.families.is_empty());
    Ok(ranking)
}

fn fit_family(
    estimator: &Estimator,
    sorted: &[f64],
    data: &Data,
    options: &Options,
) -> Result<Fit, String> {
    let estimate = location::attempt(estimator, data, options.location)?;
    let log_likelihood = data.n * estimate.height;
    let mut fit = Fit {
        family: estimator.family,
        discrete: estimator.is_discrete(),
        distribution: estimator.distribution(&estimate, options.location.shift())?,
        aic: 2.0 * (estimate.parameters.len() as f64 - log_likelihood),
        parameters: estimate.parameters,
        log_likelihood,
        tests: Vec::new(),
    };
    bootstrap::judge(&mut fit, estimator, sorted, data, options);
    Ok(fit)
}

fn warnings(values: &[f64], sorted: &[f64], fits: &[Fit]) -> Vec<String> {
    let few = (values.len() < 20)
        .then(|| format!("With only {} values, a wrong family is seldom rejected.", values.len()));
    let ties = cautions::ties(sorted).filter(|_| fits.iter().any(|fit| !fit.discrete));
    [few, ties, cautions::autocorrelation(values)].into_iter().flatten().collect()
}

fn summary(ranking: &Ranking, named: bool) -> String {
    let n = ranking.n;
    let Some(best) = ranking.best() else {
        if named {
            return format!(
                "No family that was named fits these {n} values: try them all, or use empirical."
            );
        }
        return format!(
            "No family fits these {n} values, so simulate from the data themselves with empirical."
        );
    };
    let (family, kind) = (best.family, best.kind());
    match best.p_value() {
        Some(p) => format!(
            "Of the {kind} families that these {n} values do not reject, {family} has the lowest AIC (p = {p:.3})."
        ),
        None => format!(
            "Of the {kind} families, {family} has the lowest AIC on these {n} values; its fit was not tested."
        ),
    }
}
