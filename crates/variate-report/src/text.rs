//! Numbers and users' text, made fit to show.

/// A number rounded to `digits` significant digits, with an exponent if it is very large or small.
///
/// ```
/// use variate_report::significant;
/// assert_eq!(significant(229.25441, 4), "229.3");
/// assert_eq!(significant(1.234e-45, 3), "1.23e-45");
/// assert_eq!(significant(f64::NAN, 3), "–");
/// ```
pub fn significant(value: f64, digits: usize) -> String {
    if value.is_nan() {
        return "–".to_owned();
    }
    if value.is_infinite() {
        return if value > 0.0 { "∞" } else { "-∞" }.to_owned();
    }
    let precision = digits.clamp(1, 17) - 1;
    let rounded = format!("{value:.precision$e}").parse().ok().filter(|x: &f64| x.is_finite());
    let rounded = rounded.unwrap_or(value) + 0.0;
    if rounded == 0.0 || (1e-4..1e9).contains(&rounded.abs()) {
        return rounded.to_string();
    }
    let (plain, scientific) = (rounded.to_string(), format!("{rounded:e}"));
    if plain.len() <= scientific.len() { plain } else { scientific }
}

/// A point of a scale, with enough digits to tell it from those `step` away.
pub(crate) fn mark(value: f64, step: f64) -> String {
    if value.abs() < step * 1e-6 {
        return "0".to_owned();
    }
    let digits = value.abs().log10().floor() - step.log10().floor() + 2.0;
    significant(value, digits as usize)
}

/// `1,234,567`.
pub(crate) fn grouped(count: usize) -> String {
    let mut digits = count.to_string();
    for place in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(place, ',');
    }
    digits
}

/// `1 value` or `1,000 values`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// One line of at most `length` characters, without those that XML forbids.
pub(crate) fn one_line(text: &str, length: usize) -> String {
    let forbidden = |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}');
    let mut letters = text.chars().map(|letter| if forbidden(letter) { ' ' } else { letter });
    let mut line: String = letters.by_ref().take(length).collect();
    if letters.next().is_some() {
        line.pop();
        line.push('…');
    }
    line
}
