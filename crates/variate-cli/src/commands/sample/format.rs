//! The output formats of `variate sample`.

use variate::spec::{Model, ModelSampler};

use crate::output::push_number;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Format {
    /// One value a line, or one vector with spaces between its coordinates
    Text,
    /// With a header line
    Csv,
    /// Little-endian doubles, row by row
    F64,
    /// A NumPy array file: int64 for an integer distribution, else float64
    Npy,
}

impl Format {
    pub fn header(self, sampler: &ModelSampler, rows: u64) -> Vec<u8> {
        match (self, sampler.model()) {
            (Self::Text | Self::F64, _) => Vec::new(),
            (Self::Csv, Model::Arrivals(_)) => b"time\n".to_vec(),
            (Self::Csv, Model::Multivariate(_)) => {
                let names: Vec<_> =
                    (1..=sampler.width()).map(|index| format!("x{index}")).collect();
                (names.join(",") + "\n").into_bytes()
            }
            (Self::Csv, _) => b"value\n".to_vec(),
            (Self::Npy, _) => npy_header(sampler, rows),
        }
    }

    /// Whether an integer distribution's values are written as exact integers.
    pub fn keeps_integers(self) -> bool {
        self != Self::F64
    }

    pub fn push_reals(self, values: &[f64], width: usize, bytes: &mut Vec<u8>) {
        let separator = match self {
            Self::Text => b' ',
            Self::Csv => b',',
            Self::F64 | Self::Npy => {
                return bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
            }
        };
        for row in values.chunks(width) {
            for (index, &value) in row.iter().enumerate() {
                push_number(value, bytes);
                bytes.push(if index + 1 < width { separator } else { b'\n' });
            }
        }
    }

    pub fn push_integers(self, values: &[i64], bytes: &mut Vec<u8>) {
        if self == Self::Npy {
            return bytes.extend(values.iter().flat_map(|value| value.to_le_bytes()));
        }
        let mut digits = itoa::Buffer::new();
        for &value in values {
            bytes.extend_from_slice(digits.format(value).as_bytes());
            bytes.push(b'\n');
        }
    }
}

/// Version 1.0 of the format, in which the data start at a multiple of 64 bytes.
fn npy_header(sampler: &ModelSampler, rows: u64) -> Vec<u8> {
    const MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
    const TEXT_LENGTH: u16 = 128 - 10;
    let kind = if sampler.is_integer() { "<i8" } else { "<f8" };
    let shape = match sampler.model() {
        Model::Multivariate(_) => format!("({rows}, {})", sampler.width()),
        _ => format!("({rows},)"),
    };
    let text = format!("{{'descr': '{kind}', 'fortran_order': False, 'shape': {shape}, }}");
    let padded = format!("{text:0$}\n", usize::from(TEXT_LENGTH) - 1);
    [MAGIC, &TEXT_LENGTH.to_le_bytes(), padded.as_bytes()].concat()
}
