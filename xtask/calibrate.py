#!/usr/bin/env python3
"""Measures how often a comparison's verdict is right, with real builds and planted changes.

The plant wraps the method `simplex`. As the environment says, it spins for a share of the solve's
CPU time or shifts its seed, so two builds serve every scenario. Base and head differ as binaries
even where nothing is planted. The plant's true size is checked within each solve, as its time over
that of its phases. docs/comparing.md holds the figures.

modes:
  short    `cargo xtask compare` on twelve LPs with a budget of 4 s
  default  `cargo xtask compare BASE HEAD --threshold 1%`, with no other option
  saved    `lpbench compare` on two `lpbench run`s, with and without their calibration times

Every trial's files stay in the scratch folder. The same command goes on from where it stopped, and
judges the finished trials again with the working tree's statistics. The planted commit is on no
branch, and no file of the checkout changes.
"""

import argparse
import contextlib
import itertools
import json
import math
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parent.parent
TARGET = CHECKOUT / os.environ.get("CARGO_TARGET_DIR", "target")
BUILD = ["cargo", "build", "--release", "--package", "lpbench"]
TWELVE_LPS = "bandm,bnl1,czprob,degen2,etamacro,fffff800,ganges,scfxm2,scrs8,sctap3,ship08l,stair"
# These take most of NETLIB's time, so saved runs leave them out.
SLOW_LPS = "80bau3b,d2q06c,dfl001,fit2p,greenbea,greenbeb,maros-r7,pilot,pilot87,truss"

# The registry is in the last crate to be built, so a plant there costs the shortest build.
REGISTRY = "crates/harness/src/registry/mod.rs"
PLANT = """
fn planted(lp: &Lp, request: &Request, monitor: &mut dyn Monitor) -> Solution {
    unsafe extern "C" {
        fn clock_gettime(clock: i32, time: *mut [i64; 2]) -> i32;
    }
    const THREAD_CPU_TIME: i32 = 3;
    let now = || {
        let mut time = [0; 2];
        unsafe { clock_gettime(THREAD_CPU_TIME, &mut time) };
        time[0] as f64 + 1e-9 * time[1] as f64
    };
    // The warm-up calls this first, so the clock does not pay for reading it.
    static PLANT: std::sync::LazyLock<Result<f64, bool>> = std::sync::LazyLock::new(|| {
        let plant = std::env::var("PLANT").expect("the solver should inherit PLANT");
        plant.parse().map_err(|_| plant == "seed")
    });
    if *PLANT == Err(true) {
        let mut request = request.clone();
        request.seed += 1_000_003;
        return simplex(lp, &request, monitor);
    }
    // Reading this clock takes microseconds, which would slow the smallest LPs.
    if *PLANT == Ok(0.0) {
        return simplex(lp, request, monitor);
    }
    let start = now();
    let solution = simplex(lp, request, monitor);
    let end = start + (now() - start) * (1.0 + PLANT.unwrap_or(0.0) / 100.0);
    while now() < end {}
    solution
}
"""


@dataclass(frozen=True)
class Mode:
    scenarios: list[str]
    trials: int
    # The first is that of the sampling. Each gets a verdict.
    thresholds: list[str]


MODES = {
    "short": Mode(["same", "0", "10", "5", "2", "seed"], 20, ["3%", "1%"]),
    "default": Mode(["0", "3"], 10, ["1%"]),
    "saved": Mode(["0", "10"], 10, ["3%"]),
}


@dataclass(frozen=True)
class Finding:
    """What one comparison found. The slowdowns are those of `simplex`."""

    verdict: str
    measured: dict[str, float]
    planted: float
    slower_solvers: list[str]
    # The LPs that are slower although their solver as a whole is not.
    slower_alone: list[str]
    drift: float | None

    def __str__(self) -> str:
        ratio, low, high = (self.measured[key] or math.inf for key in ("ratio", "low", "high"))
        words = f"{self.verdict}, simplex {ratio - 1:+.1%} ({low - 1:+.1%} to {high - 1:+.1%})"
        words += f", true {self.planted:+.1%}"
        if self.drift is not None:
            words += f", drift {self.drift - 1:+.1%}"
        slower = self.slower_solvers + self.slower_alone
        return words + (f", slower: {', '.join(slower)}" if slower else "")


