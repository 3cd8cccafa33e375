//! Reading a piece of a spec as a number, an integer, a text or a list.

use num_bigint::BigInt;
use num_traits::{FromPrimitive, Num, ToPrimitive, Zero};

use super::syntax::{Node, Syntax};
use crate::{Error, Result};

/// The size limit on an integer in a spec, which keeps `9^9^9` from running for ever.
const MAX_INTEGER_BITS: u64 = 65_536;

impl<'a> Node<'a> {
    /// Whether this is arithmetic on numbers alone.
    pub(crate) fn is_number(&self) -> bool {
        match &self.syntax {
            Syntax::Number(_) => true,
            Syntax::Call { name, arguments } => arguments.is_empty() && constant(name).is_some(),
            Syntax::Negation(operand) => operand.is_number(),
            Syntax::Binary { operands, .. } => operands.iter().all(Self::is_number),
            Syntax::Text(_) | Syntax::List(_) => false,
        }
    }

    pub(crate) fn number(&self) -> Result<f64> {
        match &self.syntax {
            Syntax::Number(digits) => {
                let value = digits.replace('_', "").parse().ok();
                value
                    .or_else(|| literal_integer(digits)?.to_f64())
                    .ok_or_else(|| self.not("a number"))
            }
            Syntax::Call { name, arguments } if arguments.is_empty() => {
                constant(name).ok_or_else(|| self.not("a number"))
            }
            Syntax::Negation(operand) => Ok(-operand.number()?),
            Syntax::Binary { operator, operands } => {
                let (left, right) = (operands[0].number()?, operands[1].number()?);
                Ok(match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    '/' => left / right,
                    _ => libm::pow(left, right),
                })
            }
            _ => Err(self.not("a number")),
        }
    }

    /// Like [`number`](Self::number), but refuses plain digits that a double would round, for a value
    /// that is to be given back as it is.
    pub(crate) fn exact_number(&self) -> Result<f64> {
        let value = self.number()?;
        let plain = |node: &Self| matches!(node.syntax, Syntax::Number(text) if !text.contains(['.', 'e', 'E']));
        let is_plain =
            plain(self) || matches!(&self.syntax, Syntax::Negation(operand) if plain(operand));
        if is_plain && value.abs() > 9e15 && BigInt::from_f64(value) != self.integer().ok() {
            let message = "a double cannot hold this whole number; `integers` can, or write it with an exponent to round it";
            return Err(Error::spec(self.span.clone(), message));
        }
        Ok(value)
    }

    /// The exact value of arithmetic on whole numbers, such as `2^31-1`, `0xff` or `6e16`.
    pub(crate) fn integer(&self) -> Result<BigInt> {
        let not_whole = || self.not("a whole number");
        let too_large = || {
            Error::spec(self.span.clone(), format!("this number has over {MAX_INTEGER_BITS} bits"))
        };
        let value = match &self.syntax {
            Syntax::Number(digits) => literal_integer(digits).ok_or_else(not_whole)?,
            Syntax::Negation(operand) => -operand.integer()?,
            Syntax::Binary { operator, operands } => {
                let (left, right) = (operands[0].integer()?, operands[1].integer()?);
                match operator {
                    '+' => left + right,
                    '-' => left - right,
                    '*' => left * right,
                    '/' if right.is_zero() || !(&left % &right).is_zero() => {
                        return Err(not_whole());
                    }
                    '/' => left / right,
                    _ if right < BigInt::ZERO => return Err(not_whole()),
                    _ => {
                        let exponent = right.to_u32().ok_or_else(too_large)?;
                        if left.bits().saturating_sub(1) * u64::from(exponent) > MAX_INTEGER_BITS {
                            return Err(too_large());
                        }
                        left.pow(exponent)
                    }
                }
            }
            _ => return Err(not_whole()),
        };
        if value.bits() > MAX_INTEGER_BITS { Err(too_large()) } else { Ok(value) }
    }

    /// Text in quotes, or a bare word.
    pub(crate) fn text(&self) -> Result<&str> {
        match &self.syntax {
            Syntax::Text(text) => Ok(text),
            Syntax::Call { name, arguments } if arguments.is_empty() => Ok(name),
            _ => Err(self.not("text in quotes")),
        }
    }

    pub(crate) fn list(&self) -> Result<&[Node<'a>]> {
        match &self.syntax {
            Syntax::List(items) => Ok(items),
            _ => Err(self.not("a list in square brackets")),
        }
    }

    pub(crate) fn numbers(&self) -> Result<Vec<f64>> {
        self.list()?.iter().map(Self::number).collect()
    }

    /// The error for a piece that is not `what` was expected.
    pub(crate) fn not(&self, what: &str) -> Error {
        let found = match &self.syntax {
            Syntax::Number(text) | Syntax::Call { name: text, .. } => {
                format!("`{}`", super::abridged(text))
            }
            Syntax::Text(_) => "text in quotes".to_owned(),
            Syntax::List(_) => "a list".to_owned(),
            _ => self
                .number()
                .map_or("an expression".to_owned(), |value| super::Number(value).to_string()),
        };
        Error::spec(self.span.clone(), format!("expected {what}, found {found}"))
    }
}

fn constant(name: &str) -> Option<f64> {
    match name.to_ascii_lowercase().as_str() {
        "pi" => Some(std::f64::consts::PI),
        "e" => Some(std::f64::consts::E),
        "inf" | "infinity" => Some(f64::INFINITY),
        "nan" => Some(f64::NAN),
        _ => None,
    }
}

/// A decimal or hexadecimal literal, if it is whole and of a sane size.
fn literal_integer(literal: &str) -> Option<BigInt> {
    const MAX_DIGITS: usize = 20_000;
    let literal = literal.replace('_', "").to_ascii_lowercase();
    if literal.len() > MAX_DIGITS {
        return None;
    }
    if let Some(digits) = literal.strip_prefix("0x") {
        return BigInt::from_str_radix(digits, 16).ok();
    }
    let (mantissa, exponent) = literal.split_once('e').unwrap_or((&literal, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
    let shift = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    if shift.unsigned_abs() > MAX_DIGITS as u64 {
        return None;
    }
    let power = BigInt::from(10).pow(shift.unsigned_abs() as u32);
    if shift >= 0 {
        Some(digits * power)
    } else {
        (&digits % &power).is_zero().then(|| digits / power)
    }
}
