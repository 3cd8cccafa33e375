//! Worksheets of an xlsx workbook, as rows.

use std::fmt::Display;
use std::io::{self, Cursor, Read};

use calamine::{Cell, DataRef, Reader, SheetType, SheetVisible, Xlsx};
use variate::spec::Number;
use variate::{Error, Result};

use crate::message::{listed, quoted, refusal, unreadable};
use crate::row::{self, Format, Row, Rows};
use crate::{Column, Options, body, cell, choice};

const MIB: u64 = 1 << 20;
const LARGEST_FILE: u64 = 128 * MIB;
const LARGEST_UNPACKED: u64 = 512 * MIB;
/// Parts other than worksheets, such as the table of texts, are held in memory whole.
const LARGEST_HELD_PART: u64 = 128 * MIB;
/// Worksheets pack to about a tenth; only a file made to do harm packs to a hundredth.
const GREATEST_RATIO: u64 = 100;
const MOST_SHEETS: usize = 1000;
/// One long shared text may fill a million cells, so only its start is copied.
const LONGEST_TEXT: usize = 256;

type Workbook<'a> = Xlsx<Cursor<&'a [u8]>>;

pub(crate) fn read(mut bytes: Vec<u8>, rest: impl Read, options: &Options) -> Result<Column> {
    rest.take(LARGEST_FILE).read_to_end(&mut bytes).map_err(unreadable)?;
    if bytes.len() as u64 > LARGEST_FILE {
        return Err(too_large("is larger than the limit of 128 MiB"));
    }
    check_parts(&bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(&bytes[..])).map_err(damaged)?;
    let sheet = choose_sheet(&mut workbook, options)?;
    with_rows(&mut workbook, &sheet, |rows| {
        body::read(&row::head(rows)?, rows, Format::Sheet, options)
    })
    .map_err(|error| refusal(format!("sheet {}: {error}", quoted(&sheet))))
}

/// Unpacks every part once and throws it away, because the sizes that an archive states may lie.
fn check_parts(bytes: &[u8]) -> Result<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut left = LARGEST_UNPACKED.min(16 * MIB + GREATEST_RATIO * bytes.len() as u64);
    let mut is_workbook = false;
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(damaged)?;
        let name = part.name().map_err(damaged)?.to_lowercase();
        is_workbook |= name.ends_with("workbook.xml");
        let limit = if name.contains("worksheets") { left } else { left.min(LARGEST_HELD_PART) };
        let size = match part.size() {
            stated if stated > limit => stated,
            _ => io::copy(&mut part.take(limit + 1), &mut io::sink()).map_err(damaged)?,
        };
        if size > limit {
            return Err(too_large(
                "unpacks to more than the limit: 512 MiB, or 100 times its size",
            ));
        }
        left -= size;
    }
    if !is_workbook {
        return Err(refusal(
            "it is a zip archive, but no xlsx workbook; save the table as xlsx or CSV",
        ));
    }
    Ok(())
}

fn choose_sheet(workbook: &mut Workbook<'_>, options: &Options) -> Result<String> {
    let names = workbook.sheet_names();
    let list = |names: &[String]| listed(names.iter().map(|name| quoted(name)));
    if let Some(wanted) = &options.sheet {
        let by_position = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let exact = names.iter().find(|name| *name == wanted);
        let by_name = exact.or_else(|| names.iter().find(|name| choice::same_name(name, wanted)));
        return by_name.or_else(by_position).cloned().ok_or_else(|| {
            refusal(format!(
                "there is no sheet {}; the sheets are {}",
                quoted(wanted),
                list(&names)
            ))
        });
    }
    if names.len() > MOST_SHEETS {
        return Err(refusal("it has too many sheets to search; choose one with --sheet"));
    }
    let sheets = workbook.sheets_metadata().iter();
    let shown = sheets.filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let shown: Vec<String> = shown.map(|sheet| sheet.name.clone()).collect();
    let (mut with_numbers, mut with_column) = (Vec::new(), Vec::new());
    for name in &shown {
        let head = with_rows(workbook, name, row::head)?;
        let is_wanted =
            |text| options.column.as_deref().is_some_and(|wanted| choice::same_name(text, wanted));
        if head.iter().any(Row::has_number) {
            with_numbers.push(name.clone());
            if head
                .iter()
                .take(100)
                .flat_map(Row::cells)
                .any(|(_, cell)| cell.is_text() && is_wanted(cell.text))
            {
                with_column.push(name.clone());
            }
        }
    }
    let candidates = if with_column.is_empty() { with_numbers } else { with_column };
    if candidates.len() > 1 {
        let sheets = list(&candidates);
        return Err(refusal(format!(
            "several sheets hold numbers: {sheets}; choose one with --sheet"
        )));
    }
    candidates
        .into_iter()
        .chain(shown)
        .next()
        .ok_or_else(|| refusal("it has no worksheet that is shown"))
}

fn with_rows<T>(
    workbook: &mut Workbook<'_>,
    sheet: &str,
    read: impl FnOnce(&mut dyn Rows) -> Result<T>,
) -> Result<T> {
    let mut cells = workbook.worksheet_cells_reader(sheet).map_err(damaged)?;
    let mut next_cell = || cells.next_cell().map_err(damaged);
    let ahead = next_cell()?;
    read(&mut SheetRows { next_cell, ahead })
}

struct SheetRows<'a, F> {
    next_cell: F,
    ahead: Option<Cell<DataRef<'a>>>,
}

impl<'a, F: FnMut() -> Result<Option<Cell<DataRef<'a>>>>> Rows for SheetRows<'a, F> {
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        while let Some(index) = self.ahead.as_ref().map(|cell| cell.get_position().0) {
            row.start(u64::from(index) + 1);
            while let Some(cell) = self.ahead.take_if(|cell| cell.get_position().0 == index) {
                let column = cell.get_position().1 as usize;
                if !(row.width..1 << 14).contains(&column) {
                    return Err(damaged(format_args!(
                        "a cell of row {} is out of place",
                        row.line
                    )));
                }
                row.width = column;
                push(row, cell.get_value());
                self.ahead = (self.next_cell)()?;
            }
            row.width = row.extent();
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

fn push(row: &mut Row, value: &DataRef<'_>) {
    let mut push_text = |text: &str| match text.char_indices().nth(LONGEST_TEXT) {
        Some((cut, _)) => row.push(&format!("{}…", &text[..cut]), None),
        None => row.push(text, None),
    };
    match value {
        DataRef::Int(whole) => row.push(&whole.to_string(), Some(*whole as f64)),
        DataRef::Float(x) => row.push(&Number(*x).to_string(), Some(*x).filter(|x| x.is_finite())),
        DataRef::String(text) => push_text(text),
        DataRef::SharedString(text) => push_text(text),
        DataRef::Bool(truth) => push_text(if *truth { "TRUE" } else { "FALSE" }),
        DataRef::DateTime(_) | DataRef::DateTimeIso(_) | DataRef::DurationIso(_) => {
            push_text(cell::DATE)
        }
        DataRef::Error(error) => push_text(&error.to_string()),
        DataRef::Empty => push_text(""),
    }
}

fn damaged(cause: impl Display) -> Error {
    refusal(format!("the workbook is damaged: {}", quoted(&cause.to_string())))
}

fn too_large(how: &str) -> Error {
    refusal(format!("the workbook {how}; save the sheet as CSV"))
}
