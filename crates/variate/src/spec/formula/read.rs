//! The grammar of formulas. It differs from that of specs, where `x-1` is a name.
//!
//! ```text
//! formula = sum [ ("<" | "<=" | ">" | ">=") sum ]
//! sum     = product { ("+" | "-") product }
//! product = signed { ("*" | "/") signed }
//! signed  = ("+" | "-") signed | atom [ ("^" | "**") signed ]
//! atom    = number | name [ "(" formula { "," formula } ")" ] | "(" formula ")"
//! ```

use std::f64::consts::{E, PI};

use super::{STACK, Step};
use crate::spec::syntax::MAX_DEPTH;
use crate::spec::{abridged, unknown};
use crate::{Error, Result};

const MAX_STEPS: usize = 1000;

const NAMES: [(&str, Step); 30] = [
    ("x", Step::X),
    ("pi", Step::Number(PI)),
    ("e", Step::Number(E)),
    ("exp", Step::Unary(libm::exp)),
    ("expm1", Step::Unary(libm::expm1)),
    ("ln", Step::Unary(libm::log)),
    ("log", Step::Unary(libm::log)),
    ("log1p", Step::Unary(libm::log1p)),
    ("log2", Step::Unary(libm::log2)),
    ("log10", Step::Unary(libm::log10)),
    ("sqrt", Step::Unary(f64::sqrt)),
    ("abs", Step::Unary(f64::abs)),
    ("floor", Step::Unary(f64::floor)),
    ("ceil", Step::Unary(f64::ceil)),
    ("sin", Step::Unary(libm::sin)),
    ("cos", Step::Unary(libm::cos)),
    ("tan", Step::Unary(libm::tan)),
    ("asin", Step::Unary(libm::asin)),
    ("acos", Step::Unary(libm::acos)),
    ("atan", Step::Unary(libm::atan)),
    ("sinh", Step::Unary(libm::sinh)),
    ("cosh", Step::Unary(libm::cosh)),
    ("tanh", Step::Unary(libm::tanh)),
    ("erf", Step::Unary(libm::erf)),
    ("erfc", Step::Unary(libm::erfc)),
    ("gamma", Step::Unary(libm::tgamma)),
    ("lgamma", Step::Unary(libm::lgamma)),
    ("min", Step::Binary(|a, b| if a < b || a.is_nan() { a } else { b })),
    ("max", Step::Binary(|a, b| if a > b || a.is_nan() { a } else { b })),
    ("if", Step::Choose),
];

