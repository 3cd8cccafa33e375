//! Printing the outcome of `test` and `check`.

use anyhow::Result;
use variate_stats::{Outcome, Verdict};

use crate::{Status, diagnostic, output};

/// Prints the table and the verdict, or JSON, and gives the exit status. Only a failure rejects.
///
/// Warnings are notes, so they go to standard error; JSON holds them as well.
pub fn print(outcome: &Outcome, json: bool) -> Result<Status> {
    let mut shown = outcome.clone();
    if json {
        output::print_json(outcome)?;
    } else {
        shown.warnings.clear();
        output::print(&format!("{shown}\n"))?;
    }
    for warning in &outcome.warnings {
        diagnostic::note(format_args!("warning: {warning}"));
    }
    Ok(if outcome.verdict == Verdict::Fail { Status::Rejected } else { Status::Success })
}
