//! Reads the files named on the command line, and prints their sizes and the time taken.

use std::process::ExitCode;
use std::time::Instant;

fn main() -> ExitCode {
    for path in std::env::args_os().skip(1) {
        let start = Instant::now();
        let model = match lpbench_model::read_model(&path) {
            Ok(model) => model,
            Err(error) => {
                eprintln!("{error}");
                return ExitCode::from(2);
            }
        };
        let (path, seconds) = (path.display(), start.elapsed().as_secs_f64());
        let (rows, columns, nonzeros) = (model.lp.rows(), model.lp.columns(), model.lp.nonzeros());
        println!("{path}: {rows} rows, {columns} columns, {nonzeros} nonzeros, {seconds:.3} s");
        model.warnings.iter().for_each(|warning| eprintln!("{path}: {warning}"));
    }
    ExitCode::SUCCESS
}
