//! Distributions, vectors and arrival processes.

use numpy::{PyReadonlyArray1, PyReadwriteArray1};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use variate::Distribution;
use variate::distribution::Kind;
use variate::spec::{self, Number};

use crate::interrupt::in_pieces;
use crate::{value_error, with_parser};

/// The base of `variate.Distribution`.
#[pyclass(frozen, subclass, module = "variate._native")]
pub struct Model {
    pub model: spec::Model,
}

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python<'_>, spec: &str) -> PyResult<Self> {
        with_parser(py, |parser| parser.model(spec)).map(|model| Self { model })
    }

    /// With `whole`, the spec holds the values of any file that it was read from.
    fn _spec(&self, whole: bool) -> String {
        if whole { format!("{:#}", self.model) } else { self.model.to_string() }
    }

    fn _facts<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let facts = PyDict::new(py);
        facts.set_item(
            "methods",
            self.model.methods().iter().map(ToString::to_string).collect::<Vec<_>>(),
        )?;
        let kind = match &self.model {
            spec::Model::Univariate(distribution) => {
                facts.set_item("support", distribution.support())?;
                facts.set_item("integer", distribution.as_integer().is_some())?;
                match distribution.kind() {
                    Kind::Continuous => "continuous",
                    Kind::Discrete => "discrete",
                    _ => "mixed",
                }
            }
            spec::Model::Multivariate(vectors) => {
                facts.set_item("dimension", vectors.dimension())?;
                "multivariate"
            }
            _ => "arrivals",
        };
        facts.set_item("kind", kind)?;
        Ok(facts)
    }

    /// The mean and the covariance, which are 1 by 1 for single numbers.
    fn _moments(&self) -> PyResult<(Vec<f64>, Vec<Vec<f64>>)> {
        if let spec::Model::Multivariate(vectors) = &self.model {
            return Ok((vectors.mean(), vectors.covariance()));
        }
        let distribution = self.univariate()?;
        Ok((vec![distribution.mean()], vec![vec![distribution.variance()]]))
    }

    /// Replaces each value by the named function of it.
    fn _evaluate(
        &self,
        py: Python<'_>,
        name: &str,
        mut values: PyReadwriteArray1<'_, f64>,
    ) -> PyResult<()> {
        let function: Box<dyn Fn(f64) -> f64 + Sync> = match (&self.model, name) {
            (spec::Model::Arrivals(process), "rate") => Box::new(|time| process.rate_at(time)),
            (spec::Model::Arrivals(process), "expected_count") => {
                Box::new(|time| process.expected_count(time))
            }
            _ => {
                let distribution = self.univariate()?;
                distribution.check_cdf().map_err(value_error)?;
                match name {
                    "density" => Box::new(|x| distribution.density(x)),
                    "log_density" => Box::new(|x| distribution.log_density(x)),
                    "cdf" => Box::new(|x| distribution.cdf(x)),
                    "sf" => Box::new(|x| distribution.sf(x)),
                    "quantile" => Box::new(|p| distribution.quantile(p)),
                    "upper_quantile" => Box::new(|q| distribution.upper_quantile(q)),
                    _ => return Err(value_error(format!("{name} applies only to arrivals"))),
                }
            }
        };
        in_pieces(py, values.as_slice_mut()?, 64, |piece| {
            piece.iter_mut().for_each(|value| *value = function(*value));
            Ok(())
        })
    }
}

impl Model {
    pub fn univariate(&self) -> PyResult<&variate::distribution::AnyDistribution> {
        match &self.model {
            spec::Model::Univariate(distribution) => Ok(distribution),
            _ => Err(value_error(
                "this needs a distribution of single numbers, not of vectors or event times",
            )),
        }
    }
}

/// Each family's name, summary, forms and a typical spec.
#[pyfunction]
pub fn families() -> Vec<(&'static str, &'static str, Vec<&'static str>, &'static str)> {
    variate::distribution::families()
        .map(|each| (each.name(), each.summary(), each.forms().to_vec(), each.examples()[0]))
        .collect()
}

/// An array as a list in a spec.
#[pyfunction]
pub fn list_of_numbers(values: PyReadonlyArray1<'_, f64>) -> String {
    let items: Vec<String> =
        values.as_array().iter().map(|&value| Number(value).to_string()).collect();
    format!("[{}]", items.join(", "))
}
