//! Fitting distributions to data.
