//! Encodings, line ends and limits.

use std::cell::RefCell;

use encoding_rs::{GBK, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use variate::spec::DataSource;
use variate_data::{Files, Options, read_column};

use crate::{all_refused, column, options, read};

#[test]
fn every_encoding_gives_the_same_column() {
    let text = "Ort\tGröße\r\nZürich\t1,5\r\nKöln\t2\r\n";
    let utf16 = |mark: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        mark.encode_utf16().chain(text.encode_utf16()).flat_map(bytes).collect()
    };
    for file in [
        format!("\u{feff}{text}").into_bytes(),
        text.replace('ö', "o\u{308}").into_bytes(),
        utf16("\u{feff}", u16::to_le_bytes),
        utf16("\u{feff}", u16::to_be_bytes),
        utf16("", u16::to_le_bytes),
        utf16("", u16::to_be_bytes),
        WINDOWS_1252.encode(text).0.into_owned(),
    ] {
        assert_eq!(read(file, &column("GRÖSSE")).values, [1.5, 2.0]);
    }
    for (encoding, name) in [(WINDOWS_1251, "Время"), (SHIFT_JIS, "表"), (GBK, "时间")] {
        let text = format!("n,{name}\n1,1.5\n1,2\n");
        let file = encoding.encode(&text).0;
        assert_eq!(read(&file, &column(name)).name.as_deref(), Some(name));
        let told = options(|options| {
            (options.encoding, options.column) = (Some(encoding.name().into()), Some("2".into()))
        });
        assert_eq!(read(&file, &told).name.as_deref(), Some(name));
    }
}

#[test]
fn lines_are_counted_alike_with_any_line_end() {
    // Long enough, with each padding, that some line end straddles two chunks.
    for end in ["\n", "\r\n", "\r", "\r\r\n"] {
        for padding in 0..4 {
            let file = format!(
                "x{}{end}{}oops{end}",
                " ".repeat(padding),
                format!("1{end}").repeat(140_000)
            );
            all_refused(&[(file, "line 140002,")], &Options::default());
        }
    }
    all_refused(&[("x\r1\r\r\r2\roops\r", "line 6,")], &Options::default());
}

#[test]
fn other_formats_are_named() {
    let doubles: Vec<u8> = (1..500).flat_map(|x| f64::from(x).sqrt().to_le_bytes()).collect();
    let cases: [(&[u8], &str); 4] = [
        (b"\x1f\x8b\x08", "gzip"),
        (b"\xd0\xcf\x11\xe0\xa1", "xls"),
        (&[0; 100], "binary"),
        (&doubles, "binary"),
    ];
    all_refused(&cases, &Options::default());
}

#[test]
fn a_file_past_the_limit_is_refused_by_its_size() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len((2 << 30) + 1).unwrap();
    let error = read_column(file.path(), &Options::default()).unwrap_err();
    assert!(error.to_string().contains("limit of 2 GiB"), "{error}");
    all_refused(&[("7".repeat(34 << 20), "line 1 is longer than the limit")], &Options::default());
}

#[test]
fn control_codes_stay_out_of_messages() {
    let error = read_column(&b"x\n1\n2\n\x1b[2Jboo\n"[..], &Options::default()).unwrap_err();
    assert!(!error.to_string().contains('\x1b'));
}

#[test]
fn specs_get_columns_texts_and_notes() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, "\u{feff}a,b\r\n1,2\r\n3,NA\r\n").unwrap();
    let path = file.path().to_str().unwrap();
    let notes = RefCell::new(Vec::new());
    let files = Files::new(|note: &str| notes.borrow_mut().push(note.to_owned()));
    assert_eq!(files.column(path, Some("B")).unwrap(), [2.0]);
    assert_eq!(*notes.borrow(), [format!("{path}: skipped 1 missing value, on line 3")]);
    assert_eq!(files.text(path).unwrap(), "a,b\n1,2\n3,NA\n");
    assert_eq!(files.text("no/such.txt").unwrap_err().to_string(), "no/such.txt: no such file");
}
