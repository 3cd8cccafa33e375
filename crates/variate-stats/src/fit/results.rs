//! What fitting reports, and how that reads as text and as JSON.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};
use variate::distribution::AnyDistribution;

use crate::{TestResult, Verdict};

/// One estimated parameter.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Parameter {
    /// Its name in a spec. A `location` or `scale` that the family lacks is a shift or a factor.
    pub name: &'static str,
    /// The maximum-likelihood estimate.
    pub value: f64,
    /// From the information matrix, or from the bootstrap where the likelihood is not smooth.
    pub standard_error: Option<f64>,
}

/// The best member of one family.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Fit {
    /// The family's name, such as `gamma`.
    pub family: &'static str,
    /// Whether the family is discrete. Likelihoods compare only between fits of one kind.
    pub discrete: bool,
    /// The fitted distribution, which prints as its spec.
    pub distribution: AnyDistribution,
    /// The estimates.
    pub parameters: Vec<Parameter>,
    /// The log-likelihood of the data.
    pub log_likelihood: f64,
    /// Akaike's information criterion; lower is better.
    pub aic: f64,
    /// Anderson–Darling, Kolmogorov–Smirnov (as √n·D) and Cramér–von Mises, with bootstrap p-values.
    /// Empty if the bootstrap was off, or too few of its samples could be fitted.
    pub tests: Vec<TestResult>,
}

impl Fit {
    /// The estimate of the parameter with this name.
    pub fn parameter(&self, name: &str) -> Option<f64> {
        self.parameters
            .iter()
            .find(|parameter| parameter.name == name)
            .map(|parameter| parameter.value)
    }

    /// The p-value of the Anderson–Darling test.
    pub fn p_value(&self) -> Option<f64> {
        self.tests.first().map(|test| test.p_value)
    }

    /// The verdict of the Anderson–Darling test.
    pub fn verdict(&self) -> Option<Verdict> {
        self.tests.first().map(|test| test.verdict)
    }

    /// `continuous` or `discrete`.
    pub fn kind(&self) -> &'static str {
        if self.discrete { "discrete" } else { "continuous" }
    }
}

/// A family that was not fitted.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
#[non_exhaustive]
pub struct NotFitted {
    /// The family's name.
    pub family: &'static str,
    /// Why: it does not suit the data, or its fit diverges.
    pub reason: String,
}

/// Every fit to one sample.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct Ranking {
    /// The number of values.
    pub n: usize,
    /// The outcome in a plain sentence.
    pub summary: String,
    /// The discrete fits and then the continuous ones, each by rising AIC.
    pub fits: Vec<Fit>,
    pub(super) best: Option<usize>,
    pub(super) nearest: usize,
    /// The families that were not fitted.
    pub not_fitted: Vec<NotFitted>,
    /// Reasons to doubt the p-values.
    pub warnings: Vec<String>,
}

impl Ranking {
    /// The first fit that is not rejected. With none, simulate from the data with `empirical`.
    pub fn best(&self) -> Option<&Fit> {
        self.best.map(|index| &self.fits[index])
    }

    /// The fit to show beside the data: the best, or else the first of the kind that they look like.
    pub fn nearest(&self) -> &Fit {
        &self.fits[self.nearest]
    }

    /// A titled table for each kind of family; the first row of each is its header.
    pub fn tables(&self) -> Vec<(&'static str, Vec<[String; 7]>)> {
        let header = [
            "family",
            "AIC",
            "ΔAIC",
            "log-likelihood",
            "p-value",
            "verdict",
            "estimates ± standard errors",
        ];
        let table = |fits: &[Fit]| {
            let title = if fits[0].discrete { "Discrete families" } else { "Continuous families" };
            let rows = fits.iter().map(|fit| row(fit, fits[0].aic));
            (title, [header.map(str::to_owned)].into_iter().chain(rows).collect())
        };
        self.fits.chunk_by(|a, b| a.discrete == b.discrete).map(table).collect()
    }
}

fn row(fit: &Fit, least_aic: f64) -> [String; 7] {
    let rounded = |value: f64, digits: usize| {
        variate::spec::Number(format!("{value:.*e}", digits - 1).parse().unwrap_or(value))
    };
    let estimate = |parameter: &Parameter| {
        let error = parameter
            .standard_error
            .map_or(String::new(), |error| format!(" ± {}", rounded(error, 2)));
        format!("{} {}{error}", parameter.name, rounded(parameter.value, 7))
    };
    [
        fit.family.to_owned(),
        format!("{:.2}", fit.aic),
        format!("{:.2}", fit.aic - least_aic),
        format!("{:.2}", fit.log_likelihood),
        fit.p_value().map_or("-".to_owned(), |p| rounded(p, 2).to_string()),
        fit.verdict()
            .map_or(
                "untested",
                |verdict| if verdict == Verdict::Fail { "rejected" } else { "plausible" },
            )
            .to_owned(),
        fit.parameters.iter().map(estimate).collect::<Vec<_>>().join(", "),
    ]
}

impl fmt::Display for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (title, rows) in self.tables() {
            writeln!(f, "{title}, best first")?;
            let [a, b, c, d, e, g] = std::array::from_fn(|column| {
                rows.iter().map(|row| row[column].chars().count()).max().unwrap_or(0)
            });
            for [family, aic, excess, likelihood, p, verdict, estimates] in &rows {
                writeln!(
                    f,
                    "  {family:a$}  {aic:>b$}  {excess:>c$}  {likelihood:>d$}  {p:>e$}  {verdict:g$}  {estimates}"
                )?;
            }
            writeln!(f)?;
        }
        for NotFitted { family, reason } in &self.not_fitted {
            writeln!(f, "No {family}: {reason}.")?;
        }
        for warning in &self.warnings {
            writeln!(f, "Warning: {warning}")?;
        }
        let gap = if self.not_fitted.is_empty() && self.warnings.is_empty() { "" } else { "\n" };
        write!(f, "{gap}{}", self.summary)
    }
}

impl Serialize for Fit {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("family", self.family)?;
        map.serialize_entry("kind", self.kind())?;
        map.serialize_entry("spec", &self.distribution.to_string())?;
        map.serialize_entry("parameters", &ByName(&self.parameters, |each| Some(each.value)))?;
        map.serialize_entry(
            "standard_errors",
            &ByName(&self.parameters, |each| each.standard_error),
        )?;
        map.serialize_entry("log_likelihood", &self.log_likelihood)?;
        map.serialize_entry("aic", &self.aic)?;
        map.serialize_entry("p_value", &self.p_value())?;
        map.serialize_entry("verdict", &self.verdict())?;
        map.serialize_entry("tests", &self.tests)?;
        map.end()
    }
}

struct ByName<'a>(&'a [Parameter], fn(&Parameter) -> Option<f64>);

impl Serialize for ByName<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.iter().map(|parameter| (parameter.name, self.1(parameter))))
    }
}
