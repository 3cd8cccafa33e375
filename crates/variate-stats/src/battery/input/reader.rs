//! Values from a file or a pipe.

use std::io::{self, Read, Take};

use variate::{Error, ErrorKind, Result};

use super::sources::{Shape, Source};
use super::{Format, Remarks, bad_data, diagnosis, real_bits};

/// A multiple of every word's size.
const BUFFER: usize = 1 << 16;
const DIGITS: u32 = 9;

pub(super) struct Reader<'a> {
    reader: Take<Box<dyn Read + 'a>>,
    format: Format,
    shape: Shape,
    /// Bytes, not counting white space, in one value.
    size: usize,
    buffer: Vec<u8>,
    cursor: usize,
    /// How many bytes came before those in the buffer.
    offset: u64,
    ended: bool,
    /// The number that the characters since the last value spell, and how many they are.
    partial: (u64, usize),
}

impl<'a> Reader<'a> {
    pub fn new(
        reader: Box<dyn Read + 'a>,
        format: Format,
        bits: Option<u32>,
        max_bytes: u64,
        singly: bool,
    ) -> Result<Self> {
        if bits.is_some() && !matches!(format, Format::U32 | Format::U64) {
            let message = "`bits` applies to words and numbers, not to bytes, bits or digits";
            return Err(Error::new(ErrorKind::Unsupported, message));
        }
        let shape = match format {
            Format::Bytes if singly => Shape::even(8, 1),
            Format::Bits if singly => Shape::even(1, 1),
            Format::U32 | Format::Bytes => Shape::even(real_bits(bits, 32)?, 4),
            Format::U64 => Shape::even(real_bits(bits, 64)?, 8),
            Format::Bits => Shape::even(32, 32),
            Format::Digits => {
                let range = 10u64.pow(DIGITS);
                Shape {
                    bits: range.ilog2(),
                    uneven_range: Some(range as f64),
                    bytes: DIGITS.into(),
                }
            }
        };
        Ok(Self {
            reader: reader.take(max_bytes),
            format,
            shape,
            size: shape.bytes as usize,
            buffer: Vec::new(),
            cursor: 0,
            offset: 0,
            ended: false,
            partial: (0, 0),
        })
    }

    fn is_binary(&self) -> bool {
        !matches!(self.format, Format::Bits | Format::Digits)
    }

    fn refill(&mut self, remarks: &mut Remarks) -> Result<()> {
        self.offset += self.buffer.len() as u64;
        self.buffer.resize(BUFFER, 0);
        let mut filled = 0;
        while filled < BUFFER && !self.ended {
            match self.reader.read(&mut self.buffer[filled..]) {
                Ok(0) => self.ended = true,
                Ok(count) => filled += count,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(bad_data(format!("cannot read the input: {error}"))),
            }
        }
        self.buffer.truncate(filled);
        self.cursor = 0;
        if self.offset == 0 {
            self.inspect(remarks)?;
        }
        if self.is_binary() {
            self.partial.1 = filled % self.size;
            self.buffer.truncate(filled - self.partial.1);
        }
        Ok(())
    }

    fn inspect(&mut self, remarks: &mut Remarks) -> Result<()> {
        if !self.is_binary() {
            self.cursor = if self.buffer.starts_with(b"\xef\xbb\xbf") { 3 } else { 0 };
        } else if diagnosis::is_text(&self.buffer) {
            return Err(bad_data(
                "the input is text, but was to be read as binary: its format may be `text` for \
                 numbers from 0 to 1, `bits` or `digits`",
            ));
        } else if self.format != Format::Bytes {
            let little_endian =
                |bytes: &[u8]| bytes.iter().rfold(0, |word, &byte| word << 8 | u64::from(byte));
            let words: Vec<u64> = self.buffer.chunks_exact(self.size).map(little_endian).collect();
            remarks.mistake =
                diagnosis::layout_mistake(&words, 8 * self.size as u32, self.shape.bits);
        }
        Ok(())
    }

    fn decode_words(&mut self, out: &mut [u64]) -> usize {
        fn decode<const N: usize>(bytes: &[u8], out: &mut [u64], word: impl Fn([u8; N]) -> u64) {
            out.iter_mut().zip(bytes.as_chunks().0).for_each(|(out, &bytes)| *out = word(bytes));
        }
        let (bytes, shift) = (&self.buffer[self.cursor..], 64 - self.shape.bits);
        match self.size {
            1 => decode(bytes, out, |[byte]| u64::from(byte) << shift),
            4 => decode(bytes, out, |bytes| u64::from(u32::from_le_bytes(bytes)) << shift),
            _ => decode(bytes, out, |bytes| u64::from_le_bytes(bytes) << shift),
        }
        let count = out.len().min(bytes.len() / self.size);
        self.cursor += count * self.size;
        count
    }

    fn decode_characters(&mut self, out: &mut [u64]) -> Result<usize> {
        let base = if self.format == Format::Bits { 2 } else { 10 };
        let ((mut number, mut length), mut count) = (self.partial, 0);
        for (index, &byte) in self.buffer.iter().enumerate().skip(self.cursor) {
            let digit = u64::from(byte.wrapping_sub(b'0'));
            if digit < base {
                (number, length) = (number * base + digit, length + 1);
            } else if !byte.is_ascii_whitespace() {
                return Err(self.refuse(byte, index));
            }
            if length == self.size {
                out[count] =
                    if base == 2 { number << (64 - length) } else { decimal_fraction(number) };
                (number, length, count) = (0, 0, count + 1);
                if count == out.len() {
                    (self.partial, self.cursor) = ((0, 0), index + 1);
                    return Ok(count);
                }
            }
        }
        (self.partial, self.cursor) = ((number, length), self.buffer.len());
        Ok(count)
    }

    #[cold]
    fn refuse(&self, byte: u8, index: usize) -> Error {
        let place = self.offset + index as u64 + 1;
        let allowed = if self.format == Format::Bits { "0, 1" } else { "a decimal digit" };
        let (shown, hint) = match byte {
            b'.' | b',' => (format!("`{}`", byte as char), "; for numbers, the format is `text`"),
            _ if byte.is_ascii_graphic() => (format!("`{}`", byte as char), ""),
            _ => {
                (format!("{byte:#04x}"), "; for binary data, the format is `u32`, `u64` or `bytes`")
            }
        };
        bad_data(format!("byte {place} is {shown}, which is not {allowed} or white space{hint}"))
    }
}

/// ⌊2⁶⁴ · number/10⁹⌋, in two steps that each fit a word.
fn decimal_fraction(number: u64) -> u64 {
    const RANGE: u64 = 10u64.pow(DIGITS);
    let high = number << 32;
    ((high / RANGE) << 32) | (((high % RANGE) << 32) / RANGE)
}

impl Source for Reader<'_> {
    fn shape(&self) -> Shape {
        self.shape
    }

    fn fill(&mut self, out: &mut [u64], remarks: &mut Remarks) -> Result<usize> {
        let mut filled = 0;
        while filled < out.len() {
            if self.cursor < self.buffer.len() {
                filled += match self.is_binary() {
                    true => self.decode_words(&mut out[filled..]),
                    false => self.decode_characters(&mut out[filled..])?,
                };
            } else if !self.ended {
                self.refill(remarks)?;
            } else {
                let spare = std::mem::take(&mut self.partial).1;
                if spare > 0 && self.reader.limit() > 0 {
                    let size = self.size;
                    remarks.warnings.push(format!(
                        "The input ends with {spare} of the {size} bytes of a value, which were left out."
                    ));
                }
                break;
            }
        }
        Ok(filled)
    }
}
