//! The tests that simulation courses teach, on U(0,1) values.
