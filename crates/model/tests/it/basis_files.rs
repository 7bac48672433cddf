//! The MPS basis format. The tests of the binary exchange such files with CLP itself.

use lpbench_model::BasisStatus::{Basic, Lower, Upper, Zero};
use lpbench_model::{Basis, Model, ReadError, ReadOptions, read_basis, write_basis};

use crate::read;

/// It has a row of each kind, and a column of each kind.
fn model() -> Model {
    read(
        "min\n x + y + z + boxed + capped + free_one\nst\n le: x <= 4\n ge: y >= 2\n \
         ranged: 1 <= z <= 5\n slack: boxed + capped + free_one <= 100\n\
         bounds\n boxed <= 3\n -inf <= capped <= 2\n free_one free\nend",
    )
}

fn optimal() -> Basis {
    Basis {
        columns: vec![Basic, Basic, Basic, Upper, Upper, Zero],
        rows: vec![Upper, Lower, Upper, Basic],
    }
}

/// `|` stands for the end of a line.
fn parse(text: &str, model: &Model) -> Result<Basis, ReadError> {
    ReadOptions::default().read_basis(text.replace('|', "\n").as_bytes(), "test.bas", model)
}

fn written(model: &Model, basis: &Basis, x: &[f64]) -> String {
    let mut file = Vec::new();
    write_basis(model, basis, x, &mut file).unwrap();
    String::from_utf8(file).unwrap()
}

#[test]
fn each_writers_style_gives_the_same_basis() {
    for text in [
        "NAME T| XU x le| XL y ge| XU z ranged| UL boxed| UL capped|ENDATA",
        // A tight row with one bound may be XL, and a column with one bound may go unnamed.
        "* note||NAME a b| XL x le| XL y ge| XU z ranged| UL boxed| LL free_one|ENDATA|more",
        "NAME T VALUES| XU x le 4.| XL y ge 2.| XU z ranged 5.| UL boxed _dummy_ 3.| \
         BS free_one _dummy_ 0.0|ENDATA",
        "NAME T FREEIEEE| XU x le g04000000000| XL y ge M+3000000000| XU z ranged k04000000000| \
         UL boxed _dummy_ 804000000000|ENDATA",
        "xu\tx\tranged\r|xl y ge\r|XU z le\r|LL boxed\r|UL boxed slack 3\r|endata\r|",
    ] {
        assert_eq!(parse(text, &model()), Ok(optimal()), "{text}");
    }
    let text = written(&model(), &optimal(), &[4.0, 2.0, 5.0, 3.0, 2.0, 0.0]);
    assert!(text.contains(" VALUES\n XU x         le        4\n"), "{text}");
    let utf16: Vec<u8> =
        format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(ReadOptions::default().read_basis(&utf16[..], "wide", &model()), Ok(optimal()));
}

#[test]
fn a_wrong_count_is_read_but_not_written() {
    for (text, count) in [("BS x|ENDATA", 5), ("XU x le|XL x ge|ENDATA", 3), ("ENDATA", 4)] {
        let basis = parse(text, &model()).unwrap();
        assert_eq!(basis.basic_count(), count, "{text}");
        assert_eq!(write_basis(&model(), &basis, &[], Vec::new()).is_ok(), count == 4, "{text}");
    }
    assert!(write_basis(&model(), &Basis::default(), &[], Vec::new()).is_err());
    assert!(write_basis(&model(), &optimal(), &[1.0], Vec::new()).is_err());
}

#[test]
fn a_fault_is_told_with_its_line() {
    for (text, message) in [
        ("NAME| XU x le| UL boxd|ENDATA", "line 3: unknown column `boxd`; did you mean `boxed`?"),
        ("NAME| XU x y|ENDATA", "line 2: unknown row `y`"),
        ("NAME|| XU x|ENDATA", "line 3: the row's name is missing"),
        ("NAME| UL|ENDATA", "line 2: the column's name is missing"),
        ("NAME| ZZ x le|ENDATA", "line 2: expected XU, XL, UL, LL, BS or ENDATA, not `ZZ`"),
        ("NAME| XU x le four|ENDATA", "line 2: `four` is not a number"),
        ("NAME| XU x le 4 5|ENDATA", "line 2: the line has too many fields, from `5` on"),
        ("NAME| XU x le", "line 2: there is no ENDATA"),
        (
            "NAME|ROWS| N cost",
            "line 2: expected XU, XL, UL, LL, BS or ENDATA, not `ROWS`; this is a model",
        ),
        ("|* nothing|", "the file holds no basis"),
    ] {
        let error = parse(text, &model()).unwrap_err().to_string();
        assert!(error.starts_with(&format!("test.bas: {message}")), "{text}: {error}");
    }
    assert_eq!(read_basis("absent.bas", &model()).unwrap_err().file, "absent.bas");
}

#[test]
fn names_with_spaces_lose_them_unless_two_would_be_alike() {
    let mut model = model();
    (model.column_names[0], model.row_names[0]) = ("x 1".into(), "l e".into());
    let fixed = " XU x 1       l e| XL y         ge| XU z ranged| UL boxed|ENDATA";
    assert_eq!(parse(fixed, &model), Ok(optimal()));
    assert!(parse(&fixed.replace("l e", "l f"), &model).unwrap_err().cause.contains("`l f`"));

    for (other, line) in [("y", " XU x1        le  "), ("x1", " XU x 1       le  ")] {
        model.column_names[1] = other.into();
        let text = written(&model, &optimal(), &[0.1 + 0.2; 6]);
        assert!(text.contains(line), "{text}");
        assert_eq!(parse(&text, &model), Ok(optimal()), "{text}");
    }
}

#[test]
fn a_damaged_file_gives_an_error_or_a_basis_of_the_right_size() {
    let mut model = model();
    model.column_names[0] = "é 1".into();
    let whole: Vec<char> = written(&model, &optimal(), &[1.5; 6]).chars().collect();
    let mut random = fastrand::Rng::with_seed(1);
    let damaged = |_| {
        let mut text = whole.clone();
        let start = random.usize(..text.len());
        let end = text.len().min(start + random.usize(..6));
        text.splice(start..end, random.choice(&whole).copied());
        parse(&String::from_iter(text), &model).ok()
    };
    let read: Vec<Basis> = (0..2000).filter_map(damaged).collect();
    assert!(read.iter().all(|basis| (basis.columns.len(), basis.rows.len()) == (6, 4)));
    assert!((100..1900).contains(&read.len()), "{}", read.len());
}
