//! Special functions, precise in both tails and prompt for parameters of any size.
//!
//! An argument outside a function's domain, or a NaN, gives NaN.
//!
//! ```
//! use variate::math::special::{gamma_q, normal_quantile};
//!
//! // The p-value of χ² = 300 on 10 degrees of freedom.
//! assert!((gamma_q(5.0, 150.0) / 1.554674754380318e-58 - 1.0).abs() < 1e-12);
//! assert!((normal_quantile(0.975) - 1.959963984540054).abs() < 1e-15);
//! ```

mod asymptotic;
mod fraction;
mod gamma;
mod incomplete_beta;
mod incomplete_gamma;
mod normal;
mod tails;

pub use gamma::{deviance, digamma, ln_beta, ln_gamma, stirling_error, trigamma};
pub use incomplete_beta::{beta_p, beta_p_inverse, beta_q, beta_q_inverse};
pub use incomplete_gamma::{gamma_p, gamma_p_inverse, gamma_q, gamma_q_inverse};
pub use normal::{normal_cdf, normal_density, normal_log_sf, normal_quantile, normal_sf};

pub(crate) use gamma::{LN_SQRT_TAU, ln_gamma_ratio, ln_quotient};
pub(crate) use incomplete_beta::IncompleteBeta;
pub(crate) use incomplete_gamma::IncompleteGamma;
pub(crate) use normal::{
    NORMAL_CENTRE, central_normal_quantile, mills_ratio, shoulder_normal_quantile,
};
pub(crate) use tails::{Local, Tails, solve};
