//! Square matrices as parameters: reading, checking and printing.

use std::fmt;

use crate::spec::{Arguments, Number, Numbers, abridged};
use crate::{Error, Result};

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Matrix(pub(super) Vec<Vec<f64>>);

impl Matrix {
    pub(super) fn read(given: &Arguments<'_>, name: &str) -> Result<Vec<Vec<f64>>> {
        given.node(name)?.list()?.iter().map(|row| row.numbers()).collect()
    }

    /// Takes `size` rows of `size` finite numbers, with no negative one on the diagonal, that are
    /// symmetric but for rounding.
    pub(super) fn symmetric(name: &str, rows: &[impl AsRef<[f64]>], size: usize) -> Result<Self> {
        let matrix = Self(rows.iter().map(|row| row.as_ref().to_vec()).collect());
        let rows = &matrix.0;
        if rows.len() != size || rows.iter().any(|row| row.len() != size) {
            let allowed = format!("{size} by {size}, with a row and a column for each coordinate");
            return Err(matrix.refused(name, &allowed));
        }
        if let Some(value) = rows.iter().flatten().find(|value| !value.is_finite()) {
            return Err(matrix.refused(name, &format!("finite, and holds {}", Number(*value))));
        }
        if let Some(i) = (0..size).find(|&i| rows[i][i] < 0.0) {
            let allowed = format!("at least 0 on the diagonal, and row {} is not", i + 1);
            return Err(matrix.refused(name, &allowed));
        }
        for (i, j) in pairs(size) {
            if (rows[i][j] - rows[j][i]).abs() > 1e-10 * rows[i][i].sqrt() * rows[j][j].sqrt() {
                let (i, j) = (i + 1, j + 1);
                let allowed = format!("symmetric, and entries ({j}, {i}) and ({i}, {j}) differ");
                return Err(matrix.refused(name, &allowed));
            }
        }
        Ok(matrix)
    }

    pub(super) fn refused(&self, name: &str, allowed: &str) -> Error {
        Error::parameter(name, abridged(self), allowed)
    }
}

/// Every (row, column) below the diagonal.
pub(super) fn pairs(size: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..size).flat_map(|row| (0..row).map(move |column| (row, column)))
}

impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("[")?;
        for (index, row) in self.0.iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { ", " }, Numbers(row))?;
        }
        f.write_str("]")
    }
}
