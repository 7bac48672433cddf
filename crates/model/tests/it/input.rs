//! Compression, encodings, telling formats apart, and limits.

use std::io::{Read, Write};

use lpbench_model::{ReadErrorKind, ReadOptions, read_model};
use lpbench_testkit::cases;

use crate::{assert_refused, read, try_read};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(bytes).and_then(|()| packer.finish()).unwrap()
}

fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packer.write_all(bytes).and_then(|()| packer.finish()).unwrap()
}

#[test]
fn every_way_of_saving_gives_the_same_model_or_error() {
    for case in cases().iter().filter(|case| !case.name.ends_with(".gz")) {
        let comment = if case.name.ends_with(".lp") { "\\ Größe\n" } else { "* Größe\n" };
        let text =
            comment.to_owned() + &std::fs::read_to_string(&case.path).unwrap().replace('\r', "");
        let marked = format!("\u{FEFF}{text}");
        let (head, tail) = text.as_bytes().split_at(40);
        let variants: [Vec<u8>; 15] = [
            text.replace('\n', "\r\n").into(),
            text.replace('\n', "\r").into(),
            text.replace('\n', " \t\r\r\n").into(),
            text.replace(' ', "\u{A0}").into(),
            text.trim_end().into(),
            format!("{text}\u{1A}").into(),
            marked.clone().into(),
            text.chars().map(|latin| latin as u8).collect(),
            marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            marked.chars().flat_map(|wide| u32::from(wide).to_le_bytes()).collect(),
            [gzip(head), gzip(tail)].concat(),
            [bzip2(head), bzip2(tail)].concat(),
            gzip(&bzip2(marked.as_bytes())),
        ];
        for (number, variant) in variants.iter().enumerate() {
            assert_eq!(try_read(variant), try_read(&text), "{}, variant {number}", case.name);
        }
    }
}

#[test]
fn legacy_names_stay_distinct() {
    assert_eq!(read(b"min\n \xE4 + \xF6 + \x80\nend").column_names, ["ä", "ö", "€"]);
}

#[test]
fn damaged_archives_are_refused() {
    for packed in [gzip(b"min x\nend\n"), bzip2(b"min x\nend\n")] {
        let error = try_read(&packed[..packed.len() - 3]).unwrap_err();
        assert!(error.kind == ReadErrorKind::Io && error.cause.contains("cut short"), "{error}");
    }
}

#[test]
fn other_files_are_not_models() {
    let others: [&[u8]; 10] = [
        b"a\0b\x01\x01\xD8\x01\xD8",
        b"",
        b"# Models\n\n* one\n",
        b"name,rows\nafiro,27\n",
        b"Name of the study: transport\n",
        b"Maximum effort went into these.\n",
        b"Use it so:\n```\nMinimize\n x\nEnd\n```\n",
        b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR",
        b"PK\x03\x04",
        &gzip(b"{\"rows\": 3}"),
    ];
    for other in others {
        assert_eq!(try_read(other).unwrap_err().kind, ReadErrorKind::NotAModel, "{other:?}");
    }
    assert_refused("My plan|NAME|ROWS| N z|COLUMNS|ENDATA", ReadErrorKind::Malformed, 1, "My plan");
    assert_refused("Minimze| x|Subject To| x >= 1|End", ReadErrorKind::Malformed, 1, "Minimze");
}

#[test]
fn content_decides_the_format_but_a_models_name_forbids_skipping() {
    let folder = tempfile::tempdir().unwrap();
    let outcome = |name: &str, bytes: &[u8]| {
        std::fs::write(folder.path().join(name), bytes).unwrap();
        read_model(folder.path().join(name)).map(|model| model.lp.columns()).map_err(|e| e.kind)
    };
    assert_eq!(outcome("a.mps", &bzip2(b"min x\nend")), Ok(1));
    assert_eq!(outcome("a.txt", b""), Err(ReadErrorKind::NotAModel));
    assert_eq!(outcome("a.MPS.gz", b""), Err(ReadErrorKind::Malformed));
    assert_eq!(read_model(folder.path().join("absent")).unwrap_err().kind, ReadErrorKind::Io);
}

#[test]
fn limits_are_exact_and_stop_endless_input() {
    let text = b"min\r\n x + y\r\nend\r\n";
    let outcome = |max_size, max_line_length, input: &mut dyn Read| {
        let mut options = ReadOptions::default();
        (options.max_size, options.max_line_length) = (max_size, max_line_length);
        options.read(input, "test").err().map(|error| (error.kind, error.line))
    };
    let too_large = |line| Some((ReadErrorKind::TooLarge, line));
    assert_eq!(outcome(18, 6, &mut &text[..]), None);
    assert_eq!(outcome(17, 6, &mut &text[..]), too_large(None));
    assert_eq!(outcome(18, 5, &mut &text[..]), too_large(Some(2)));
    assert_eq!(outcome(1 << 20, 80, &mut std::io::repeat(b'\n')), too_large(None));
    assert_eq!(outcome(u64::MAX, 1 << 20, &mut std::io::repeat(b'x')), too_large(Some(1)));
    assert_eq!(outcome(1 << 16, 80, &mut &gzip(&[b'\n'; 1 << 20])[..]), too_large(None));
}
