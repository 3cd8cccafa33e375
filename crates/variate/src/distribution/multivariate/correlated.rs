use std::cell::OnceCell;
use std::fmt;

use super::Multivariate;
use super::factor::Factor;
use super::marginal::{Link, Marginal};
use super::matrix::{Matrix, pairs};
use crate::distribution::combined::parts::write_list;
use crate::distribution::{AnyDistribution, Family};
use crate::math::special::normal_cdf;
use crate::spec::{Arguments, Model, Number, abridged};
use crate::{Error, Result};

pub(super) const FAMILY: Family = Family {
    name: "correlated",
    summary: "Vectors with any marginal distributions and given Pearson correlations",
    forms: &["<[distributions]>, correlation"],
    examples: &[
        "correlated([exponential(mean=1), poisson(mean=4)], correlation=[[1, 0.6], [0.6, 1]])",
    ],
    build,
};

fn build(given: &Arguments<'_>) -> Result<Model> {
    let nodes = given.unnamed().next().expect("the form has one unnamed argument").value.list()?;
    let marginals = nodes.iter().map(|node| given.parser().build_distribution(node));
    let marginals = marginals.collect::<Result<Vec<_>>>()?;
    Ok(Correlated::new(marginals, &Matrix::read(given, "correlation")?)?.into())
}

/// Vectors with given marginals and Pearson correlations, by NORTA (Cario and Nelson 1997).
///
/// Each coordinate inverts the uniform of one of several correlated normals. Their correlations are
/// solved for, so that those of the output are the ones you asked for.
///
/// ```
/// use variate::distribution::Correlated;
///
/// let time = variate::spec::parse("exponential(mean=1)")?;
/// let pair = |r| Correlated::new([time.clone(), time.clone()], &[[1.0, r], [r, 1.0]]);
/// assert!(pair(-0.6).is_ok());
/// assert!(pair(-0.7).unwrap_err().to_string().contains("from -0.644934 to 1"));
/// # Ok::<(), variate::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Correlated {
    marginals: Vec<AnyDistribution>,
    correlation: Matrix,
    normal_correlation: Vec<Vec<f64>>,
    factor: Factor,
}

impl Correlated {
    /// Takes marginals that have a CDF, and the rows of a correlation matrix. A correlation that the
    /// marginals cannot attain is refused, with the range that they can.
    pub fn new(
        marginals: impl IntoIterator<Item = AnyDistribution>,
        correlation: &[impl AsRef<[f64]>],
    ) -> Result<Self> {
        let marginals: Vec<AnyDistribution> = marginals.into_iter().collect();
        if marginals.is_empty() {
            return Err(Error::parameter(
                "the list of marginals",
                "[]",
                "one distribution or more",
            ));
        }
        let correlation = Matrix::symmetric("correlation", correlation, marginals.len())?;
        let refuse = |allowed| Err(correlation.refused("correlation", allowed));
        if correlation.0.iter().enumerate().any(|(i, row)| (row[i] - 1.0).abs() > 1e-12) {
            return refuse("1 on the diagonal");
        }
        if correlation.0.iter().flatten().any(|entry| entry.abs() > 1.0 + 1e-12) {
            return refuse("from -1 to 1 in every entry");
        }
        if Factor::new(&correlation.0).is_none() {
            return refuse(
                "positive semi-definite; no variables can attain these correlations together",
            );
        }
        marginals.iter().try_for_each(|marginal| marginal.check_cdf())?;
        let normal_correlation = match_normals(&marginals, &correlation.0)?;
        let Some(factor) = Factor::new(&normal_correlation) else {
            return refuse(
                "weaker; these marginals can attain each correlation alone, but correlated normals cannot give them together",
            );
        };
        Ok(Self { marginals, correlation, normal_correlation, factor })
    }

    /// The correlations of the normals that the vectors are made from.
    pub fn normal_correlation(&self) -> &[Vec<f64>] {
        &self.normal_correlation
    }
}

fn match_normals(marginals: &[AnyDistribution], targets: &[Vec<f64>]) -> Result<Vec<Vec<f64>>> {
    let expansions: Vec<OnceCell<Marginal>> = marginals.iter().map(|_| OnceCell::new()).collect();
    let mut matched = targets.to_vec();
    for (i, j) in pairs(marginals.len()).filter(|&(i, j)| targets[i][j] != 0.0) {
        let refuse = |allowed: String| {
            let entry = format!("{} in row {}, column {}", Number(targets[i][j]), j + 1, i + 1);
            Error::parameter("correlation", entry, allowed)
        };
        let expansion = |index: usize| match marginals[index].variance() {
            variance if variance > 0.0 && variance.is_finite() => {
                Ok(expansions[index].get_or_init(|| Marginal::new(&marginals[index])))
            }
            _ => Err(refuse(format!(
                "0, since {} has no finite variance above 0",
                abridged(&marginals[index])
            ))),
        };
        matched[i][j] =
            Link(expansion(j)?, expansion(i)?).solve(targets[i][j]).map_err(|(least, most)| {
                // Rounded inwards, so that the figures themselves can be attained.
                let (least, most) = (
                    Number((least * 1e6 - 0.05).ceil() / 1e6 + 0.0),
                    Number((most * 1e6 + 0.05).floor() / 1e6),
                );
                let (first, second) = (abridged(&marginals[j]), abridged(&marginals[i]));
                refuse(format!(
                    "from {least} to {most}, the range that {first} and {second} can attain"
                ))
            })?;
        matched[j][i] = matched[i][j];
    }
    Ok(matched)
}

impl Multivariate for Correlated {
    fn dimension(&self) -> usize {
        self.marginals.len()
    }

    fn mean(&self) -> Vec<f64> {
        self.marginals.iter().map(|marginal| marginal.mean()).collect()
    }

    fn covariance(&self) -> Vec<Vec<f64>> {
        let variances: Vec<f64> =
            self.marginals.iter().map(|marginal| marginal.variance()).collect();
        let entry = |i: usize, j: usize| match self.correlation.0[i][j] {
            _ if i == j => variances[i],
            0.0 => 0.0,
            correlation => correlation * (variances[i].sqrt() * variances[j].sqrt()),
        };
        (0..variances.len()).map(|i| (0..variances.len()).map(|j| entry(i, j)).collect()).collect()
    }

    fn map_normals(&self, rows: &mut [f64]) {
        const MARGIN: f64 = f64::EPSILON / 2.0;
        self.factor.apply(rows, |coordinate, values| {
            values.iter_mut().for_each(|z| *z = normal_cdf(*z).clamp(MARGIN, 1.0 - MARGIN));
            self.marginals[coordinate].invert_all(values);
        });
    }
}

impl fmt::Display for Correlated {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("correlated([")?;
        write_list(f, &self.marginals)?;
        write!(f, "], correlation={})", self.correlation)
    }
}
