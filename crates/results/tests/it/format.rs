use std::fs;

use lpbench_model::Status;
use lpbench_results::{BookTime, Results};
use serde_json::Value;
use tempfile::TempDir;

use crate::{assert_has, sample};

const SAMPLE: &str = include_str!("format-1.json");

fn load(json: &str) -> Result<Results, String> {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("mine.json");
    fs::write(&path, json).unwrap();
    Results::load(&path).map_err(|error| error.to_string())
}

#[test]
fn format_1_is_understood() {
    let results = sample();
    assert_eq!(results.settings.seed, u64::MAX);
    assert_eq!(
        results.instances[0].book.as_ref().unwrap().ipm,
        BookTime::Failure("numerical".into())
    );
    assert_eq!(results.runs[0].phases["iterate"].work, 4000);
    assert_eq!(results.runs[0].instructions, Some(91000));
    assert_eq!(results.runs[3].status, Status::TimeLimit);

    // A renamed field would still load, as an unknown one.
    let extras = [
        (&results.extra, "comment"),
        (&results.environment.extra, "governor"),
        (&results.settings.extra, "shard"),
        (&results.instances[0].extra, "family"),
        (&results.runs[0].extra, "joules"),
    ];
    for (extra, only) in extras {
        assert_eq!(Vec::from_iter(extra.keys()), [only]);
    }
    assert!(results.instances[2].extra.is_empty() && results.runs[1].extra.is_empty());
}

#[test]
fn saving_keeps_every_field_and_leaves_one_file() {
    let folder = TempDir::new().unwrap();
    let path = folder.path().join("results.json");
    fs::write(&path, "old").unwrap();
    sample().save(&path).unwrap();
    let saved: Value = serde_json::from_slice(&fs::read(&path).unwrap()).unwrap();
    assert_eq!(saved, serde_json::from_str::<Value>(SAMPLE).unwrap());
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_failed_save_names_the_file_and_leaves_nothing_behind() {
    let folder = TempDir::new().unwrap();
    let taken = folder.path().join("results.json");
    fs::create_dir(&taken).unwrap();
    assert_has(&sample().save(&taken).unwrap_err().to_string(), "results.json");
    assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn errors_that_are_not_finite_are_saved_as_null() {
    let mut results = sample();
    (results.runs[1].gap, results.runs[1].objective) = (Some(f64::INFINITY), Some(f64::NAN));
    let loaded = load(&serde_json::to_string(&results).unwrap()).unwrap();
    assert_eq!((loaded.runs[1].gap, loaded.runs[1].objective), (None, None));
}

#[test]
fn a_byte_order_mark_is_no_obstacle() {
    assert_eq!(load(&format!("\u{feff}{SAMPLE}")).unwrap(), sample());
}

#[test]
fn bad_files_are_refused_with_their_name_and_the_cause() {
    for (json, cause) in [
        (
            r#"{"runs": "something new", "format": 2}"#,
            "has format 2, and this lpbench reads formats up to 1",
        ),
        (r#"{"runs": []}"#, "missing field `format`"),
        ("", "line 1"),
        ("7", "an object with a format number"),
        (&SAMPLE[..300], "EOF"),
        (&SAMPLE.replace("\"time_limit\", \"v", "\"asleep\", \"v"), "unknown variant `asleep`"),
        (&SAMPLE.replace("\"seconds\": 60.0", "\"seconds\": -1"), "negative time"),
        (
            &SAMPLE.replace("\"name\": \"clash\"", "\"name\": \"diet\""),
            "two instances are named \"diet\"",
        ),
    ] {
        let error = load(json).unwrap_err();
        assert_has(&error, "mine.json");
        assert_has(&error, cause);
    }
    assert_has(&Results::load("absent.json").unwrap_err().to_string(), "cannot read absent.json");
}
