//! Continuous families.

mod uniform;

crate::distribution::catalogue! {
    uniform::Uniform,
}
