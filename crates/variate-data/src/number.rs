//! Numbers as they are written, with either decimal mark.

use crate::Decimal;

/// What a text is worth.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Reading {
    /// The same with either decimal mark, as `12` is.
    Plain(f64),
    /// A number with this decimal mark only, as `1.5` and `1,234,567` are with a point.
    Only(Decimal, f64),
    /// A fraction if its one mark is the decimal mark, else 1,000 times that, as `1.234` is.
    Doubtful(Decimal, f64),
}

impl Reading {
    pub(crate) fn value(self, decimal: Decimal) -> Option<f64> {
        match self {
            Self::Plain(value) => Some(value),
            Self::Only(mark, value) => (mark == decimal).then_some(value),
            Self::Doubtful(mark, fraction) if mark == decimal => Some(fraction),
            Self::Doubtful(_, fraction) => Some((fraction * 1000.0).round()),
        }
    }
}

/// Reads a finite number.
pub(crate) fn read(text: &str) -> Option<Reading> {
    if !text.is_ascii() {
        return read_ascii(&text.chars().map(to_ascii).collect::<Option<String>>()?);
    }
    read_ascii(text)
}

fn read_ascii(text: &str) -> Option<Reading> {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text).as_bytes();
    if !matches!(digits.first()?, b'0'..=b'9' | b'.' | b',') {
        return None;
    }
    if let Ok(value) = text.parse::<f64>() {
        return value.is_finite().then(|| match digits.iter().position(|&byte| byte == b'.') {
            None => Reading::Plain(value),
            Some(at) if could_group(digits, at) => Reading::Doubtful(Decimal::Point, value),
            Some(_) => Reading::Only(Decimal::Point, value),
        });
    }
    let comma = digits.iter().position(|&byte| byte == b',');
    if let Some(at) = comma
        && let Some(value) = with_point_at(text, text.len() - digits.len() + at)
    {
        let reading = if could_group(digits, at) { Reading::Doubtful } else { Reading::Only };
        return Some(reading(Decimal::Comma, value));
    }
    if !text.contains(['.', ',']) {
        return with_marks(text, '.', ',').map(Reading::Plain);
    }
    let with_comma = with_marks(text, ',', '.').map(|value| Reading::Only(Decimal::Comma, value));
    with_comma
        .or_else(|| with_marks(text, '.', ',').map(|value| Reading::Only(Decimal::Point, value)))
}

/// The quick way with a decimal comma at `at` and no other mark, which allocates nothing.
fn with_point_at(text: &str, at: usize) -> Option<f64> {
    let mut buffer = [0; 32];
    let copy = buffer.get_mut(..text.len()).filter(|copy| at + 1 < copy.len())?;
    copy.copy_from_slice(text.as_bytes());
    copy[at] = b'.';
    str::from_utf8(copy).ok()?.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether the mark at `at` has one to three digits before it and exactly three after.
fn could_group(digits: &[u8], at: usize) -> bool {
    let others_are_digits = || digits.iter().filter(|byte| !byte.is_ascii_digit()).count() == 1;
    (1..=3).contains(&at) && digits.len() == at + 4 && digits[0] != b'0' && others_are_digits()
}

fn with_marks(text: &str, decimal: char, group: char) -> Option<f64> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    // Fortran writes D for the exponent, always with a sign.
    let fortran =
        || unsigned.find(['D', 'd']).filter(|&at| unsigned[at + 1..].starts_with(['+', '-']));
    let (mantissa, exponent) =
        unsigned.split_at(unsigned.find(['e', 'E']).or_else(fortran).unwrap_or(unsigned.len()));
    let (whole, fraction) = mantissa.split_once(decimal).unwrap_or((mantissa, ""));
    if mantissa.ends_with(',') || !fraction.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    if let Some(mark) = whole.chars().find(|letter| !letter.is_ascii_digit())
        && !(exponent.is_empty() && [group, ' ', '\''].contains(&mark) && is_grouped(whole, mark))
    {
        return None;
    }
    let mut plain = String::with_capacity(text.len() + 1);
    plain += &text[..text.len() - unsigned.len()];
    plain.extend(whole.chars().filter(char::is_ascii_digit));
    plain.extend([".", fraction]);
    if let Some(power) = exponent.get(1..) {
        plain.extend(["e", power]);
    }
    plain.parse().ok().filter(|value: &f64| value.is_finite())
}

/// Whether digits are in groups of three, or in the Indian manner of `12,34,567`.
fn is_grouped(whole: &str, mark: char) -> bool {
    let groups: Vec<&str> = whole.split(mark).collect();
    let [first, middle @ .., last] = &groups[..] else { return false };
    let all_of =
        |size| (1..=size).contains(&first.len()) && middle.iter().all(|group| group.len() == size);
    groups.iter().all(|group| group.bytes().all(|byte| byte.is_ascii_digit()))
        && !first.starts_with('0')
        && last.len() == 3
        && (all_of(3) || (mark == ',' && all_of(2)))
}

fn to_ascii(letter: char) -> Option<char> {
    match letter {
        '−' | '–' | '‐' | '‑' => Some('-'),
        '\u{a0}' | '\u{2009}' | '\u{202f}' => Some(' '),
        '’' => Some('\''),
        '＋'..='９' => char::from_u32(u32::from(letter) - 0xfee0),
        _ => letter.is_ascii().then_some(letter),
    }
}
