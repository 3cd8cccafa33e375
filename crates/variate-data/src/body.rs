//! Reading the chosen column from a table's rows.

use variate::Result;

use crate::cell::Cell;
use crate::choice::{self, Choice};
use crate::header::{Layout, commonest, numeric_columns};
use crate::message::{counted, printable, quoted, refusal};
use crate::number::{self, Reading};
use crate::row::{Format, Row, Rows};
use crate::split::{COMMA, Delimiter};
use crate::totals::Totals;
use crate::values::Values;
use crate::{Column, Decimal, Options};

/// Reads the table whose first rows are `head`, and whose others are still in `rest`.
pub(crate) fn read(
    head: &[Row],
    rest: &mut dyn Rows,
    format: Format,
    options: &Options,
) -> Result<Column> {
    if head.is_empty() {
        return Err(refusal("it is empty"));
    }
    let mut layout = Layout::find(head, format, options)?;
    if layout.body.is_empty() {
        let text = head[head.len() - 1].cells().map(|(_, cell)| cell.text).next().unwrap_or("");
        let place = format.place(head[head.len() - 1].line);
        return Err(refusal(format!(
            "there are no numbers: nothing follows {} on {place}",
            quoted(text)
        )));
    }
    let choice = choice::choose(&mut layout, format, options)?;
    if let Choice::One(column) = choice {
        layout.check_first_value(column, format)?;
    }
    let mut reader = Reader::new(&layout, choice, format, options);
    layout.body.iter().try_for_each(|row| reader.take(row))?;
    let mut row = Row::default();
    while rest.next(&mut row)? {
        reader.take(&row)?;
    }
    reader.finish()
}

/// How often something was skipped, and where first.
#[derive(Default)]
struct Skipped {
    count: u64,
    first_line: u64,
}

impl Skipped {
    fn add(&mut self, count: u64, line: u64) {
        if self.count == 0 {
            self.first_line = line;
        }
        self.count += count;
    }

    fn note(&self, noun: &str, format: Format) -> Option<String> {
        let (what, place) = (counted(self.count, noun), format.place(self.first_line));
        let first = if self.count > 1 { "the first " } else { "" };
        (self.count > 0).then(|| format!("skipped {what}, {first}on {place}"))
    }
}

struct Reader<'a> {
    layout: &'a Layout<'a>,
    choice: Choice,
    format: Format,
    options: &'a Options,
    name: Option<&'a str>,
    width: usize,
    /// The usual width of the rows, which a delimiter at their end makes greater than `width`.
    usual_width: usize,
    /// Named columns that are empty in the head, and would be rivals if they held numbers.
    unseen: Vec<usize>,
    missing_numbers: Vec<Reading>,
    values: Values,
    totals: Totals,
    missing: Skipped,
    comments: Skipped,
    repeated_headers: Skipped,
    previous_line: Option<u64>,
    last_value_line: u64,
}

impl<'a> Reader<'a> {
    fn new(layout: &'a Layout<'a>, choice: Choice, format: Format, options: &'a Options) -> Self {
        let is_unseen = |column: &usize| {
            choice != Choice::One(*column)
                && layout.body.iter().all(|row| row.get(*column).is_missing())
        };
        let named =
            layout.header.filter(|_| options.column.is_none()).into_iter().flat_map(Row::cells);
        Self {
            name: if let Choice::One(column) = choice { layout.name(column) } else { None },
            width: layout.width(),
            usual_width: commonest(layout.body.iter().map(|row| row.width)),
            unseen: named
                .map(|(column, _)| column + layout.shift)
                .filter(is_unseen)
                .take(16)
                .collect(),
            missing_numbers: options.missing.iter().filter_map(|text| number::read(text)).collect(),
            values: Values::new(format, options.decimal),
            totals: Totals::default(),
            missing: Skipped::default(),
            comments: Skipped::default(),
            repeated_headers: Skipped::default(),
            previous_line: None,
            last_value_line: 0,
            layout,
            choice,
            format,
            options,
        }
    }

    fn take(&mut self, row: &Row) -> Result<()> {
        let previous = self.previous_line.replace(row.line).unwrap_or(row.line);
        if row.is_comment {
            self.comments.add(1, row.line);
            return Ok(());
        }
        let Choice::One(column) = self.choice else {
            return row.cells().try_for_each(|(_, cell)| self.take_cell(cell, row.line));
        };
        // In a table of one column, an empty cell is an empty line.
        if self.width == 1 && row.line > previous + 1 {
            self.missing.add(row.line - previous - 1, previous + 1);
        }
        self.check_width(row)?;
        if let Some(&rival) = self.unseen.iter().find(|&&other| row.get(other).is_number()) {
            return Err(choice::several(
                self.layout,
                [column.min(rival), column.max(rival)].into_iter(),
            ));
        }
        let count = self.values.len();
        self.take_cell(row.get(column), row.line)?;
        if self.values.len() > count {
            self.totals.watch(row, count);
            self.last_value_line = row.line;
        }
        Ok(())
    }

