//! A shell script that solves `one.lp`, and reports times without taking them.

/// Answers with `x`, and claims these seconds and as many iterations as work. They may use `$seed`.
pub fn solver(x: u32, seconds: &str, work: &str) -> String {
    format!(
        r#"read -r request
answer=${{request#*'"answer":"'}}
seed=${{request##*'"seed":'}}
seed=${{seed%%[,\}}]*}}
case $request in *'"wrong":"on"'*) x=2 ;; *) x={x} ;; esac
printf '{{"status": "optimal", "x": [%s], "y": [1], "seconds": %s, "work": %s, "iterations": %s}}' \
    $x {seconds} {work} {work} > "${{answer%%'"'*}}"
"#
    )
}

/// The options that the script knows, as a definition's line.
pub const OPTIONS: &str =
    r#"options = [{ name = "wrong", kind = "switch" }, { name = "seed", kind = "integer" }]"#;