def execute(
    command: list[str | Path],
    variables: dict[str, str] | None = None,
    *,
    folder: Path = CHECKOUT,
    text: str = "",
    codes: tuple[int, ...] = (0,),
) -> str:
    """Gives the command's output, and ends the script unless its exit code is one of `codes`."""
    sources = {"LPBENCH_SOURCES": f"{CHECKOUT.parent}/shared/{{suite}}"}
    environment = sources | dict(os.environ) | (variables or {})
    done = subprocess.run(
        command,
        cwd=folder,
        env=environment,
        input=text,
        capture_output=True,
        text=True,
        check=False,
    )
    if done.returncode not in codes:
        sys.exit(f"{' '.join(map(str, command))} failed:\n{done.stderr}")
    return done.stdout


def quick_lps() -> str:
    manifest = tomllib.loads((CHECKOUT / "benchdata/suites/netlib.toml").read_text())
    names = (instance["name"] for instance in manifest["instances"])
    return ",".join(name for name in names if name not in SLOW_LPS.split(","))


def with_plant(registry: str) -> str:
    if registry.count("solve: simplex,") != 1:
        sys.exit(f"{REGISTRY} has no single `solve: simplex` to wrap")
    return registry.replace("solve: simplex,", "solve: planted,") + PLANT


def planted_commit(scratch: Path) -> str:
    """A child of the commit that was HEAD at the folder's first use."""
    note = scratch / "planted-commit"
    if not note.exists():
        index = {"GIT_INDEX_FILE": str(scratch / "index")}
        git: list[str | Path] = ["git", "-c", "user.name=calibrate", "-c", "user.email=c@invalid"]
        registry = with_plant(execute([*git, "show", f"HEAD:{REGISTRY}"]))
        blob = execute([*git, "hash-object", "-w", "--stdin"], text=registry).strip()
        execute([*git, "read-tree", "HEAD"], index)
        execute([*git, "update-index", "--cacheinfo", f"100644,{blob},{REGISTRY}"], index)
        tree = execute([*git, "write-tree"], index).strip()
        note.write_text(execute([*git, "commit-tree", tree, "-p", "HEAD", "-m", "Plant a change"]))
    return note.read_text().strip()


def build_pair(scratch: Path, lpbench: Path) -> None:
    """Keeps `lpbench` as `base`, and builds the working tree with the plant as `head`."""
    if (scratch / "head").exists():
        return
    print("building the plant", flush=True)
    shutil.copy(lpbench, scratch / "base")
    with tempfile.TemporaryDirectory(dir=scratch) as name:
        source = Path(name)
        # With the files' dates and what was built from them, cargo builds only the last crate.
        for file in execute(["git", "ls-files", "-z"]).split("\0")[:-1]:
            (source / file).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(CHECKOUT / file, source / file, follow_symlinks=False)
        for part in (".fingerprint", "build", "deps"):
            shutil.copytree(TARGET / "release" / part, source / "target/release" / part)
        (source / REGISTRY).write_text(with_plant((source / REGISTRY).read_text()))
        execute([*BUILD, "--target-dir", source / "target"], folder=source)
        (source / "target/release/lpbench").rename(scratch / "head")


@contextlib.contextmanager
def load(is_wanted: bool) -> Iterator[None]:
    """Keeps one core and the memory busy."""
    churn = "while True: bytes(bytearray(1 << 24))"
    burner = subprocess.Popen([sys.executable, "-c", churn]) if is_wanted else None
    try:
        yield
    finally:
        if burner:
            burner.kill()
            burner.wait()


