//! Decimal marks and thousands separators.

use variate_data::{Decimal, Options};

use crate::{all_give, all_refused, column, options, read};

#[test]
fn separators_are_told_from_the_whole_column() {
    let files = [
        "x\n1,234\n-735.5\n1,234,567.25\n",
        "x\n1.234\n-735,5\n1.234.567,25\n",
        "x\n1 234\n-735,5\n1 234 567,25\n",
        "x\n1\u{a0}234\n−735,5\n1\u{202f}234\u{202f}567,25\n",
        "x\n1'234\n-735.5\n1’234’567.25\n",
        "x\n1,234\n-735.5\n12,34,567.25\n",
        "x\n1.234E3\n-7.355D+02\n+1234567.25\n",
        "x\n1,234e3\n-7,355E+02\n1234567,25\n",
        "x\n１２３４\n－７３５．５\n1234567.25\n",
        "k,x\na,\"1,234\"\nb,-735.5\nc,\"1,234,567.25\"\n",
    ];
    all_give(&files, &Options::default(), &[1234.0, -735.5, 1_234_567.25]);
}

#[test]
fn three_digits_after_a_mark_are_read_by_evidence_or_custom() {
    let fractions = [
        "x\n1.234\n2.5\n",
        "x\n1,234\n2,5\n",
        "x\n1.234\n2.500\n",
        "k;x\na;1,234\nb;2,500\n",
        "y\tx\n0,5\t1,234\n1\t2,500\n",
    ];
    all_give(&fractions, &column("x"), &[1.234, 2.5]);
    for file in ["x\n735\n1,459\n", "k,x\na,735\nb,\"1,459\"\n", "k;x\na;735\nb;1.459\n"] {
        let column = read(file, &Options::default());
        assert_eq!(column.values, [735.0, 1459.0]);
        assert!(column.notes[0].contains("on line 3 for a thousands separator"));
    }
}

#[test]
fn doubt_that_remains_is_refused() {
    let cases = [
        ("x\n1,234\n2,500\n", "line 2: `1,234` is ambiguous"),
        ("x\n735\n1.459\n", "line 3: `1.459` is ambiguous"),
        ("k;x\na;1.234\nb;2.500\n", "line 2: `1.234` is ambiguous"),
        ("x\n1.5\n2,5\n", "line 3: `2,5` goes with a decimal comma, but `1.5` on line 2"),
        ("x\n1.234\n2.345\n3,5\n", "line 4: `3,5` goes with a decimal comma"),
        ("x\n1\n2\n1.2.3\n", "line 4"),
        ("x\n1\n2\n12,34.5\n", "line 4"),
        ("x\n1\n2\n(4.5)\n", "minus sign in front"),
        ("x\n1\n2\n12%\n", "take out the unit"),
    ];
    all_refused(&cases, &Options::default());
    let point = options(|options| options.decimal = Some(Decimal::Point));
    let comma = options(|options| options.decimal = Some(Decimal::Comma));
    all_give(&["x\n1,234\n2,500\n"], &point, &[1234.0, 2500.0]);
    all_give(&["x\n1,234\n2,500\n"], &comma, &[1.234, 2.5]);
    all_refused(&[("x\n1.5\n", "line 2: `1.5` is not a number with a decimal comma")], &comma);
}

#[test]
fn evidence_counts_however_late_it_comes() {
    let file = format!("x\n{}1.234,5\n", "1.001\n".repeat(100_000));
    assert_eq!(read(file, &Options::default()).values[0], 1001.0);
}
