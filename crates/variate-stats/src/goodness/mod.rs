//! Goodness of fit of data to a distribution.