    fn take_cell(&mut self, cell: Cell<'_>, line: u64) -> Result<()> {
        let declared = self.options.missing.iter().any(|text| text.eq_ignore_ascii_case(cell.text));
        match cell.reading() {
            Some(reading) if declared || self.is_declared_missing(reading) => {
                self.missing.add(1, line)
            }
            Some(reading) => self.values.push(reading, cell.text, line)?,
            None if declared || cell.is_missing() => self.missing.add(1, line),
            None if self.name == Some(cell.text) => self.repeated_headers.add(1, line),
            None => {
                let column =
                    self.name.map_or(String::new(), |name| format!(", column {}", quoted(name)));
                let (place, text, fault) =
                    (self.format.place(line), quoted(cell.text), cell.fault());
                let may_be_name = self.values.len() < 10
                    && cell.is_text()
                    && !cell.text.contains(char::is_numeric);
                let advice = if may_be_name {
                    format!("; if it is the column's name, give --header {line}")
                } else {
                    String::new()
                };
                return Err(refusal(format!("{place}{column}: {text} {fault}{advice}")));
            }
        }
        Ok(())
    }

    /// Whether this is a number such as -999 that stands for none, however it is written.
    fn is_declared_missing(&self, reading: Reading) -> bool {
        let worth = |(Reading::Plain(x) | Reading::Only(_, x) | Reading::Doubtful(_, x))| x;
        self.missing_numbers.iter().any(|&missing| worth(missing) == worth(reading))
    }

    /// Refuses a row whose cells may have slipped into other columns.
    fn check_width(&self, row: &Row) -> Result<()> {
        let Format::Text(delimiter) = self.format else { return Ok(()) };
        let has_names = self.layout.header.is_some();
        let overflows = row.extent() > self.width
            || (row.width > self.width.max(self.usual_width)
                && delimiter == COMMA
                && self.splits_number(row));
        let advice = match delimiter {
            COMMA if overflows => "a comma inside a number or a text needs quotes around the cell",
            Delimiter::Spaces if row.width != self.width => {
                "with spaces between columns, every cell needs one word or number"
            }
            _ if overflows => "a cell that holds the delimiter needs quotes",
            _ => return Ok(()),
        };
        let (line, cells) = (row.line, counted(row.width as u64, "cell"));
        let others = if has_names { "the header has" } else { "most lines have" };
        Err(refusal(format!("line {line} has {cells}, but {others} {}; {advice}", self.width)))
    }

    /// Whether a comma may have cut the chosen number in two, and pushed out only an empty cell.
    fn splits_number(&self, row: &Row) -> bool {
        let Choice::One(column) = self.choice else { return false };
        let (whole, rest) = (row.get(column).text, row.get(column + 1).text);
        !rest.is_empty() && number::read(&format!("{whole},{rest}")).is_some()
    }

    fn finish(self) -> Result<Column> {
        let Self { layout, format, .. } = self;
        let mut notes = layout.notes.clone();
        let mut values = self.values.finish(decimal_mark(layout.body), &mut notes)?;
        if values.is_empty() {
            let column = self
                .name
                .map_or("the column".to_owned(), |name| format!("column {}", quoted(name)));
            let formulas = if format == Format::Sheet {
                ", or formulas that were never calculated"
            } else {
                ""
            };
            return Err(refusal(format!(
                "there are no numbers: {column} has only missing values{formulas}"
            )));
        }
        if self.choice != Choice::All {
            self.totals.remove(&mut values, self.last_value_line, format, &mut notes)?;
        }
        notes.extend(self.comments.note("comment", format));
        notes.extend(self.repeated_headers.note("repeated header", format));
        notes.extend(self.missing.note("missing value", format));
        values.shrink_to_fit();
        Ok(Column { values, name: self.name.map(printable), missing: self.missing.count, notes })
    }
}

/// The decimal mark that the numbers of these rows show, if they agree on one.
fn decimal_mark(rows: &[Row]) -> Option<Decimal> {
    let numeric = numeric_columns(rows);
    let cells = rows.iter().filter(|row| !row.is_comment).flat_map(Row::cells);
    let mut marks = cells.filter_map(|(column, cell)| match cell.reading()? {
        Reading::Only(mark, _) if numeric.contains(&column) => Some(mark),
        _ => None,
    });
    let first = marks.next()?;
    marks.all(|mark| mark == first).then_some(first)
}
