//! Users' files as they come: any name, any encoding, too large, or hostile.

use std::os::unix::fs::symlink;

use crate::models::MAXIMUM;
use crate::sandbox::{Output, Sandbox, assert_near, list};

const RUN: &str = "run --solvers simplex --repeats 1";

fn instance_names(sandbox: &Sandbox) -> Vec<String> {
    let results = sandbox.results();
    list(&results["instances"]).iter().map(|i| i["name"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn standard_input_is_read_in_any_encoding() {
    let sandbox = Sandbox::new();
    let windows = format!("\u{FEFF}{}", MAXIMUM.replace('\n', " \r\n"));
    sandbox.write("in", windows.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    assert_near(&sandbox.lpbench_from("in", "solve - --json").exits(0).json()["objective"], 21.0);
    sandbox.lpbench_from("in", &format!("{RUN} -")).exits(0);
    assert_eq!(instance_names(&sandbox), ["stdin"]);

    sandbox.write("in", MAXIMUM.replace("b 9", "b 9,5"));
    sandbox.lpbench_from("in", "solve -").exits(2).says("standard input: line 16").says("comma");
    sandbox.lpbench_from("in", "check - -").exits(2).says("only one file");
}

#[test]
fn every_verb_that_reads_has_the_limits() {
    let sandbox = Sandbox::new();
    sandbox.write("plain.mps", MAXIMUM);
    sandbox.lpbench("convert plain.mps model.mps.gz").exits(0);
    for verb in [
        "solve model.mps.gz",
        "run model.mps.gz",
        "check model.mps.gz x",
        "convert model.mps.gz x.lp",
    ] {
        sandbox.lpbench(&format!("{verb} --max-size 250")).exits(2).says("--max-size raises it");
        sandbox
            .lpbench(&format!("{verb} --max-line-length 9"))
            .exits(2)
            .says("--max-line-length raises it");
    }
    sandbox.lpbench("solve model.mps.gz --max-size 1K --max-line-length 80").exits(0);
}

#[test]
fn a_folder_is_sifted_by_content() {
    let sandbox = Sandbox::new();
    sandbox.write("mine/bare", MAXIMUM);
    sandbox.lpbench("convert mine/bare packed.lp.bz2").exits(0);
    std::fs::rename(sandbox.path("packed.lp.bz2"), sandbox.path("mine/export.dat")).unwrap();
    sandbox.write("mine/empty.lp", "");
    sandbox.write("mine/notes.md", "Name the rows well.\n");
    sandbox.write("mine/large.csv", "a,b\n".repeat(1000));
    sandbox.write("mine/plot.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR");
    sandbox.write("mine/other.tar.xz", b"\xFD7zXZ\0");
    sandbox.write("mine/plan.mps.xz", b"\xFD7zXZ\0");
    symlink(".", sandbox.path("mine/loop")).unwrap();
    symlink("nowhere", sandbox.path("mine/gone.mps")).unwrap();
    sandbox.other("mkfifo", "mine/pipe.mps");

    let mut output = sandbox.lpbench(&format!("{RUN} mine --max-size 1K")).exits(0);
    for name in ["notes.md", "large.csv", "plot.png", "other.tar.xz", "loop"] {
        output = output.says(&format!("note: skipped mine/{name}"));
    }
    assert_eq!(instance_names(&sandbox), ["bare", "empty", "export.dat", "gone", "plan.mps.xz"]);
    assert_eq!(list(&sandbox.results()["runs"]).len(), 2);
    assert!(sandbox.read("reports/latest/index.html").contains("xz is not read"));
}

#[test]
fn a_relaxation_is_told_wherever_the_answer_goes() {
    let sandbox = Sandbox::new();
    sandbox.write("mip.lp", "Maximize\n x\nSubject To\n 2 x <= 3\nGeneral\n x\nEnd\n");
    let warning = "mip.lp: line 6: integrality is dropped";
    sandbox.lpbench("solve mip.lp --json").exits(0).says(warning).prints(warning);
    sandbox.write("answer", "x 1.5");
    sandbox
        .lpbench("check mip.lp answer --complete")
        .exits(0)
        .says(warning)
        .prints("as it was read");
    sandbox.lpbench("convert mip.lp out.mps").exits(0).says(warning);
    sandbox.lpbench(&format!("{RUN} mip.lp")).exits(0).says(warning);
    for file in ["results.json", "index.html"] {
        assert!(sandbox.read(&format!("reports/latest/{file}")).contains(warning), "{file}");
    }
}

#[test]
fn names_of_rows_and_columns_stay_text() {
    let sandbox = Sandbox::new();
    let model = MAXIMUM.replace(" x ", " =cmd|\"a,b\" ").replace(" y ", " '#\u{1B}[2J ");
    sandbox.write(
        "model.mps",
        model.replace(" b", " @row").replace(" c ", " status ").replace(" c\n", " status\n"),
    );
    for name in ["answer.csv", "answer.txt", "answer.json"] {
        let output = sandbox.lpbench(&format!("solve model.mps --solution {name}")).exits(0);
        assert!(!output.stdout.contains('\u{1B}'));
        sandbox.lpbench(&format!("check model.mps {name}")).exits(0).prints("x is optimal");
    }
    let table = sandbox.read("answer.csv");
    assert!(table.contains("column,\"'=cmd|") && table.contains("row,'@row,"), "{table}");
}

#[test]
fn names_of_files_stay_text_and_steer_no_path() {
    let sandbox = Sandbox::new();
    for name in ["<script>alert(1)", "=1+1", "a|b\\input{c}", "\u{1B}[2J\nforged", "..\\up"] {
        sandbox.write(&format!("mine/{name}.mps"), MAXIMUM);
    }
    sandbox.write("mine/<img src=x>.lp", "");
    sandbox.write("mine/suite.toml", "instances = [{ name = '../../up', file = '=1+1.mps' }]");
    let mut command =
        sandbox.command("run mine --suite mine/suite.toml --repeats 1 --out deep/out");
    let output = Output::of(&mut command).exits(0);
    assert!(!(output.stdout + &output.stderr).contains('\u{1B}'));

    let file = |name| sandbox.read(&format!("deep/out/{name}"));
    for name in ["index.html", "report.md", "table.md"] {
        let text = file(name).replace("\\<", "");
        assert!(!text.contains("<script>alert") && !text.contains("<img src=x"), "{name}");
    }
    assert!(!file("table.tex").contains("\\input{") && file("table.csv").contains("\n'=1+1,"));
    let mut names = sandbox.names_in(".");
    names.sort();
    assert_eq!(names, ["cache", "deep", "mine", "tmp"]);
    assert_eq!(sandbox.names_in("deep"), ["out"]);
}
