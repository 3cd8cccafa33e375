//! Checks on parameters. Each gives the value back, or an error that names the allowed range.

use crate::spec::Number;
use crate::{Error, Result};

/// Passes `value` when `holds`; `allowed` completes the sentence "it must be …".
#[inline]
pub(crate) fn that(holds: bool, name: &str, value: f64, allowed: &str) -> Result<f64> {
    if holds { Ok(value) } else { Err(Error::parameter(name, Number(value), allowed)) }
}

#[inline]
pub(crate) fn finite(name: &str, value: f64) -> Result<f64> {
    that(value.is_finite(), name, value, "finite")
}

#[inline]
pub(crate) fn positive(name: &str, value: f64) -> Result<f64> {
    that(value > 0.0 && value.is_finite(), name, value, "finite and above 0")
}

#[inline]
pub(crate) fn non_negative(name: &str, value: f64) -> Result<f64> {
    that(value >= 0.0 && value.is_finite(), name, value, "finite and at least 0")
}

/// Both ends are allowed.
#[inline]
pub(crate) fn between(name: &str, value: f64, low: f64, high: f64) -> Result<f64> {
    if value >= low && value <= high {
        return Ok(value);
    }
    let allowed = format_args!("from {} to {}", Number(low), Number(high));
    Err(Error::parameter(name, Number(value), allowed))
}

/// Finite `min` and `max` in order; they may be equal.
#[inline]
pub(crate) fn ordered(min: f64, max: f64) -> Result<()> {
    if finite("min", min)? <= finite("max", max)? {
        return Ok(());
    }
    Err(Error::parameter("max", Number(max), format_args!("at least min = {}", Number(min))))
}
