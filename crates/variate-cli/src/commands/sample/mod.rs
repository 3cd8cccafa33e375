//! `variate sample`.

mod format;
mod source;
mod writer;

use std::num::NonZeroUsize;
use std::path::PathBuf;

use anyhow::Result;
use variate::Method;
use variate::spec::{ModelSampler, Parser, parse_count};

use crate::data::FormatOptions;
use crate::diagnostic::{in_spec, note};
use crate::source::{SkipFlag, StreamFlags, parse_generator};
use crate::{Status, output};
use format::Format;
use source::Source;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The distribution, such as 'exponential(mean=20)'; see `variate list distributions`
    #[arg(allow_hyphen_values = true)]
    spec: String,
    /// How many variates, such as 1000 or 1e9
    #[arg(short = 'n', long, value_name = "N", default_value = "10", value_parser = parse_count, allow_negative_numbers = true)]
    count: u64,
    #[command(flatten)]
    address: StreamFlags,
    #[command(flatten)]
    skip: SkipFlag,
    /// The uniform generator; see `variate list generators`
    #[arg(long, value_name = "GEN", default_value = "default")]
    generator: String,
    /// fast, inversion, table-free, or where they apply polar, box-muller, convolution, composition, rejection
    #[arg(long, value_name = "M", default_value = "fast")]
    method: Method,
    /// Invert 1-U, to mirror a run with --method inversion
    #[arg(long)]
    antithetic: bool,
    /// How many threads; the values do not depend on it [default: one for each core]
    #[arg(long, value_name = "T")]
    threads: Option<NonZeroUsize>,
    /// How to write the values
    #[arg(long, value_enum, default_value = "text", ignore_case = true)]
    format: Format,
    /// Write to this file, which is replaced only once it is complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    data: FormatOptions,
}

const EXAMPLES: &str = "\
Examples:
  variate sample 'exponential(mean=20)' -n 5 --seed 1
  variate sample 'empirical(file=\"times.csv\", column=\"service\")' -n 1e6 --format npy -o times.npy
  variate sample 'poisson(mean=4)' --seed 42 --stream 3 --substream demand
  variate sample 'normal(mean=0, sd=1)' --generator java --method polar --seed 42";

pub fn run(arguments: Arguments) -> Result<Status> {
    let Arguments { spec, count, format, .. } = &arguments;
    let files = arguments.data.files();
    let model = Parser::new().with_data(&files).model(spec).map_err(in_spec(spec))?;
    let sampler = ModelSampler::new(&model, arguments.method, arguments.antithetic)?;
    let generator = arguments.address.open(&parse_generator(&arguments.generator)?)?;
    let mut source = Source::new(generator, sampler, *format);
    source.skip(&arguments.skip.skip)?;
    let cores = || std::thread::available_parallelism().ok();
    let threads = arguments.threads.or_else(cores).map_or(1, NonZeroUsize::get);
    output::write_to(arguments.output.as_deref(), |out| {
        out.write_all(&format.header(source.sampler(), *count))?;
        writer::write_rows(&mut source, *count, threads, out)
    })?;
    if let Some(rate) = source.sampler().acceptance_rate() {
        note(format_args!("acceptance rate: {rate:.6}"));
    }
    Ok(Status::Success)
}
