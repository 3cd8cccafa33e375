//! Reads a column of numbers from CSV, TSV, plain text and xlsx files, as people save them.
//!
//! The encoding, the delimiter, the header and the decimal mark are worked out from the file. Where
//! it leaves one of them in doubt, the error names the line and the [option](Options) that settles
//! it, in its command-line spelling.
//!
//! ```
//! use variate_data::{Options, read_column};
//!
//! let file = "Service times\n\nDesk;Minutes\nnorth;3,5\nsouth;NA\neast;1.204,25\n";
//! let column = read_column(file.as_bytes(), &Options::default())?;
//! assert_eq!(column.values, [3.5, 1204.25]);
//! assert_eq!((column.name.as_deref(), column.missing), (Some("Minutes"), 1));
//! # Ok::<(), variate::Error>(())
//! ```
//!
//! A text file may have 2 GiB, 100 million lines or values, and 32 MiB in a line. A workbook may
//! have 128 MiB, and 512 MiB when unpacked.

mod body;
mod cell;
mod choice;
mod delimiter;
mod encoding;
mod files;
mod header;
mod lines;
mod message;
mod number;
mod options;
mod row;
mod split;
mod totals;
mod values;
mod workbook;

use std::fs::File;
use std::io::Read;

pub use files::Files;
pub use options::{Decimal, Input, Options};

use lines::Lines;
use message::refusal;
use variate::Result;

/// The numbers of one column, in the order of the file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// The numbers: at least one, and all finite.
    pub values: Vec<f64>,
    /// The column's name, if the file has a header.
    pub name: Option<String>,
    /// How many missing values were skipped.
    pub missing: u64,
    /// What the user should be told, such as the count of missing values, a line each.
    pub notes: Vec<String>,
}

/// Reads one column of numbers. Only that column is kept in memory.
pub fn read_column<'a>(input: impl Into<Input<'a>>, options: &Options) -> Result<Column> {
    let input = input.into();
    let name = input.name();
    let mut column = read(input, options).map_err(|error| refusal(format!("{name}: {error}")))?;
    column.notes.iter_mut().for_each(|note| *note = format!("{name}: {note}"));
    Ok(column)
}

fn read(input: Input<'_>, options: &Options) -> Result<Column> {
    let (start, rest) = open(input)?;
    if start.starts_with(b"PK\x03\x04") {
        return workbook::read(start, rest, options);
    }
    let mut lines = Lines::new(start, rest, options)?;
    if options.sheet.is_some() {
        return Err(refusal("it is a text file, which has no sheets; leave out --sheet"));
    }
    let guess = lines.guessed_encoding();
    let column = delimiter::detect(&lines.preview()?, options).and_then(|delimiter| {
        let mut rows = split::TextRows::new(lines, delimiter);
        let head = row::head(&mut rows)?;
        body::read(&head, &mut rows, row::Format::Text(delimiter), options)
    });
    column.map_err(|error| match guess {
        Some(guess) if !error.to_string().replace('…', "").is_ascii() => {
            refusal(format!("{error} (the text was taken to be {guess}; --encoding changes that)"))
        }
        _ => error,
    })
}

/// The first bytes of the input, from which its format is told, and a reader of the rest.
fn open<'a>(input: Input<'a>) -> Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut rest: Box<dyn Read> = match input {
        Input::Path(path) => {
            if path.is_dir() {
                return Err(refusal("it is a folder, not a file"));
            }
            let file = File::open(path).map_err(message::unreadable)?;
            lines::check_size(file.metadata().map_or(0, |metadata| metadata.len()))?;
            Box::new(file)
        }
        Input::Stdin => Box::new(std::io::stdin().lock()),
        Input::Bytes(bytes) => Box::new(bytes),
    };
    let mut start = Vec::new();
    rest.by_ref().take(lines::CHUNK).read_to_end(&mut start).map_err(message::unreadable)?;
    // A terminal would wait for more after the end of its input.
    let ended = (start.len() as u64) < lines::CHUNK;
    Ok((start, if ended { Box::new(std::io::empty()) } else { rest }))
}
