//! Sizes in messages.

use std::fmt;

/// Shows in decimal units, to three digits.
#[derive(Clone, Copy)]
pub(super) struct Bytes(pub u64);

impl fmt::Display for Bytes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            1 => f.write_str("1 byte"),
            ..10_000 => write!(f, "{} bytes", self.0),
            bytes => {
                let power = (bytes.ilog10() / 3).min(4);
                let amount = bytes as f64 / 1000u64.pow(power) as f64;
                let scale = if amount < 10.0 {
                    100.0
                } else if amount < 100.0 {
                    10.0
                } else {
                    1.0
                };
                let unit = ["kB", "MB", "GB", "TB"][power as usize - 1];
                write!(f, "{} {unit}", (amount * scale).round() / scale)
            }
        }
    }
}
