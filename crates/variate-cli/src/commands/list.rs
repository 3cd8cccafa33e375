//! `variate list`.

use anyhow::Result;
use variate::distribution::families;
use variate::engine::generators;
use variate::spec::usage;
use variate_stats::battery;

use crate::{Status, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// What to list [default: all of them]
    #[arg(value_enum, ignore_case = true)]
    topic: Option<Topic>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Topic {
    Distributions,
    Generators,
    Tests,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let all = <Topic as clap::ValueEnum>::value_variants();
    let topics = arguments.topic.as_ref().map_or(all, std::slice::from_ref);
    output::print(&topics.iter().map(|topic| topic.listing()).collect::<Vec<_>>().join("\n"))?;
    Ok(Status::Success)
}

impl Topic {
    fn listing(self) -> String {
        let (title, rows): (_, Vec<_>) = match self {
            Self::Distributions => (
                "Distributions",
                families()
                    .flat_map(|each| entry(each.name(), each.summary(), each.forms()))
                    .collect(),
            ),
            Self::Generators => (
                "Generators",
                generators()
                    .flat_map(|each| entry(each.name(), each.summary(), each.forms()))
                    .collect(),
            ),
            Self::Tests => {
                let row = |test: battery::Test| {
                    [test.name, test.battery.name(), test.summary].map(String::from).into()
                };
                ("Tests, with their battery", battery::tests().map(row).collect())
            }
        };
        format!("{title}\n\n{}", output::columns(&rows))
    }
}

/// A row for the name and its summary, and one for each set of parameters.
fn entry(name: &str, summary: &str, forms: &[&str]) -> Vec<Vec<String>> {
    let forms = forms.iter().filter(|form| !form.is_empty());
    let usages = forms.map(|form| vec![String::new(), format!("  {}", usage(name, form))]);
    [vec![name.to_owned(), summary.to_owned()]].into_iter().chain(usages).collect()
}
