//! The regularised incomplete gamma functions and their inverses.

use super::asymptotic::{self, Series};
use super::{LN_SQRT_TAU, Local, Tails, deviance, fraction, ln_gamma_ratio, solve, stirling_error};
use crate::math::{exp, ln};

/// P(a, x), the probability that a gamma variable of shape a > 0 and scale 1 is at most x.
///
/// It is 0 for a negative x.
pub fn gamma_p(a: f64, x: f64) -> f64 {
    IncompleteGamma::new(a).tails(x).lower
}

/// Q(a, x) = 1 − P(a, x), precise until it underflows.
pub fn gamma_q(a: f64, x: f64) -> f64 {
    IncompleteGamma::new(a).tails(x).upper
}

/// The x with P(a, x) = p.
pub fn gamma_p_inverse(a: f64, p: f64) -> f64 {
    IncompleteGamma::new(a).inverse(Tails::from_lower(p))
}

/// The x with Q(a, x) = q.
pub fn gamma_q_inverse(a: f64, q: f64) -> f64 {
    IncompleteGamma::new(a).inverse(Tails::from_upper(q))
}

/// The functions for one shape, with the work that depends on it alone done once.
pub(crate) struct IncompleteGamma {
    a: f64,
    stirling_error: f64,
    /// The logarithm of xᵃe⁻ˣ/Γ(a) at x = a.
    ln_peak: f64,
    /// ln Γ(a + 1).
    ln_factorial: f64,
}

impl IncompleteGamma {
    pub(crate) fn new(a: f64) -> Self {
        let a = if a > 0.0 && a.is_finite() { a } else { f64::NAN };
        let (stirling_error, ln_a) = (stirling_error(a), ln(a));
        let ln_peak = 0.5 * ln_a - LN_SQRT_TAU - stirling_error;
        let ln_factorial =
            if a < 1.0 { ln_gamma_ratio(1.0, a) } else { a * (ln_a - 1.0) + ln_a - ln_peak };
        Self { a, stirling_error, ln_peak, ln_factorial }
    }

    /// The logarithm of x times the density.
    pub(crate) fn ln_kernel(&self, x: f64) -> f64 {
        self.ln_peak - deviance(self.a, x)
    }

    /// ln Γ(a + 1): as x nears 0, ln P(a, x) tends to a ln x less this.
    pub(crate) fn ln_factorial(&self) -> f64 {
        self.ln_factorial
    }

    pub(crate) fn tails(&self, x: f64) -> Tails {
        match x {
            _ if x.is_nan() || self.a.is_nan() => Tails::NAN,
            ..=0.0 => Tails::from_lower(0.0),
            f64::INFINITY => Tails::from_upper(0.0),
            _ => self.local(x).tails,
        }
    }

    fn local(&self, x: f64) -> Local {
        let a = self.a;
        let deviance = deviance(a, x);
        let density = exp(self.ln_peak - deviance);
        let tails = if asymptotic::applies(a, deviance) {
            Series::GAMMA.tails(a, deviance, x > a, exp(-self.stirling_error))
        } else if a < 1.0 && x < 2.0 {
            self.small_shape_tails(x)
        } else if density == 0.0 {
            Tails::from_lower(f64::from(x > a))
        } else if a >= 1.0 && x < a + 2.0 {
            Tails::from_lower(density / a * rising_series(a, x))
        } else {
            // Legendre's continued fraction.
            let first = (x - a) + 1.0;
            Tails::from_upper(
                density * fraction::reciprocal(first, |n| (n * (a - n), first + 2.0 * n)),
            )
        };
        Local { tails, density, slope: a - x, curvature: -x }
    }

    /// The Taylor series, arranged so that Q keeps its precision as a nears 0 (Gautschi 1979).
    fn small_shape_tails(&self, x: f64) -> Tails {
        let (mut power, mut sum, mut n) = (1.0_f64, 0.0, 0.0);
        while power.abs() > 1e-17 {
            n += 1.0;
            power *= -x / n;
            sum += power / (self.a + n);
        }
        Tails::from_ln_lower(self.a * ln(x) - self.ln_factorial, self.a * sum)
    }

    pub(crate) fn inverse(&self, target: Tails) -> f64 {
        if !target.are_probabilities() || self.a.is_nan() {
            return f64::NAN;
        }
        if target.upper == 0.0 {
            return f64::INFINITY;
        }
        let a = self.a;
        let small = exp((target.ln_lower() + self.ln_factorial) / a);
        if small < 1e-17 {
            return small;
        }
        let start = if small < 0.2 * (a + 1.0) || (a < 0.3 && small < 0.5) {
            small / (1.0 - small / (a + 1.0))
        } else if a < 0.3 {
            let far = (ln(a / target.upper) - self.ln_factorial).max(0.5);
            (far - (1.0 - a) * ln(far + 0.5)).max(0.6)
        } else {
            // Wilson and Hilferty (1931).
            let root = 1.0 - 1.0 / (9.0 * a) + target.normal_score() / (3.0 * a.sqrt());
            (a * (root * root * root)).max(small.min(0.5 * a))
        };
        solve(target, start, |x| self.local(x))
    }
}

/// The sum over n ≥ 0 of xⁿ/((a + 1)…(a + n)).
fn rising_series(a: f64, x: f64) -> f64 {
    let (mut term, mut sum, mut factor) = (1.0, 1.0, a);
    while term > 3e-17 * sum {
        factor += 1.0;
        term *= x / factor;
        sum += term;
    }
    sum
}
