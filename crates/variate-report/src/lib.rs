//! Plots and HTML reports, made from plain results.
