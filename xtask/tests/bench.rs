//! What `cargo xtask` asks of cargo, seen by a script that stands in for it.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

#[test]
fn a_task_passes_on_its_arguments_and_the_exit_code() {
    let cargo = Path::new(env!("CARGO_TARGET_TMPDIR")).join("stand-in-cargo");
    let script = "#!/bin/sh\n[ $1 = build ] && exit $BUILD\nprintf '%s|' \"$@\" \"$LPBENCH_WORKSPACE\"\nexit 1\n";
    std::fs::write(&cargo, script).unwrap();
    std::fs::set_permissions(&cargo, PermissionsExt::from_mode(0o755)).unwrap();
    let xtask = |arguments: &[&str], build_code: &str| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
        let output = command.args(arguments).env("CARGO", &cargo).env("BUILD", build_code).output();
        output
            .map(|output| (output.status.code(), String::from_utf8(output.stdout).unwrap()))
            .unwrap()
    };

    let (code, call) = xtask(&["bench", "my models", "--jobs", "1"], "0");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap().display();
    assert!(call.starts_with("run|--release|--package|lpbench|"), "{call}");
    assert!(call.ends_with(&format!("|--|run|my models|--jobs|1|{root}|")), "{call}");
    assert_eq!(code, Some(1));

    let (_, call) = xtask(&["bisect", "good", "bad"], "0");
    assert!(call.ends_with(&format!("|--|bisect|--repo|{root}|good|bad|{root}|")), "{call}");

    assert_eq!(xtask(&["bench"], "101"), (Some(2), String::new()));
    assert_eq!(xtask(&["bnech"], "0"), (Some(2), String::new()));
}
