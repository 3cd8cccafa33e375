//! Splitting lines into cells.
//!
//! This is not left to a CSV library, because those cannot split at runs of spaces, miss a quote
//! that follows a space, and let a stray quote swallow rows without a word.

use variate::Result;

use crate::lines::Lines;
use crate::message::refusal;
use crate::row::{Row, Rows};

/// A cell in quotes that runs on for more lines than this is taken for a stray quote.
const MOST_LINES_IN_A_ROW: u64 = 200;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Delimiter {
    /// Each line is one cell.
    None,
    /// Any run of spaces and tabs.
    Spaces,
    Character(char),
}

pub(crate) const COMMA: Delimiter = Delimiter::Character(',');
pub(crate) const SEMICOLON: Delimiter = Delimiter::Character(';');

#[derive(PartialEq)]
pub(crate) enum Quotes {
    Sound,
    /// The line ends inside quotes.
    Open,
    /// Text follows a closing quote.
    Stray,
}

impl Delimiter {
    /// Fills `row` with the cells of `line`.
    pub(crate) fn split(self, line: &str, number: u64, row: &mut Row) -> Quotes {
        row.start(number);
        let comment =
            line.strip_prefix('#').filter(|rest| rest.is_empty() || rest.starts_with(' '));
        row.is_comment = comment.is_some();
        let mut rest = comment.unwrap_or(line);
        let mut quotes = Quotes::Sound;
        loop {
            rest =
                if self == Self::Spaces { rest.trim_ascii() } else { rest.trim_start_matches(' ') };
            let closing = rest.strip_prefix('"').map(closing_quote);
            let quoted_length = closing.flatten().map_or(0, |closing| closing + 2);
            let (after, next) = self.cut(&rest[quoted_length..]);
            let cell = &rest[..quoted_length + after.len()];
            match closing {
                None => row.push(cell, None),
                Some(Some(closing)) if after.trim_ascii().is_empty() => {
                    let inside = &cell[1..=closing];
                    if inside.contains('"') {
                        row.push(&inside.replace("\"\"", "\""), None);
                    } else {
                        row.push(inside, None);
                    }
                }
                Some(Some(_)) => {
                    quotes = Quotes::Stray;
                    row.push(cell, None);
                }
                Some(None) => {
                    row.push(rest, None);
                    return if row.is_comment { Quotes::Sound } else { Quotes::Open };
                }
            }
            match next {
                Some(next) => rest = next,
                None => return quotes,
            }
        }
    }

    /// The text before the first delimiter, and the text after it if there is one.
    fn cut(self, text: &str) -> (&str, Option<&str>) {
        let find = |wanted: &dyn Fn(u8) -> bool| text.bytes().position(wanted).map(|at| (at, 1));
        let found = match self {
            Self::None => None,
            Self::Spaces => find(&|byte| byte == b' ' || byte == b'\t'),
            Self::Character(mark) if mark.is_ascii() => find(&|byte| byte == mark as u8),
            Self::Character(mark) => text.find(mark).map(|at| (at, mark.len_utf8())),
        };
        found.map_or((text, None), |(at, length)| (&text[..at], Some(&text[at + length..])))
    }
}

/// The place of the first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let at = from + memchr::memchr(b'"', &text.as_bytes()[from..])?;
        if text.as_bytes().get(at + 1) != Some(&b'"') {
            return Some(at);
        }
        from = at + 2;
    }
}

/// The character that a first line such as `sep=;` declares, as Excel reads it.
pub(crate) fn declared(line: &str) -> Option<char> {
    let line = line.trim_matches('"');
    line.strip_prefix("sep=").or(line.strip_prefix("SEP="))?.parse().ok()
}

pub(crate) struct TextRows<'a> {
    lines: Lines<'a>,
    delimiter: Delimiter,
}

impl<'a> TextRows<'a> {
    pub(crate) fn new(lines: Lines<'a>, delimiter: Delimiter) -> Self {
        Self { lines, delimiter }
    }

    /// Reads on until the quotes that `text` leaves open are closed.
    fn finish_row(&mut self, mut text: String, row: &mut Row) -> Result<()> {
        let first = row.line;
        for _ in 0..MOST_LINES_IN_A_ROW {
            let Some(line) = self.lines.next()?.filter(|_| text.len() < 1 << 20) else { break };
            text.push('\n');
            text += line;
            if line.contains('"') {
                match self.delimiter.split(&text, first, row) {
                    Quotes::Sound => return Ok(()),
                    Quotes::Open => {}
                    Quotes::Stray => break,
                }
            }
        }
        Err(refusal(format!("line {first}: a quote (\") opens a cell and is not closed")))
    }
}

impl Rows for TextRows<'_> {
    fn next(&mut self, row: &mut Row) -> Result<bool> {
        loop {
            let number = self.lines.number + 1;
            let Some(line) = self.lines.next()? else { return Ok(false) };
            if number == 1 && declared(line).is_some() {
                continue;
            }
            if self.delimiter.split(line, number, row) == Quotes::Open {
                let text = line.to_owned();
                self.finish_row(text, row)?;
            }
            if !row.is_blank() {
                return Ok(true);
            }
        }
    }
}
