//! The `variate` command.

mod commands;
mod data;
mod diagnostic;
mod outcome;
mod output;
mod progress;
mod report;
mod source;

use std::process::ExitCode;

use clap::Parser;

/// Random numbers for simulation: make them, shape them, and judge them.
#[derive(Parser)]
#[command(name = "variate", version, after_help = EXAMPLES)]
struct CommandLine {
    #[command(subcommand)]
    command: commands::Command,
}

const EXAMPLES: &str = "\
Examples:
  variate sample 'exponential(mean=20)' -n 5 --seed 1
  variate describe 'gamma(shape=2.5, scale=1)' --quantile 0.99
  variate fit service-times.csv
  variate analyze randu
  variate test mt19937

Exit status: 0 for success, 1 when `test` or `check` rejects, 2 for bad arguments or input.";

/// How a command that ran to its end came out.
enum Status {
    Success,
    Rejected,
}

fn main() -> ExitCode {
    match CommandLine::parse().command.run() {
        Ok(Status::Success) => ExitCode::SUCCESS,
        Ok(Status::Rejected) => ExitCode::from(1),
        Err(error) if output::is_closed_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            diagnostic::report(&error);
            ExitCode::from(2)
        }
    }
}
