//! A row of a table, from text or from a worksheet.

use std::ops::Range;

use variate::Result;

use crate::cell::{self, Cell};
use crate::split::Delimiter;

/// The layout is judged from this many rows, or fewer if they are wide.
const HEAD_ROWS: usize = 1000;
const HEAD_BYTES: usize = 4 << 20;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Format {
    Text(Delimiter),
    Sheet,
}

impl Format {
    /// `line 7` or `row 7`.
    pub(crate) fn place(self, line: u64) -> String {
        format!("{} {line}", if self == Self::Sheet { "row" } else { "line" })
    }
}

/// Holds only the cells that are not empty, so that a far-off cell of a sheet costs nothing.
#[derive(Default)]
pub(crate) struct Row {
    /// Where the row starts, counted from 1.
    pub(crate) line: u64,
    /// The number of cells, empty ones included.
    pub(crate) width: usize,
    pub(crate) is_comment: bool,
    text: String,
    cells: Vec<(u32, Range<u32>, Option<f64>)>,
}

impl Row {
    pub(crate) fn start(&mut self, line: u64) {
        (self.line, self.width, self.is_comment) = (line, 0, false);
        self.text.clear();
        self.cells.clear();
    }

    /// Adds the next cell. `stored` is the number that a worksheet holds in it.
    pub(crate) fn push(&mut self, text: &str, stored: Option<f64>) {
        let (text, start) = (cell::trimmed(text), self.text.len() as u32);
        if !text.is_empty() {
            self.text += text;
            self.cells.push((self.width as u32, start..self.text.len() as u32, stored));
        }
        self.width += 1;
    }

    /// The cells that are not empty, with their columns.
    pub(crate) fn cells(&self) -> impl ExactSizeIterator<Item = (usize, Cell<'_>)> {
        (0..self.cells.len()).map(|index| (self.cells[index].0 as usize, self.filled(index)))
    }

    pub(crate) fn get(&self, column: usize) -> Cell<'_> {
        let index = self.cells.binary_search_by_key(&column, |cell| cell.0 as usize);
        index.map_or(Cell::default(), |index| self.filled(index))
    }

    fn filled(&self, index: usize) -> Cell<'_> {
        let (_, range, stored) = &self.cells[index];
        Cell { text: &self.text[range.start as usize..range.end as usize], stored: *stored }
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn extent(&self) -> usize {
        self.cells.last().map_or(0, |cell| cell.0 as usize + 1)
    }

    pub(crate) fn has_number(&self) -> bool {
        !self.is_comment && self.cells().any(|(_, cell)| cell.is_number())
    }

    /// Whether the row is empty, a ruled line or the fence of a block of code.
    pub(crate) fn is_blank(&self) -> bool {
        let ruled = || self.text.bytes().all(|byte| b"-=_:+| ".contains(&byte));
        self.text.is_empty()
            || self.text.starts_with("```")
            || (ruled() && self.cells().all(|(_, cell)| cell.text.len() >= 3))
    }
}

/// A source of rows.
pub(crate) trait Rows {
    /// Reads the next row that is not blank into `row`; false at the end.
    fn next(&mut self, row: &mut Row) -> Result<bool>;
}

/// The first rows, from which the layout is judged.
pub(crate) fn head(rows: &mut dyn Rows) -> Result<Vec<Row>> {
    let (mut head, mut bytes) = (Vec::new(), 0);
    let mut row = Row::default();
    while head.len() < HEAD_ROWS && (bytes < HEAD_BYTES || head.len() < 3) && rows.next(&mut row)? {
        bytes += row.text.len() + 32 * row.cells.len();
        head.push(std::mem::take(&mut row));
    }
    Ok(head)
}
