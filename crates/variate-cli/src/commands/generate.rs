//! `variate generate`.

use crate::Status;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments) -> anyhow::Result<Status> {
    anyhow::bail!("`generate` is not built yet")
}
