//! The verdict on every built-in generator.

use anyhow::Result;
use serde::Serialize;
use variate::engine::{GeneratorSpec, Start, generators};
use variate_stats::battery::{Battery, Input};
use variate_stats::{Outcome, Verdict};

use super::Arguments;
use crate::diagnostic::note;
use crate::{Status, output};

/// The seed if none is given, and that of a generator too small for it.
const SEEDS: [u64; 2] = [1234, 1];

#[derive(Serialize)]
struct Row {
    generator: String,
    #[serde(flatten)]
    outcome: Outcome,
}

pub(super) fn run(arguments: &Arguments) -> Result<Status> {
    let options = arguments.settings.options(Battery::Quick)?;
    if !arguments.json {
        output::print("| Generator | Verdict | Tests that object |\n| --- | --- | --- |\n")?;
    }
    let mut rows = Vec::new();
    for family in generators() {
        let judge = || {
            let spec: GeneratorSpec = family.example().parse()?;
            let mut address = arguments.flags.address.clone();
            let fitting = || SEEDS.map(Start::new).into_iter().find(|seed| spec.open(seed).is_ok());
            address.seed.seed = address.seed.seed.or_else(fitting).filter(|_| spec.takes_seed());
            let mut engine = arguments.flags.open(&spec, &address.start(&spec)?)?;
            arguments.judge(Input::engine(&mut engine), &options, None)
        };
        match judge().map(|outcome| Row { generator: family.example().into(), outcome }) {
            Ok(row) if arguments.json => rows.push(row),
            Ok(row) => output::print(&row.markdown())?,
            Err(error) => note(format_args!("note: {} is left out: {error:#}", family.name())),
        }
    }
    if arguments.json {
        output::print_json(&rows)?;
    }
    Ok(Status::Success)
}

impl Row {
    fn markdown(&self) -> String {
        const NAMED: usize = 3;
        let Self { generator, outcome: Outcome { verdict, results, .. } } = self;
        let objecting = results.iter().filter(|result| result.verdict == *verdict);
        let mut tests: Vec<_> = objecting.map(|result| result.test).collect();
        tests.dedup();
        let tests = match tests.len() {
            _ if *verdict == Verdict::Pass => String::new(),
            ..=NAMED => tests.join(", "),
            all => format!("{} and {} more", tests[..NAMED].join(", "), all - NAMED),
        };
        format!("| `{generator}` | {verdict} | {tests} |\n")
    }
}
