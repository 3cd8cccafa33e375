//! Reads a column of numbers from a data file, as people really save them.
