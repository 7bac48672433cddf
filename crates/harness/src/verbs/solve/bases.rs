//! `--basis-in` and `--basis-out` of `lpbench solve`.

use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use lpbench_console::terminal;
use lpbench_model::{Basis, Model, Status, write_basis};
use lpbench_runner::Outcome;
use lpbench_runner::solvers::Solver;
use lpbench_runner::solvers::bases::Gives;
use lpbench_suites::input::{self, Limits};

use crate::output;

#[derive(clap::Args)]
pub struct BasisFiles {
    /// Start from this basis, in the MPS basis format
    #[arg(long, value_name = "FILE", conflicts_with = "exact")]
    basis_in: Option<PathBuf>,
    /// Write the optimal basis, in the MPS basis format; - prints it
    #[arg(long, value_name = "FILE", conflicts_with = "exact")]
    pub basis_out: Option<PathBuf>,
}

impl BasisFiles {
    /// Refuses, before any work, files that clash with those of the model and the solution.
    pub fn check(&self, model: &Path, solution: Option<&Path>) -> Result<()> {
        if let Some(path) = &self.basis_in {
            let is_shared = input::is_standard(path) && input::is_standard(model);
            ensure!(!is_shared, "the model and --basis-in both want standard input");
        }
        let solution = solution.filter(|path| !input::is_standard(path));
        for (flag, path) in [("--basis-in", &self.basis_in), ("--basis-out", &self.basis_out)] {
            let is_shared = path.as_deref().zip(solution).is_some_and(output::is_same_file);
            ensure!(!is_shared, "--solution and {flag} name the same file");
        }
        self.basis_out.iter().try_for_each(|path| output::check(path, model))
    }

    /// Sets the solver to start from the basis, and refuses one that cannot do as asked.
    pub fn prepare(&self, solver: &mut Solver) -> Result<()> {
        let label = solver.label.clone();
        if self.basis_in.is_some() {
            let advice = "use --solver simplex or highs-simplex";
            ensure!(solver.bases.takes, "{label} cannot start from a basis; {advice}");
            solver.prefer_warm();
            ensure!(solver.is_warm(), "{label} would ignore --basis-in; leave out `start`");
        } else {
            ensure!(!solver.is_warm(), "{label} needs a basis to start from; give --basis-in");
        }
        match solver.bases.gives {
            _ if self.basis_out.is_none() || solver.gives_basis() => Ok(()),
            Gives::ByCrossover => {
                bail!("{label} gives no basis; use --solver {}:crossover=on", solver.name)
            }
            _ => bail!("{label} gives no basis; use --solver simplex or ipm:crossover=on"),
        }
    }

    /// The basis to start from. A repair is told, and added to the model's warnings.
    pub fn read(&self, model: &mut Model, limits: Limits) -> Result<Option<Basis>> {
        let Some(path) = &self.basis_in else { return Ok(None) };
        let basis = limits.read_basis(path, model)?;
        let Some(repair) = lpbench_simplex::repair_basis(&model.lp, &basis) else {
            return Ok(Some(basis));
        };
        let warning = format!("{}: the basis was repaired: {}", input::label(path), repair.reason);
        terminal::tell("warning", &warning);
        model.warnings.push(warning);
        Ok(Some(repair.basis))
    }

    /// Writes the basis if it is verified. Returns false if an optimum came without the basis that
    /// was asked for.
    pub fn write(&self, model: &Model, Outcome { run, solution, .. }: &Outcome) -> Result<bool> {
        let Some(path) = &self.basis_out else { return Ok(true) };
        if let Some(basis) = solution.basis.as_ref().filter(|_| run.has_verified_basis()) {
            let mut text = Vec::new();
            write_basis(model, basis, &solution.x, &mut text)?;
            output::write(path, &String::from_utf8(text)?)?;
            return Ok(true);
        }
        let is_optimum = run.verified && run.status == Status::Optimal;
        let (level, cause) = match is_optimum {
            true => ("error", format!("{} gave an optimum without a basis", run.solver)),
            false => ("warning", "there is no verified optimum".to_owned()),
        };
        let is_stale = !input::is_standard(path) && path.is_file();
        let kept =
            if is_stale { format!(", and {} is as it was", path.display()) } else { String::new() };
        terminal::tell(level, format!("{cause}, so no basis is written{kept}"));
        Ok(!is_optimum)
    }
}
