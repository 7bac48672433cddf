#!/usr/bin/env python3
"""Measures how often `cargo xtask compare` is right, with real builds and planted changes.

It clones the checkout's HEAD into a scratch folder, and commits a plant there: a wrapper around
the simplex method that, as the environment says, spins for a share of the solve's CPU time or
shifts its seed. So two builds serve every scenario. docs/comparing.md holds the figures.

Base and head differ as binaries even where nothing is planted. The plant's true size is checked
within each solve, as its time over that of its phases. --busy keeps a core busy meanwhile.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

CHECKOUT = Path(__file__).resolve().parent.parent
INSTANCES = "bandm,bnl1,czprob,degen2,etamacro,fffff800,ganges,scfxm2,scrs8,sctap3,ship08l,stair"
SCENARIOS = ["same", "0", "10", "5", "2", "seed"]

PLANT = """
/// The solver with a planted change.
pub fn solve(lp: &Lp, options: &Options, monitor: &mut dyn Monitor) -> Solution {
    unsafe extern "C" {
        fn clock_gettime(clock: i32, time: *mut [i64; 2]) -> i32;
    }
    const THREAD_CPU_TIME: i32 = 3;
    let now = || {
        let mut time = [0; 2];
        unsafe { clock_gettime(THREAD_CPU_TIME, &mut time) };
        time[0] as f64 + 1e-9 * time[1] as f64
    };
    let start = now();
    let plant = std::env::var("PLANT").unwrap_or_default();
    let mut options = options.clone();
    options.seed += if plant == "seed" { 1_000_003 } else { 0 };
    let solution = unplanted(lp, &options, monitor);
    let end = start + (now() - start) * (1.0 + plant.parse().unwrap_or(0.0) / 100.0);
    while now() < end {}
    solution
}
"""


def git(folder: Path, *arguments: str) -> None:
    author = ["-c", "user.name=calibrate", "-c", "user.email=calibrate@invalid"]
    subprocess.run(["git", *author, *arguments], cwd=folder, check=True)


def make_clone(clone: Path) -> None:
    git(CHECKOUT, "clone", "--quiet", ".", str(clone))
    library = clone / "crates/simplex/src/lib.rs"
    source = library.read_text()
    if source.count("pub fn solve(") != 1:
        sys.exit(f"{library} has no single `solve` to wrap")
    library.write_text(source.replace("pub fn solve(", "fn unplanted(") + PLANT)
    git(clone, "commit", "--quiet", "--all", "--message", "Plant a change")


def is_regression(command: list[str], environment: dict[str, str]) -> bool:
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    if done.returncode not in (0, 1):
        sys.exit(done.stderr)
    return done.returncode == 1


def uncharged(results: Path) -> list[float]:
    """Each undisturbed solve's time over that of its phases, which end before the spin."""
    runs: list[dict[str, Any]] = json.loads(results.read_text())["runs"]
    return [
        run["seconds"] / sum(phase["seconds"] for phase in run["phases"].values())
        for run in runs
        if run.get("queued_seconds", 0) < 0.01 * run["seconds"]
    ]


def measure(scenario: str, options: argparse.Namespace) -> str:
    """Runs a scenario's trials, and gives its row of the table."""
    environment = {
        "LPBENCH_SOURCES": f"{CHECKOUT.parent}/shared/{{suite}}",
        **os.environ,
        "LPBENCH_WORKSPACE": str(options.scratch / "clone"),
        "LPBENCH_BUILDS": str(options.scratch / "builds"),
        "PLANT": scenario,
    }
    lpbench, out = str(options.lpbench), options.scratch / "report"
    head = "HEAD~" if scenario == "same" else "HEAD"
    compare = [lpbench, "xtask", "compare", "HEAD~", head, "--out", str(out)]
    compare += ["--solvers", "simplex", "--instances", INSTANCES]
    compare += ["--budget", options.budget]
    sides = [out / "base.json", out / "head.json"]
    strictly = [lpbench, "compare", *map(str, sides), "--threshold", "1%"]

    flagged = flagged_strictly = unclear = 0
    ratios, noise, seconds, loads, before, after = [], [], [], [], [], []
    for trial in range(options.trials):
        started = time.monotonic()
        flagged += is_regression([*compare, "--seed", str(1000 * trial)], environment)
        seconds.append(time.monotonic() - started)
        flagged_strictly += is_regression(strictly, environment)
        verdict = json.loads((out / "comparison.json").read_text())
        unclear += verdict["verdict"] == "inconclusive"
        ratios.append(math.log(verdict["solvers"][0]["time"]["ratio"]))
        noise.append(verdict["solvers"][0]["noise"]["spread"])
        before += uncharged(sides[0])
        after += uncharged(sides[1])
        loads.append(os.getloadavg()[0])
    cells = [
        scenario,
        f"{flagged} of {options.trials}",
        str(unclear),
        str(flagged_strictly),
        f"{statistics.median(after) / statistics.median(before) - 1:+.1%}",
        f"{math.expm1(statistics.mean(ratios)):+.1%} ± {statistics.pstdev(ratios):.1%}",
        f"{statistics.median(noise):.1%}",
        f"{statistics.median(seconds):.1f} s",
        f"{min(loads):.1f} to {max(loads):.1f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scratch", type=Path, help="a folder for the clone and builds")
    parser.add_argument(
        "scenarios",
        nargs="*",
        default=SCENARIOS,
        help="a slowdown in percent, `seed`, or `same` for one build on both sides",
    )
    parser.add_argument("--trials", type=int, default=20)
    parser.add_argument("--budget", default="4s")
    parser.add_argument("--busy", action="store_true", help="keep one core busy")
    parser.add_argument("--lpbench", type=Path, default=CHECKOUT / "target/release/lpbench")
    options = parser.parse_args()
    options.scratch = options.scratch.resolve()
    if not options.lpbench.exists():
        sys.exit("first run: cargo build --release --package lpbench")
    if not (options.scratch / "clone").exists():
        make_clone(options.scratch / "clone")

    print("| Plant | Regression | Inconclusive | Regression at 1% | True slowdown ", end="")
    print("| Measured | Noise of a pair | Took | Load |")
    print("|---" * 9 + "|", flush=True)
    churn = "while True: bytes(bytearray(1 << 24))"
    burner = subprocess.Popen([sys.executable, "-c", churn]) if options.busy else None
    try:
        for scenario in options.scenarios:
            print(measure(scenario, options), flush=True)
    finally:
        if burner:
            burner.kill()
            burner.wait()


if __name__ == "__main__":
    main()
