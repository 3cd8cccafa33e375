//! Arrival processes.

crate::distribution::catalogue! {}
