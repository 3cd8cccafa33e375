//! Distributions of vectors.

crate::distribution::catalogue! {}
