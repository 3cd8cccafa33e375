//! Families of separate values.

crate::distribution::catalogue! {}
