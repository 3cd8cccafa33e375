//! What an estimator returns, and the list of estimators.

use variate::distribution::AnyDistribution;
use variate::spec::{self, Number};

use super::data::Data;
use super::{Parameter, bounded, counts, location_scale, positive};

/// An estimate, or the reason why there is none.
pub(super) type Attempt = Result<Estimate, String>;

#[derive(Clone)]
pub(super) struct Estimate {
    pub(super) parameters: Vec<Parameter>,
    /// The log-likelihood divided by the number of values.
    pub(super) height: f64,
}

/// Takes each parameter's name, value and standard error times √n; NaN leaves that to the bootstrap.
pub(super) fn estimate(
    data: &Data,
    height: f64,
    parameters: &[(&'static str, f64, f64)],
) -> Attempt {
    if !height.is_finite() {
        return Err(
            "the values are too far apart, or too close together, for its arithmetic".to_owned()
        );
    }
    let parameter = |&(name, value, spread): &(_, f64, f64)| Parameter {
        name,
        value,
        standard_error: spread.is_finite().then(|| spread / data.n.sqrt()),
    };
    Ok(Estimate { parameters: parameters.iter().map(parameter).collect(), height })
}

pub(super) fn diverges(how: &str) -> String {
    format!("the fit diverges: {how}")
}

/// The values that a family can give.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Domain {
    Real,
    /// Above a location, which is 0 unless the user says otherwise.
    Positive,
    /// Like `Positive`, with the location itself allowed.
    NonNegative,
    /// Whole numbers from this one up.
    Whole(f64),
}

pub(super) struct Estimator {
    pub(super) family: &'static str,
    pub(super) domain: Domain,
    pub(super) run: fn(&Data) -> Attempt,
}

impl Estimator {
    pub(super) fn is_discrete(&self) -> bool {
        matches!(self.domain, Domain::Whole(_))
    }

    /// A family without a scale fits measurements only by the luck of their unit.
    pub(super) fn depends_on_unit(&self) -> bool {
        matches!(self.family, "chi_squared" | "f")
    }

    /// The distribution of an estimate. A location or scale that the family lacks becomes arithmetic.
    pub(super) fn distribution(
        &self,
        estimate: &Estimate,
        shift: f64,
    ) -> Result<AnyDistribution, String> {
        let (mut arithmetic, mut own) = (String::new(), Vec::new());
        if shift != 0.0 && self.takes_location() {
            arithmetic = format!("{} + ", Number(shift));
        }
        for &Parameter { name, value, .. } in &estimate.parameters {
            match (name, self.family) {
                ("location", family) if family == "student_t" || self.takes_location() => {
                    arithmetic += &format!("{} + ", Number(value));
                }
                ("scale", "student_t") => arithmetic += &format!("{} * ", Number(value)),
                _ => own.push(format!("{name}={}", Number(value))),
            }
        }
        let text = format!("{arithmetic}{}({})", self.family, own.join(", "));
        spec::parse(&text).map_err(|error| format!("its estimate is out of range: {error}"))
    }

    pub(super) fn takes_location(&self) -> bool {
        matches!(self.domain, Domain::Positive | Domain::NonNegative)
    }
}

const fn estimator(family: &'static str, domain: Domain, run: fn(&Data) -> Attempt) -> Estimator {
    Estimator { family, domain, run }
}

/// Of two families with the same AIC, the earlier is ranked first.
pub(super) const ESTIMATORS: &[Estimator] = &[
    estimator("uniform", Domain::Real, bounded::uniform),
    estimator("triangular", Domain::Real, bounded::triangular),
    estimator("pert", Domain::Real, bounded::pert),
    estimator("beta", Domain::Real, bounded::beta),
    estimator("normal", Domain::Real, location_scale::normal),
    estimator("logistic", Domain::Real, location_scale::logistic),
    estimator("gumbel", Domain::Real, location_scale::gumbel),
    estimator("laplace", Domain::Real, location_scale::laplace),
    estimator("cauchy", Domain::Real, location_scale::cauchy),
    estimator("student_t", Domain::Real, location_scale::student_t),
    estimator("exponential", Domain::NonNegative, positive::exponential),
    estimator("lognormal", Domain::Positive, positive::lognormal),
    estimator("gamma", Domain::Positive, positive::gamma),
    estimator("erlang", Domain::Positive, positive::erlang),
    estimator("weibull", Domain::Positive, positive::weibull),
    estimator("loglogistic", Domain::Positive, positive::loglogistic),
    estimator("inverse_gaussian", Domain::Positive, positive::inverse_gaussian),
    estimator("pareto", Domain::Positive, positive::pareto),
    estimator("chi_squared", Domain::Positive, positive::chi_squared),
    estimator("f", Domain::Positive, positive::fisher_f),
    estimator("bernoulli", Domain::Whole(0.0), counts::bernoulli),
    estimator("integers", Domain::Whole(f64::MIN), counts::integers),
    estimator("poisson", Domain::Whole(0.0), counts::poisson),
    estimator("geometric", Domain::Whole(0.0), counts::geometric),
    estimator("binomial", Domain::Whole(0.0), counts::binomial),
    estimator("negative_binomial", Domain::Whole(0.0), counts::negative_binomial),
    estimator("zipf", Domain::Whole(1.0), counts::zipf),
];
