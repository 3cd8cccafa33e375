//! Data files for specs.

use std::path::Path;

use variate::spec::DataSource;
use variate::{Error, ErrorKind, Result};

use crate::{Options, read_column};

/// Reads the files that specs name, relative to the working directory.
#[derive(Clone, Debug)]
pub struct Files<F = fn(&str)> {
    options: Options,
    tell: F,
}

impl<F: Fn(&str)> Files<F> {
    /// `tell` is given each of a column's [notes](crate::Column::notes).
    pub fn new(tell: F) -> Self {
        Self { options: Options::default(), tell }
    }

    /// Reads every file with these options, but for the column, which the spec chooses.
    pub fn with_options(self, options: Options) -> Self {
        Self { options, ..self }
    }
}

impl<F: Fn(&str)> DataSource for Files<F> {
    fn column(&self, file: &str, column: Option<&str>) -> Result<Vec<f64>> {
        let options = Options { column: column.map(str::to_owned), ..self.options.clone() };
        let column = read_column(Path::new(file), &options)?;
        column.notes.iter().for_each(|note| (self.tell)(note));
        Ok(column.values)
    }

    fn text(&self, file: &str) -> Result<String> {
        std::fs::read_to_string(file)
            .map_err(|error| Error::new(ErrorKind::Data, format!("cannot read {file}: {error}")))
    }
}
