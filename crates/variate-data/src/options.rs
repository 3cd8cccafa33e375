//! What to read, and the choices that settle an ambiguous file.

use std::path::{Path, PathBuf};

/// Where the data are. A path or a byte slice converts into one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Input<'a> {
    /// A file.
    Path(&'a Path),
    /// Standard input.
    Stdin,
    /// The contents of a file.
    Bytes(&'a [u8]),
}

impl Input<'_> {
    /// What messages call this input.
    pub fn name(&self) -> String {
        match self {
            Self::Path(path) => path.display().to_string(),
            Self::Stdin => "standard input".to_owned(),
            Self::Bytes(_) => "the data".to_owned(),
        }
    }
}

impl<'a> From<&'a Path> for Input<'a> {
    fn from(path: &'a Path) -> Self {
        Self::Path(path)
    }
}

impl<'a> From<&'a PathBuf> for Input<'a> {
    fn from(path: &'a PathBuf) -> Self {
        Self::Path(path)
    }
}

impl<'a> From<&'a [u8]> for Input<'a> {
    fn from(bytes: &'a [u8]) -> Self {
        Self::Bytes(bytes)
    }
}

/// The mark between a number's whole part and its fraction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// How to read a file. Whatever is left at its default is worked out from the file.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// A column's name in any letter case, its position counted from 1, or `all` for every cell.
    pub column: Option<String>,
    /// The decimal mark.
    pub decimal: Option<Decimal>,
    /// The character between columns; a space stands for any run of spaces and tabs.
    pub delimiter: Option<char>,
    /// The name of a text encoding, such as `windows-1252` or `shift_jis`.
    pub encoding: Option<String>,
    /// A worksheet's name in any letter case, or its position counted from 1.
    pub sheet: Option<String>,
    /// The line that holds the column names, counted from 1; 0 if no line does.
    pub header: Option<u64>,
    /// Further spellings of a missing value, such as `-999`.
    pub missing: Vec<String>,
    /// Takes all the numbers of a table that has no header, row by row, unless a column is chosen.
    pub all_numbers: bool,
}