def sample(command: list[str | Path], out: Path, scenario: str, is_busy: bool) -> None:
    """Has the command write to `out`, unless it did so before. The folder appears only whole."""
    if out.exists():
        return
    partial = out.with_name(f"{out.name}-partial")
    shutil.rmtree(partial, ignore_errors=True)
    started = time.monotonic()
    with load(is_busy):
        execute([*command, "--out", partial], {"PLANT": scenario}, codes=(0, 1))
    if not (partial / "index.html").exists():
        sys.exit(f"{' '.join(map(str, command))} wrote no report")
    partial.rename(out)
    seconds = time.monotonic() - started
    print(f"{out.name} took {seconds:.0f} s, at a load of {os.getloadavg()[0]:.1f}", flush=True)


def uncharged(results: Path) -> dict[str, float]:
    """Each LP's usual time of `simplex` over that of its phases, which end before the spin."""
    ratios: dict[str, list[float]] = {}
    for run in json.loads(results.read_text())["runs"]:
        if run["solver"] == "simplex" and run["verified"] and not run.get("disturbed"):
            charged = sum(phase["seconds"] for phase in run["phases"].values())
            ratios.setdefault(run["instance"], []).append(run["seconds"] / charged)
    return {instance: statistics.median(values) for instance, values in ratios.items()}


def true_slowdown(base: Path, head: Path) -> float:
    before, after = uncharged(base), uncharged(head)
    return statistics.median(after[lp] / before[lp] for lp in before if lp in after) - 1


def without_calibration(results: Path) -> Path:
    contents = json.loads(results.read_text())
    for run in contents["runs"]:
        del run["calibration"]
    stripped = results.with_name("uncalibrated.json")
    stripped.write_text(json.dumps(contents))
    return stripped


def judge(lpbench: Path, base: Path, head: Path, threshold: str) -> Finding:
    with tempfile.TemporaryDirectory() as out:
        command: list[str | Path] = [lpbench, "compare", base, head, "--threshold", threshold]
        execute([*command, "--out", out], codes=(0, 1))
        comparison = json.loads((Path(out) / "comparison.json").read_text())
    solvers = {solver["solver"]: solver for solver in comparison["solvers"]}
    slower = [name for name, solver in solvers.items() if solver["change"] == "slower"]
    return Finding(
        verdict=comparison["verdict"],
        measured=solvers["simplex"]["time"],
        planted=true_slowdown(base, head),
        slower_solvers=slower,
        slower_alone=[
            f"{name} on {case['instance']}"
            for name, solver in solvers.items()
            for case in solver["cases"]
            if name not in slower and case["change"] == "slower"
        ],
        drift=(comparison.get("drift") or {}).get("ratio"),
    )


class Tally:
    """The findings of each scenario, for each way of judging it."""

    def __init__(self) -> None:
        self.rows: dict[tuple[str, str], list[Finding]] = {}

    def add(self, scenario: str, way: str, finding: Finding, trial: int | None = None) -> None:
        self.rows.setdefault((scenario, way), []).append(finding)
        if trial is not None:
            print(f"trial {trial}, plant {scenario}, {way}: {finding}", flush=True)

    def show(self) -> None:
        print("\n| Plant | Judged | Regression | Inconclusive | No regression ", end="")
        print("| `simplex` slower | One LP alone slower | True slowdown | Measured |")
        print("|---" * 9 + "|")
        for (scenario, way), findings in self.rows.items():
            verdicts = [finding.verdict for finding in findings]
            ratios = [math.log(finding.measured["ratio"]) for finding in findings]
            cells = [
                scenario,
                way,
                f"{verdicts.count('regression')} of {len(findings)}",
                verdicts.count("inconclusive"),
                verdicts.count("no_regression"),
                sum("simplex" in finding.slower_solvers for finding in findings),
                sum(bool(finding.slower_alone) for finding in findings),
                f"{statistics.median(finding.planted for finding in findings):+.1%}",
                f"{math.expm1(statistics.mean(ratios)):+.1%} ± {statistics.pstdev(ratios):.1%}",
            ]
            print(f"| {' | '.join(map(str, cells))} |")


