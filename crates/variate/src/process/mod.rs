//! Arrival processes.

mod arrivals;

crate::distribution::catalogue! {
    arrivals::Arrivals,
}
