//! Tests on the number of runs.

use super::{Trial, by_sign};
use crate::findings::Finding;
use crate::table::Figure;

/// Wallis and Moore's test. A step to an equal value counts as down.
pub(super) fn up_down(trial: &mut Trial<'_>) {
    if !trial.admits("runs_up_down", 4, 20) {
        return;
    }
    let n = trial.values.len() as f64;
    let turns = trial.values.windows(3).filter(|u| (u[0] < u[1]) != (u[1] < u[2])).count();
    let moments = ((2.0 * n - 1.0) / 3.0, (16.0 * n - 29.0) / 90.0);
    judge(trial, "runs_up_down", turns + 1, moments, "change direction");
}

/// Wald and Wolfowitz's test, given how many values lie on each side. 1/2 counts as above.
pub(super) fn above_below(trial: &mut Trial<'_>) {
    if !trial.admits("runs_above_below", 3, 20) {
        return;
    }
    let n = trial.values.len() as f64;
    let below = trial.values.iter().filter(|&&u| u < 0.5).count() as f64;
    let product = 2.0 * below * (n - below);
    if product == 0.0 {
        let reason = "degenerate: every value lies on the same side of 0.5";
        return trial.findings.skip("runs_above_below", reason);
    }
    let crossings = trial.values.windows(2).filter(|u| (u[0] < 0.5) != (u[1] < 0.5)).count();
    let moments = (product / n + 1.0, product * (product - n) / (n * n * (n - 1.0)));
    judge(trial, "runs_above_below", crossings + 1, moments, "cross 0.5");
}

fn judge(trial: &mut Trial<'_>, test: &'static str, runs: usize, moments: (f64, f64), act: &str) {
    let (mean, variance) = moments;
    let z = (runs as f64 - mean) / variance.sqrt();
    let flaw = format!(
        "The values {act} too {}: the number of runs is {runs}, where {} is expected.",
        by_sign(z, "often", "seldom"),
        Figure(mean)
    );
    trial.findings.add(test, Finding::normal(z, trial.options.alpha).flaw(flaw));
}
