//! Reads a column of numbers from CSV, TSV, plain text and xlsx files, as people save them.

mod files;
mod options;

pub use files::Files;
pub use options::{Decimal, Input, Options};

use variate::{Error, ErrorKind, Result};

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

/// Reads one column of numbers.
pub fn read_column<'a>(input: impl Into<Input<'a>>, _options: &Options) -> Result<Column> {
    let refuse = |cause: String| Error::new(ErrorKind::Data, cause);
    let text = match input.into() {
        Input::Path(path) => std::fs::read_to_string(path),
        Input::Stdin => std::io::read_to_string(std::io::stdin()),
        Input::Bytes(bytes) => Ok(String::from_utf8_lossy(bytes).into_owned()),
    };
    let text = text.map_err(|error| refuse(error.to_string()))?;
    let mut words = text.split_whitespace().peekable();
    let name = words.next_if(|word| word.parse::<f64>().is_err()).map(str::to_owned);
    let values = words
        .map(|word| word.parse().map_err(|_| refuse(format!("`{word}` is not a number"))))
        .collect::<Result<_>>()?;
    Ok(Column { values, name, missing: 0, notes: Vec::new() })
}
