//! What is written reads back as the same LP, or as an equivalent one.

use lpbench_model::{Format, Lp, Model, Sense, WriteOptions, read_model, write_model};
use lpbench_testkit::{disguise, random_lp};

use crate::{INF, columns, lp, read, rows};

fn round_trip(model: &Model, format: Format, options: &WriteOptions) -> (Model, Vec<String>) {
    let mut file = Vec::new();
    let notes = options.write(model, format, &mut file).unwrap();
    (read(file), notes)
}

type Row = (Vec<(usize, f64)>, (f64, f64));

/// The rows that bound anything, with the columns from `own` on turned back into row bounds.
fn binding_rows(lp: &Lp, own: usize) -> Vec<Row> {
    let mut all: Vec<Row> = rows(lp).into_iter().map(|bounds| (Vec::new(), bounds)).collect();
    for (&a, (i, j)) in lp.matrix() {
        let (row, j) = (&mut all[i as usize], j as usize);
        if j < own {
            row.0.push((j, a));
        } else {
            assert_eq!((a, row.1, lp.cost()[j]), (-1.0, (0.0, 0.0), 0.0));
            row.1 = columns(lp)[j];
        }
    }
    all.retain(|(terms, bounds)| {
        *bounds != (-INF, INF) && !(terms.is_empty() && *bounds == (0.0, INF))
    });
    all
}

#[test]
fn random_lps_survive_both_formats() {
    let mut options = WriteOptions::default();
    options.constant_as_column = false;
    for (seed, format) in (0..500).flat_map(|seed| [(seed, Format::Mps), (seed, Format::Lp)]) {
        let model = Model::new("random", disguise(&random_lp(seed), seed));
        let (copy, notes) = round_trip(&model, format, &options);
        let (old, new, n) = (&model.lp, &copy.lp, model.lp.columns());
        assert_eq!((new.sense(), new.constant()), (old.sense(), old.constant()));
        assert_eq!((&new.cost()[..n], &columns(new)[..n]), (old.cost(), &columns(old)[..]));
        assert_eq!((&copy.name, &copy.column_names[..n]), (&model.name, &model.column_names[..]));
        assert!(!notes.is_empty() || (new.rows(), new.columns()) == (old.rows(), n));

        let (old, new) = (binding_rows(old, n), binding_rows(new, n));
        assert_eq!(old.len(), new.len(), "seed {seed}");
        for ((old_terms, old), (new_terms, new)) in old.into_iter().zip(new) {
            // MPS gives a range's far end as a difference.
            let is_near =
                |a: f64, b: f64| a == b || format == Format::Mps && (a / b - 1.0).abs() < 1e-15;
            assert!(
                old_terms == new_terms && is_near(old.0, new.0) && is_near(old.1, new.1),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn constant_and_sense_can_be_made_portable() {
    let model = Model::new("", lp("max 2x + 7|st|x <= 3"));
    let mut options = WriteOptions::default();
    let (copy, _) = round_trip(&model, Format::Lp, &options);
    assert_eq!(copy.lp, lp("max 2x + 7k|st|x <= 3|bounds|k = 1"));
    options.always_minimize = true;
    let (copy, notes) = round_trip(&model, Format::Mps, &options);
    assert_eq!(
        (copy.lp.sense(), copy.lp.cost(), notes.len()),
        (Sense::Minimize, &[-2.0, -7.0][..], 2)
    );
}

#[test]
fn contradictory_bounds_stay_so() {
    for text in
        ["bounds|x <= -3", "bounds|x >= inf", "st|2 <= x <= 1", "st|x <= -inf", "st|x = inf"]
    {
        for format in [Format::Mps, Format::Lp] {
            let model = Model::new("", lp(&format!("min x|{text}")));
            let (copy, _) = round_trip(&model, format, &WriteOptions::default());
            assert!(copy.lp.has_contradictory_bounds(), "{text}");
        }
    }
}

#[test]
fn any_names_can_be_written() {
    let long = "ü".repeat(300);
    let names = [
        "a b", "a_b", "a_b", "", "$x", "1", "end", "inf", "x\n-y:", "'MARKER'", "(", "obj", &long,
        &long,
    ];
    let sum: Vec<_> = (0..names.len()).map(|j| format!("{} x{j}", j + 1)).collect();
    let constraints = format!("|{} >= 1", sum.join(" + ")).repeat(names.len());
    let mut model =
        Model::new("two\nlines", lp(&format!("min {}|st{constraints}", sum.join(" - "))));
    model.column_names = names.map(str::to_owned).into();
    model.row_names = model.column_names.clone();
    for format in [Format::Mps, Format::Lp] {
        let (copy, notes) = round_trip(&model, format, &WriteOptions::default());
        assert_eq!((&copy.lp, copy.column_names[1].as_str(), notes.len()), (&model.lp, "a_b", 1));
    }
    model.row_names.pop();
    assert!(WriteOptions::default().write(&model, Format::Mps, Vec::new()).is_err());
}

#[test]
fn the_files_name_chooses_format_and_compression() {
    let folder = tempfile::tempdir().unwrap();
    let model = Model::new("plan", lp("min x|st|x >= 1"));
    for (name, start) in
        [("a.mps", &b"NAME"[..]), ("a.LP", b"\\"), ("a.mps.gz", b"\x1F"), ("a.lp.bz2", b"BZh")]
    {
        let path = folder.path().join(name);
        write_model(&model, &path).unwrap();
        assert!(std::fs::read(&path).unwrap().starts_with(start));
        assert_eq!(read_model(&path).unwrap(), model);
    }
    assert!(write_model(&model, folder.path().join("a.txt")).is_err());
    assert_eq!(folder.path().read_dir().unwrap().count(), 4);
}