type Operators = [(&'static str, Step)];

const COMPARISONS: &Operators = &[
    ("<=", Step::Compare(f64::le)),
    (">=", Step::Compare(f64::ge)),
    ("<", Step::Compare(f64::lt)),
    (">", Step::Compare(f64::gt)),
];
const SUMS: &Operators = &[
    ("+", Step::Binary(|a, b| a + b)),
    ("-", Step::Binary(|a, b| a - b)),
    ("−", Step::Binary(|a, b| a - b)),
];
const PRODUCTS: &Operators =
    &[("*", Step::Binary(|a, b| a * b)), ("/", Step::Binary(|a, b| a / b))];
const SIGNS: &Operators =
    &[("+", Step::Unary(|a| a)), ("-", Step::Unary(|a| -a)), ("−", Step::Unary(|a| -a))];
const POWERS: &Operators = &[("^", Step::Binary(power)), ("**", Step::Binary(power))];

fn power(base: f64, exponent: f64) -> f64 {
    match exponent {
        2.0 => base * base,
        3.0 => base * base * base,
        _ => libm::pow(base, exponent),
    }
}

pub(super) fn steps(text: &str) -> Result<Vec<Step>> {
    let mut reader = Reader { text, at: 0, depth: 0, pending: 0, steps: Vec::new() };
    reader.formula()?;
    if reader.rest().is_empty() { Ok(reader.steps) } else { Err(reader.expected("an operator")) }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
    /// How many values the steps so far leave on the stack.
    pending: usize,
    steps: Vec<Step>,
}

impl<'a> Reader<'a> {
    /// What is left after any white space.
    fn rest(&mut self) -> &'a str {
        let rest = self.text[self.at..].trim_start();
        self.at = self.text.len() - rest.len();
        rest
    }

    fn take(&mut self, symbol: &str) -> bool {
        let found = self.rest().starts_with(symbol);
        self.at += if found { symbol.len() } else { 0 };
        found
    }

    fn operator(&mut self, operators: &Operators) -> Option<Step> {
        operators.iter().find(|(symbol, _)| self.take(symbol)).map(|&(_, step)| step)
    }

    fn error(&self, start: usize, message: &str) -> Error {
        Error::spec(start..self.at, format!("in the formula, {message}"))
    }

    fn expected(&mut self, what: &str) -> Error {
        let (next, start) = (self.rest().chars().next(), self.at);
        self.at += next.map_or(0, char::len_utf8);
        let found = next.map_or("the end".to_owned(), |next| format!("`{}`", next.escape_debug()));
        let product = next.is_some_and(|next| next.is_ascii_alphanumeric() || next == '(');
        let advice = if product && !what.starts_with("`(`") {
            "; write a product with `*`, as in 2*x"
        } else {
            ""
        };
        self.error(start, &format!("expected {what}, found {found}{advice}"))
    }

    fn push(&mut self, step: Step) -> Result<()> {
        self.pending = self.pending + 1 - step.operands();
        self.steps.push(step);
        if self.pending > STACK {
            return Err(self.error(self.at, &format!("over {STACK} operations are open at once")));
        }
        if self.steps.len() > MAX_STEPS {
            return Err(
                self.error(self.at, &format!("there are over {MAX_STEPS} terms and operations"))
            );
        }
        Ok(())
    }

    fn formula(&mut self) -> Result<()> {
        self.sum()?;
        let Some(comparison) = self.operator(COMPARISONS) else { return Ok(()) };
        self.sum()?;
        let start = self.at;
        if self.operator(COMPARISONS).is_some() {
            return Err(self.error(start, "comparisons do not chain; write (0 < x) * (x < 1)"));
        }
        self.push(comparison)
    }

    fn sum(&mut self) -> Result<()> {
        self.chain(SUMS, |reader| reader.chain(PRODUCTS, Self::signed))
    }

    fn chain(&mut self, operators: &Operators, operand: fn(&mut Self) -> Result<()>) -> Result<()> {
        operand(self)?;
        while let Some(step) = self.operator(operators) {
            operand(self)?;
            self.push(step)?;
        }
        Ok(())
    }

    fn signed(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            return Err(
                self.error(self.at, &format!("nesting passes the limit of {MAX_DEPTH} levels"))
            );
        }
        let mut step = self.operator(SIGNS);
        if step.is_none() {
            self.atom()?;
            step = self.operator(POWERS);
        }
        if let Some(step) = step {
            self.signed()?;
            self.push(step)?;
        }
        self.depth -= 1;
        Ok(())
    }

    fn atom(&mut self) -> Result<()> {
        match self.rest().chars().next() {
            Some('0'..='9' | '.') => self.number(),
            Some(letter) if letter.is_alphabetic() => self.call(),
            _ if self.take("(") => {
                self.formula()?;
                if self.take(")") { Ok(()) } else { Err(self.expected("`)`")) }
            }
            _ => Err(self.expected("a number, x or a function")),
        }
    }

    fn span_while(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let rest = &self.text[self.at..];
        let span = &rest[..rest.find(|next| !belongs(next)).unwrap_or(rest.len())];
        self.at += span.len();
        span
    }

    fn number(&mut self) -> Result<()> {
        let start = self.at;
        self.span_while(|next| next.is_ascii_digit() || matches!(next, '.' | '_'));
        if let Some(exponent) = self.text[self.at..].strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if digits.starts_with(|next: char| next.is_ascii_digit()) {
                self.at = self.text.len() - digits.len();
                self.span_while(|next| next.is_ascii_digit());
            }
        }
        let digits = &self.text[start..self.at];
        match digits.replace('_', "").parse::<f64>() {
            Ok(value) if value.is_finite() => self.push(Step::Number(value)),
            _ => Err(self.error(start, &format!("`{}` is not a finite number", abridged(&digits)))),
        }
    }

    fn call(&mut self) -> Result<()> {
        let start = self.at;
        let name = self.span_while(char::is_alphanumeric);
        let Some(&(name, step)) = NAMES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name))
        else {
            return Err(self.error(start, &unknown("name", name, NAMES.map(|(known, _)| known))));
        };
        let wanted = step.operands();
        if wanted > 0 {
            for symbol in ["(", ",", ","].into_iter().take(wanted).chain([")"]) {
                if !self.take(symbol) {
                    let usage = ["…"; 3][..wanted].join(", ");
                    return Err(self.expected(&format!("`{symbol}` as in {name}({usage})")));
                }
                if symbol != ")" {
                    self.formula()?;
                }
            }
        }
        self.push(step)
    }
}
