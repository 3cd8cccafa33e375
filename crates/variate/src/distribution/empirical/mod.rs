//! Distributions made from measured data.

crate::distribution::catalogue! {}
