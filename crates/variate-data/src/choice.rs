//! Choosing the column to read.

use variate::{Error, Result};

use crate::Options;
use crate::header::{Layout, counts_rows, numeric_columns};
use crate::message::{counted, listed, quoted, refusal};
use crate::row::Format;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Choice {
    /// A column, counted from 0.
    One(usize),
    /// Every cell, row by row.
    All,
}

/// Whether the user would have all the numbers of a table, and not one column.
pub(crate) fn wants_all(options: &Options) -> bool {
    options.column.as_deref().map_or(options.all_numbers, |name| name.eq_ignore_ascii_case("all"))
}

pub(crate) fn choose(layout: &mut Layout<'_>, format: Format, options: &Options) -> Result<Choice> {
    if let Some(wanted) = &options.column {
        return named(layout, wanted.trim(), options);
    }
    let mut numeric = numeric_columns(layout.body);
    if format != Format::Sheet && layout.header.is_some() {
        // Cells past the header are a fault of their rows, which reading reports.
        numeric.split_off(&layout.width());
    }
    let rows = || layout.body.iter().filter(|row| !row.is_comment);
    let is_list = rows().count() == 1 || options.all_numbers && numeric.len() > 1;
    if layout.header.is_none() && is_list && rows().any(|row| row.cells().len() > 1) {
        return Ok(Choice::All);
    }
    // pandas and R write row numbers in a first column that has no name.
    if numeric.len() > 1
        && layout.header.is_some()
        && layout.name(0).is_none()
        && layout.name(1).is_some()
        && counts_rows(rows(), 0)
    {
        numeric.remove(&0);
    }
    match (numeric.first(), numeric.len()) {
        (Some(&column), 1) => {
            if layout.width() > 1 && counts_rows(rows(), column) {
                let label = label(layout, column);
                layout
                    .notes
                    .push(format!("the only column of numbers is {label}, which counts the rows"));
            }
            Ok(Choice::One(column))
        }
        (Some(_), _) => Err(several(layout, numeric.into_iter())),
        // Reading on finds the cell to blame, or numbers further down.
        (None, _) if layout.width() <= 1 => Ok(Choice::One(0)),
        (None, _) => {
            let example =
                rows().next().and_then(|row| Some((row.line, row.cells().last()?.1.text)));
            let example = example.map_or(String::new(), |(line, text)| {
                format!("; line {line} has {}", quoted(text))
            });
            Err(refusal(format!("no column holds numbers; {}{example}", inventory(layout))))
        }
    }
}

pub(crate) fn several(layout: &Layout<'_>, columns: impl Iterator<Item = usize>) -> Error {
    let labels = listed(columns.map(|column| label(layout, column)));
    let or_all =
        if layout.header.is_none() { ", or take every number with --column all" } else { "" };
    refusal(format!(
        "several columns hold numbers: {labels}; choose one with --column, or column= in a spec{or_all}"
    ))
}

fn named(layout: &Layout<'_>, wanted: &str, options: &Options) -> Result<Choice> {
    let width = layout.width().max(layout.body.iter().map(|row| row.extent()).max().unwrap_or(0));
    let position = wanted.parse::<usize>().ok();
    let in_range = position.filter(|position| (1..=width).contains(position));
    let tests: [fn(&str, &str) -> bool; 3] = [
        |name, wanted| name == wanted,
        same_name,
        |name, wanted| name.split_once(['(', '[']).is_some_and(|(bare, _)| same_name(bare, wanted)),
    ];
    let matching = |test: &fn(&str, &str) -> bool| -> Vec<usize> {
        (0..width)
            .filter(|&column| layout.name(column).is_some_and(|name| test(name, wanted)))
            .collect()
    };
    let found = tests.iter().map(matching).find(|found| !found.is_empty()).unwrap_or_default();
    match (&found[..], in_range) {
        (&[column], _) => Ok(Choice::One(column)),
        (_, Some(position)) => Ok(Choice::One(position - 1)),
        ([], None) if wants_all(options) => Ok(Choice::All),
        ([], None) if position.is_some() => Err(refusal(format!(
            "there is no column {wanted}: columns are counted from 1, and {}",
            inventory(layout)
        ))),
        ([], None) => {
            Err(refusal(format!("there is no column {}; {}", quoted(wanted), inventory(layout))))
        }
        (_, None) => {
            let positions = listed(found.iter().map(|column| (column + 1).to_string()));
            Err(refusal(format!(
                "columns {positions} are all called {}; choose one by its position",
                quoted(wanted)
            )))
        }
    }
}

fn inventory(layout: &Layout<'_>) -> String {
    match layout.header {
        Some(header) => {
            let labels = header.cells().map(|(column, _)| label(layout, column + layout.shift));
            format!("the columns are {}", listed(labels))
        }
        None => format!("there is no header, and {}", counted(layout.width() as u64, "column")),
    }
}

fn label(layout: &Layout<'_>, column: usize) -> String {
    let position = column + 1;
    layout
        .name(column)
        .map_or(format!("column {position}"), |name| format!("{} ({position})", quoted(name)))
}

/// Whether two names are the same but for letter case, spacing, and how accents are stored.
pub(crate) fn same_name(left: &str, right: &str) -> bool {
    use unicode_normalization::UnicodeNormalization;
    let folded = |name: &str| -> String {
        let kept = name.nfkd().filter(|&letter| !letter.is_whitespace() && !"_-#".contains(letter));
        kept.flat_map(char::to_uppercase).collect()
    };
    left == right || (folded(left) == folded(right) && !folded(left).is_empty())
}