def measure_revisions(options: argparse.Namespace, tally: Tally) -> None:
    thresholds, planted = MODES[options.mode].thresholds, planted_commit(options.scratch)
    # The scenarios take turns, so that a series that is cut short has as many of each.
    for trial, scenario in itertools.product(range(options.trials), options.scenarios):
        base = f"{planted}~"
        command: list[str | Path] = ["cargo", "xtask", "compare", base]
        command += [base if scenario == "same" else planted, "--threshold", thresholds[0]]
        series = options.mode + ("-busy" if options.busy else "")
        if options.mode == "short":
            command += ["--solvers", "simplex", "--instances", TWELVE_LPS]
            command += ["--budget", options.budget, "--seed", str(1000 * trial)]
            series += f"-{options.budget}"
        out = options.scratch / series / f"trial-{trial}-plant-{scenario}"
        sample(command, out, scenario, options.busy)
        for threshold in thresholds:
            finding = judge(options.lpbench, out / "base.json", out / "head.json", threshold)
            tally.add(scenario, f"at {threshold}", finding, trial)


def measure_saved(options: argparse.Namespace, tally: Tally) -> None:
    build_pair(options.scratch, options.lpbench)
    series = options.scratch / ("saved-busy" if options.busy else "saved")

    def results(trial: int, scenario: str | None) -> Path:
        """The base's run if there is no scenario."""
        binary = options.scratch / ("base" if scenario in (None, "same") else "head")
        out = series / f"trial-{trial}-{f'plant-{scenario}' if scenario else 'base'}"
        command = [binary, "run", "--instances", quick_lps(), "--proof-budget", "0"]
        sample(command, out, scenario or "0", options.busy and scenario is not None)
        return Path(out / "results.json")

    def count(scenario: str, sides: list[Path], pairs: str, trial: int | None) -> None:
        stripped = [without_calibration(side) for side in sides]
        for way, (base, head) in (("calibrated", sides), ("uncalibrated", stripped)):
            finding = judge(options.lpbench, base, head, MODES["saved"].thresholds[0])
            tally.add(scenario, way + pairs, finding, trial)

    print("The scenarios of a trial share its run of the base. The trials share no run.")
    for trial in range(options.trials):
        # Each scenario is as often next to the base as the others.
        for scenario in options.scenarios[:: -1 if trial % 2 else 1]:
            count(scenario, [results(trial, None), results(trial, scenario)], "", trial)
    if options.all_pairs:
        print("`All pairs` sets each base against each head, so those pairs are not independent.")
        trials = range(options.trials)
        for scenario, first, second in itertools.product(options.scenarios, trials, trials):
            count(scenario, [results(first, None), results(second, scenario)], ", all pairs", None)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("scratch", type=Path, help="a folder for the trials' files")
    parser.add_argument(
        "scenarios",
        nargs="*",
        help="a slowdown in percent, `seed`, or `same` for one build on both sides",
    )
    parser.add_argument("--mode", choices=MODES, default="short")
    parser.add_argument("--trials", type=int, help="of each scenario (20 if short, or else 10)")
    parser.add_argument("--budget", default="4s", help="of a short trial")
    parser.add_argument(
        "--busy", action="store_true", help="keep one core busy; of saved runs, in the head's only"
    )
    parser.add_argument(
        "--all-pairs", action="store_true", help="also compare saved runs of different trials"
    )
    parser.add_argument("--lpbench", type=Path, help="a build of the working tree to use")
    options = parser.parse_intermixed_args()
    for scenario in options.scenarios:
        if scenario not in ("same", "seed") and not scenario.replace(".", "", 1).isdigit():
            parser.error(f"`{scenario}` is no scenario")
    options.scratch = options.scratch.resolve()
    options.scenarios = options.scenarios or MODES[options.mode].scenarios
    options.trials = options.trials or MODES[options.mode].trials
    return options


def main() -> None:
    options = parse_options()
    options.scratch.mkdir(parents=True, exist_ok=True)
    if not options.lpbench:
        print("building the working tree", flush=True)
        execute([*BUILD])
    options.lpbench = (options.lpbench or TARGET / "release/lpbench").resolve()
    tally = Tally()
    try:
        (measure_saved if options.mode == "saved" else measure_revisions)(options, tally)
    finally:
        if tally.rows:
            tally.show()


if __name__ == "__main__":
    main()
