//! Mean, variance and autocorrelation, each standardised by its exact mean and variance.

use super::{Trial, by_sign};
use crate::findings::Finding;
use crate::table::Figure;

fn average(values: &[f64]) -> f64 {
    0.5 + values.iter().map(|u| u - 0.5).sum::<f64>() / values.len() as f64
}

pub(super) fn mean(trial: &mut Trial<'_>) {
    if !trial.admits("mean", 1, 5) {
        return;
    }
    let mean = average(trial.values);
    let z = (mean - 0.5) * (12.0 * trial.values.len() as f64).sqrt();
    let size = by_sign(z, "large", "small");
    let flaw = format!("The values are too {size}: their mean is {}, not 0.5.", Figure(mean));
    trial.findings.add("mean", Finding::normal(z, trial.options.alpha).flaw(flaw));
}

/// Some books refer 12(n−1)s² to χ², which holds for normal values and overstates the variance of
/// s² for uniform ones by a factor of 2.5.
pub(super) fn variance(trial: &mut Trial<'_>) {
    if !trial.admits("variance", 2, 10) {
        return;
    }
    let (n, mean) = (trial.values.len() as f64, average(trial.values));
    let variance = trial.values.iter().map(|u| (u - mean).powi(2)).sum::<f64>() / (n - 1.0);
    let standard_error = ((1.0 / 80.0 - (n - 3.0) / (n - 1.0) / 144.0) / n).sqrt();
    let z = (variance - 1.0 / 12.0) / standard_error;
    let flaw = format!(
        "The values spread too {}: their variance is {}, not 1/12 = 0.083333.",
        by_sign(z, "widely", "little"),
        Figure(variance)
    );
    trial.findings.add("variance", Finding::normal(z, trial.options.alpha).flaw(flaw));
}

/// Fishman's estimate, 12 times the mean of (Uᵢ − ½)(Uᵢ₊ⱼ − ½), whose terms are uncorrelated.
pub(super) fn autocorrelation(trial: &mut Trial<'_>) {
    let values = trial.values;
    let mut lags = trial.options.lags.clone();
    lags.sort_unstable();
    lags.dedup();
    let pairs_needed = if trial.options.only.is_empty() { 20 } else { 2 };
    let (possible, too_long) =
        lags.split_at(lags.partition_point(|lag| lag + pairs_needed <= values.len()));
    if let Some(lag) = too_long.last() {
        let reason = format!("needs at least {} values for lag {lag}", lag + pairs_needed);
        trial.findings.skip("autocorrelation", reason);
    }
    if !possible.last().is_some_and(|lag| trial.admits("autocorrelation", lag + 2, lag + 20)) {
        return;
    }
    for &lag in possible {
        let pairs = (values.len() - lag) as f64;
        let sum: f64 = values.iter().zip(&values[lag..]).map(|(a, b)| (a - 0.5) * (b - 0.5)).sum();
        let correlation = 12.0 * sum / pairs;
        let flaw = format!(
            "Values {lag} apart tend to lie on {} of 0.5: the estimated correlation is {}.",
            by_sign(sum, "the same side", "opposite sides"),
            Figure(correlation)
        );
        let finding = Finding::normal(correlation * pairs.sqrt(), trial.options.alpha);
        trial.findings.add("autocorrelation", finding.detail(format!("lag {lag}")).flaw(flaw));
    }
}
