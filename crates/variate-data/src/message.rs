//! The pieces that errors and notes are made of.

use std::io;

use variate::{Error, ErrorKind};

pub(crate) fn refusal(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Data, message)
}

pub(crate) fn unreadable(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::NotFound => refusal("no such file"),
        _ => refusal(format!("cannot read it: {error}")),
    }
}

/// Text from a file on one line, without the control codes that a terminal would obey.
pub(crate) fn printable(text: &str) -> String {
    let visible = |letter: char| match letter {
        '\n' | '\t' => ' ',
        _ if letter.is_control() => char::REPLACEMENT_CHARACTER,
        _ => letter,
    };
    text.chars().map(visible).collect()
}

/// The start of a text from a file, in backticks.
pub(crate) fn quoted(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}…`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

/// The first few items, and how many more there are.
pub(crate) fn listed(mut items: impl Iterator<Item = String>) -> String {
    let first = items.by_ref().take(20).collect::<Vec<_>>().join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}

pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
