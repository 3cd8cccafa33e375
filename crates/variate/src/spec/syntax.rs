//! The grammar shared by distribution and generator specs.
//!
//! ```text
//! sum      = product { ("+" | "-") product }
//! product  = signed { ("*" | "/") signed }
//! signed   = ("+" | "-") signed | atom [ "^" signed ]
//! atom     = number | "text" | name [ "(" arguments ")" ] | "[" sums "]" | "(" sum ")"
//! argument = [ name "=" | sum ":" ] sum
//! ```

use std::ops::Range;

use crate::{Error, Result};

/// The deepest nesting that is read; it bounds every recursion over a spec.
pub(crate) const MAX_DEPTH: usize = 64;

/// A piece of a spec, with the bytes it came from.
#[derive(Clone, Debug)]
pub(crate) struct Node<'a> {
    pub(crate) span: Range<usize>,
    pub(crate) syntax: Syntax<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Syntax<'a> {
    /// The digits as written, so that large integers stay exact.
    Number(&'a str),
    Text(String),
    /// A bare name is a call without arguments.
    Call {
        name: &'a str,
        arguments: Vec<Argument<'a>>,
    },
    List(Vec<Node<'a>>),
    Negation(Box<Node<'a>>),
    Binary {
        operator: char,
        operands: Box<[Node<'a>; 2]>,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct Argument<'a> {
    pub(crate) label: Label<'a>,
    pub(crate) value: Node<'a>,
}

#[derive(Clone, Debug)]
pub(crate) enum Label<'a> {
    None,
    Name(&'a str, Range<usize>),
    Weight(Node<'a>),
}

/// Reads a whole spec of at most `max_length` bytes.
pub(crate) fn read(text: &str, max_length: usize) -> Result<Node<'_>> {
    if text.len() > max_length {
        let message = format!(
            "the spec is {} bytes long, and the limit is {max_length}; put long data in a file",
            text.len()
        );
        return Err(Error::spec(0..0, message));
    }
    let mut reader = Reader { text, at: 0, depth: 0 };
    let node = reader.sum()?;
    match reader.peek() {
        None => Ok(node),
        Some(_) => Err(reader.expected("the end of the spec")),
    }
}

struct Reader<'a> {
    text: &'a str,
    at: usize,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// The next character after white space, with a typeset minus read as `-`.
    fn peek(&mut self) -> Option<char> {
        self.at = self.text.len() - self.rest().trim_start().len();
        self.rest().chars().next().map(|next| if next == '−' { '-' } else { next })
    }

    fn take(&mut self, options: &[char]) -> Option<char> {
        let next = self.peek().filter(|next| options.contains(next))?;
        self.at += self.next_length();
        Some(next)
    }

    fn next_length(&self) -> usize {
        self.rest().chars().next().map_or(0, char::len_utf8)
    }

    fn expected(&mut self, what: &str) -> Error {
        let found =
            self.peek().map_or("the end".to_owned(), |next| format!("`{}`", next.escape_debug()));
        Error::spec(
            self.at..self.at + self.next_length(),
            format!("expected {what}, found {found}"),
        )
    }

    fn descend(&mut self) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("the spec nests deeper than the limit of {MAX_DEPTH} levels");
            return Err(Error::spec(self.at..self.at, message));
        }
        Ok(())
    }

    fn sum(&mut self) -> Result<Node<'a>> {
        self.chain(&['+', '-'], |reader| reader.chain(&['*', '/'], Self::signed))
    }

    fn chain(
        &mut self,
        operators: &[char],
        operand: fn(&mut Self) -> Result<Node<'a>>,
    ) -> Result<Node<'a>> {
        let depth = self.depth;
        let mut left = operand(self)?;
        while let Some(operator) = self.take(operators) {
            self.descend()?;
            left = binary(operator, left, operand(self)?);
        }
        self.depth = depth;
        Ok(left)
    }

    fn signed(&mut self) -> Result<Node<'a>> {
        self.descend()?;
        self.peek();
        let start = self.at;
        let node = match self.take(&['+', '-']) {
            Some('+') => self.signed()?,
            Some(_) => {
                let operand = self.signed()?;
                Node { span: start..operand.span.end, syntax: Syntax::Negation(Box::new(operand)) }
            }
            None => {
                let base = self.atom()?;
                if self.take(&['^']).is_some() { binary('^', base, self.signed()?) } else { base }
            }
        };
        self.depth -= 1;
        Ok(node)
    }

    fn atom(&mut self) -> Result<Node<'a>> {
        let next = self.peek();
        let start = self.at;
        let syntax = match next {
            Some('0'..='9' | '.') => Syntax::Number(self.number()),
            Some(quote @ ('"' | '\'')) => Syntax::Text(self.quoted(quote)?),
            Some('[') => {
                self.at += 1;
                Syntax::List(self.separated(']', Self::sum)?)
            }
            Some('(') => {
                self.at += 1;
                let inner = self.sum()?;
                self.take(&[')']).ok_or_else(|| self.expected("`)`"))?;
                return Ok(inner);
            }
            Some(letter) if letter.is_alphabetic() => {
                let name = self.name();
                if self.take(&['(']).is_none() {
                    let syntax = Syntax::Call { name, arguments: Vec::new() };
                    return Ok(Node { span: start..start + name.len(), syntax });
                }
                Syntax::Call { name, arguments: self.separated(')', Self::argument)? }
            }
            _ => return Err(self.expected("a name, a number or a list")),
        };
        Ok(Node { span: start..self.at, syntax })
    }

    fn separated<T>(&mut self, close: char, item: fn(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut items = Vec::new();
        while self.take(&[close]).is_none() {
            items.push(item(self)?);
            if self.take(&[',']).is_none() && self.peek() != Some(close) {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    fn argument(&mut self) -> Result<Argument<'a>> {
        let first = self.sum()?;
        let label = match &first.syntax {
            Syntax::Call { name, arguments }
                if arguments.is_empty() && self.take(&['=']).is_some() =>
            {
                Label::Name(name, first.span)
            }
            _ if self.take(&[':']).is_some() => Label::Weight(first),
            _ => return Ok(Argument { label: Label::None, value: first }),
        };
        Ok(Argument { label, value: self.sum()? })
    }

    /// Takes everything that could belong to a number, so that `1x` is one bad number.
    fn number(&mut self) -> &'a str {
        let rest = self.rest();
        let hexadecimal = rest.starts_with("0x") || rest.starts_with("0X");
        let mut previous = ' ';
        let length = rest.find(|next: char| {
            let exponent_sign = matches!((previous, next), ('e' | 'E', '+' | '-')) && !hexadecimal;
            previous = next;
            !(next.is_ascii_alphanumeric() || matches!(next, '.' | '_') || exponent_sign)
        });
        self.advance(length.unwrap_or(rest.len()))
    }

    /// A name may hold `-` and end in `+` or `*`, as `mt19937-64` and `xoshiro256**` do.
    fn name(&mut self) -> &'a str {
        let rest = self.rest();
        let in_name = |next: char| next.is_alphanumeric() || matches!(next, '_' | '-');
        let stem =
            rest[..rest.find(|next| !in_name(next)).unwrap_or(rest.len())].trim_end_matches('-');
        let after = rest[stem.len()..].trim_start_matches(['+', '*']);
        let ends_here =
            matches!(after.trim_start().chars().next(), None | Some('(' | ')' | ',' | ']'));
        self.advance(if ends_here { rest.len() - after.len() } else { stem.len() })
    }

    /// A quote inside text is written twice. There are no other escapes, so Windows paths are safe.
    fn quoted(&mut self, quote: char) -> Result<String> {
        let start = self.at;
        let mut pieces = Vec::new();
        while self.rest().starts_with(quote) {
            self.at += 1;
            let length = self.rest().find(quote).ok_or_else(|| {
                Error::spec(start..self.text.len(), format!("this text has no closing {quote}"))
            })?;
            pieces.push(self.advance(length));
            self.at += 1;
        }
        Ok(pieces.join(&quote.to_string()))
    }

    fn advance(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }
}

fn binary<'a>(operator: char, left: Node<'a>, right: Node<'a>) -> Node<'a> {
    let span = left.span.start..right.span.end;
    Node { span, syntax: Syntax::Binary { operator, operands: Box::new([left, right]) } }
}
