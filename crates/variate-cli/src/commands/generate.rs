//! `variate generate`.

use std::io::Write;
use std::path::PathBuf;

use anyhow::Result;
use variate::Engine;
use variate::engine::{Generator, Structure};
use variate::spec::parse_count;

use crate::progress::Progress;
use crate::source::{self, SkipFlag, StreamFlags};
use crate::{Status, output};

/// Values written when `-n` is left out, except for `raw`.
const DEFAULT_COUNT: u64 = 10;
/// Values made at a time: 64 KiB of raw words, which is what a pipe holds.
const BLOCK: usize = 8192;

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// The generator, such as mt19937 or 'lcg(a=22, c=4, m=63)'; see `variate list generators`
    #[arg(value_name = "GEN", default_value = "default")]
    generator: String,
    /// How many values, such as 1000 or 1e9 [default: 10; all of a table; endless for raw]
    #[arg(short = 'n', long, value_name = "N", value_parser = parse_count, allow_negative_numbers = true)]
    count: Option<u64>,
    #[command(flatten)]
    address: StreamFlags,
    #[command(flatten)]
    skip: SkipFlag,
    /// What to write
    #[arg(long, value_enum, default_value = "uniform", ignore_case = true)]
    format: Format,
    /// Write to this file, which is replaced only once it is complete
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

const EXAMPLES: &str = "\
Examples:
  variate generate 'lcg(a=22, c=4, m=63)' --seed 19 -n 4 --format int
  variate generate python --seed 42 -n 3
  variate generate mrg32k3a --seed 12345 --stream 3 --substream 2
  variate generate --seed 1 --format raw | dieharder -g 200 -a";

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// The generator's own U(0,1) values, one a line
    Uniform,
    /// The generator's own integers, one a line
    Int,
    /// Little-endian words for test suites: 64 bits, or 32 from a narrower generator
    Raw,
}

pub fn run(arguments: Arguments) -> Result<Status> {
    let Arguments { format, skip: SkipFlag { skip }, .. } = arguments;
    let path = arguments.output.as_deref();
    if format == Format::Raw
        && arguments.count.is_none()
        && path.is_some_and(|path| path.as_os_str() != "-")
    {
        anyhow::bail!("raw output is endless without -n, so it cannot go to a file: give -n");
    }
    let mut generator = arguments.address.open(&source::parse_generator(&arguments.generator)?)?;
    match format {
        Format::Uniform => generator.skip_uniforms(skip)?,
        Format::Int => generator.skip_outputs(skip)?,
        Format::Raw => generator.skip_raw(skip)?,
    }
    let count = arguments.count.or_else(|| default_count(&generator, format));
    output::write_to(path, |out| write_values(&mut generator, format, count, out))?;
    Ok(Status::Success)
}

fn default_count(generator: &Generator, format: Format) -> Option<u64> {
    if format == Format::Raw {
        return None;
    }
    // A structure can be costly to work out, and only a generator without a seed can be a table.
    match (!generator.spec().takes_seed()).then(|| generator.structure()) {
        Some(Structure::Table { remaining, .. }) => Some(remaining),
        _ => Some(DEFAULT_COUNT),
    }
}

fn write_values(
    generator: &mut Generator,
    format: Format,
    count: Option<u64>,
    out: &mut dyn Write,
) -> Result<()> {
    let mut progress = count.map(|count| Progress::new(count, "values"));
    let (mut bytes, mut done) = (Vec::new(), 0);
    while count != Some(done) {
        let size = count.map_or(BLOCK, |count| (count - done).min(BLOCK as u64) as usize);
        let before = generator.clone();
        encode(generator, format, size, &mut bytes);
        if let Err(failure) = generator.status() {
            write_until_failure(before, format, size, out)?;
            return Err(failure.into());
        }
        out.write_all(&bytes)?;
        done += size as u64;
        if let Some(progress) = &mut progress {
            progress.set(done);
        }
    }
    Ok(())
}

/// Goes over a block again, value by value, so that a table gives all it has and no more.
fn write_until_failure(
    mut generator: Generator,
    format: Format,
    size: usize,
    out: &mut dyn Write,
) -> Result<()> {
    let (mut bytes, mut sound) = (Vec::new(), Vec::new());
    for _ in 0..size {
        encode(&mut generator, format, 1, &mut bytes);
        if generator.status().is_err() {
            break;
        }
        sound.extend_from_slice(&bytes);
    }
    Ok(out.write_all(&sound)?)
}

/// Replaces `bytes` with the next `size` values.
fn encode(generator: &mut Generator, format: Format, size: usize, bytes: &mut Vec<u8>) {
    if format == Format::Raw {
        bytes.resize(size * generator.raw_word_bytes(), 0);
        return generator.fill_raw(bytes);
    }
    bytes.clear();
    let mut line = |text: &str| {
        bytes.extend_from_slice(text.as_bytes());
        bytes.push(b'\n');
    };
    if format == Format::Int {
        return (0..size).for_each(|_| line(itoa::Buffer::new().format(generator.next_output())));
    }
    let (mut uniforms, mut buffer) = (vec![0.0; size], zmij::Buffer::new());
    generator.fill_uniforms(&mut uniforms);
    for uniform in uniforms {
        let text = buffer.format_finite(uniform);
        line(text.strip_suffix(".0").unwrap_or(text));
    }
}
