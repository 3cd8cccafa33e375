//! Distributions made from other distributions, or from a density.

crate::distribution::catalogue! {}
