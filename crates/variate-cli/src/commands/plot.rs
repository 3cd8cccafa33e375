//! `variate plot`.

use crate::Status;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: Arguments) -> anyhow::Result<Status> {
    anyhow::bail!("`plot` is not built yet")
}
