//! What every distribution of vectors offers.

use std::fmt::{Debug, Display};

use crate::distribution::standard;
use crate::engine::fill_in_blocks;
use crate::{Engine, Error, ErrorKind, Result};

/// A distribution of vectors, each made from as many independent standard normals as it has
/// coordinates. So a vector takes one word per coordinate.
///
/// Vectors are the rows of a flat slice. [`ModelSampler`](crate::spec::ModelSampler) offers the
/// methods other than `fast`.
pub trait Multivariate: Debug + Display + Send + Sync {
    /// The number of coordinates, at least 1.
    fn dimension(&self) -> usize;

    /// The mean of each coordinate.
    fn mean(&self) -> Vec<f64>;

    /// The rows of the covariance matrix.
    fn covariance(&self) -> Vec<Vec<f64>>;

    /// Replaces each whole row of independent standard normals by its vector.
    fn map_normals(&self, rows: &mut [f64]);

    /// Fills `rows` with vectors by the `fast` method; refused if the last would be cut short.
    fn fill(&self, engine: &mut dyn Engine, rows: &mut [f64]) -> Result<()> {
        require_whole_rows(rows.len(), self.dimension())?;
        for rows in rows.chunks_mut(256 * self.dimension()) {
            fill_in_blocks(engine, rows, standard::fill_normal);
            self.map_normals(rows);
        }
        engine.status()
    }

    /// One vector by the `fast` method.
    fn sample(&self, engine: &mut dyn Engine) -> Vec<f64> {
        let normals = (0..self.dimension()).map(|_| standard::normal(engine.next_word()));
        let mut row: Vec<f64> = normals.collect();
        self.map_normals(&mut row);
        row
    }
}

pub(crate) fn require_whole_rows(length: usize, width: usize) -> Result<()> {
    if length.is_multiple_of(width) {
        return Ok(());
    }
    let message = format!("a buffer of {length} values does not hold whole rows of {width}");
    Err(Error::new(ErrorKind::Parameter, message))
}
