"""Fits the two thresholds of `auto`, and shows what its rule costs.

    python3 xtask/fit_auto.py reports/netlib-peers reports/kennington

Each folder holds a run of simplex, ipm and auto. The LPs that all three solve count.
"""

import itertools
import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any

# The thresholds that are tried.
FLOPS = [first * 10**power for power in range(1, 5) for first in (1, 1.5, 2, 3, 5, 7.5)]
LENGTHS = [tenths / 10 for tenths in range(15, 100)]


@dataclass
class Lp:
    # The figures of the rule in crates/harness/src/registry/auto.rs.
    flops_per_nonzero: float
    column_length: float
    # What auto would take with each choice, over the time of the better method.
    with_simplex: float
    with_ipm: float


def read(folder: Path) -> list[Lp]:
    best: dict[tuple[str, str], dict[str, Any]] = {}
    runs = json.loads((folder / "results.json").read_text())["runs"]
    for run in sorted(runs, key=lambda run: -run["seconds"]):
        if run["verified"]:
            best[run["instance"], run["solver"]] = run
    lps = []
    for name in sorted({name for name, _ in best}):
        simplex, ipm, auto = (best.get((name, solver)) for solver in ("simplex", "ipm", "auto"))
        if not (simplex and ipm and auto and auto["statistics"].get("factor_flops")):
            continue
        figures = auto["statistics"]
        nonzeros = figures["presolved_nonzeros"]
        flops, length = figures["factor_flops"] / nonzeros, nonzeros / figures["presolved_columns"]
        analysis = sum(ipm["phases"][phase]["seconds"] for phase in ("setup", "ordering"))
        better = min(simplex["seconds"], ipm["seconds"])
        with_simplex, with_ipm = simplex["seconds"] + analysis, ipm["seconds"]
        lps.append(Lp(flops, length, with_simplex / better, with_ipm / better))
    return lps


@dataclass(frozen=True)
class Rule:
    dear_factor: float
    short_columns: float

    def margin(self, lp: Lp) -> float:
        """How far within the region of simplex the LP lies, as a logarithm."""
        dearness = lp.flops_per_nonzero / self.dear_factor
        return math.log(min(dearness, self.short_columns / lp.column_length))

    def cost(self, lp: Lp) -> float:
        return lp.with_simplex if self.margin(lp) > 0 else lp.with_ipm


def fit(lps: list[Lp]) -> Rule:
    """Of the rules that do best, it takes the one whose border is furthest from any LP."""

    def rank(rule: Rule) -> tuple[float, float]:
        return math.prod(map(rule.cost, lps)), -min(abs(rule.margin(lp)) for lp in lps)

    return min(itertools.starmap(Rule, itertools.product(FLOPS, LENGTHS)), key=rank)


def main() -> None:
    lps = [lp for folder in sys.argv[1:] for lp in read(Path(folder))]
    if len(lps) < 2:
        sys.exit(__doc__)
    best = fit(lps)
    print(
        f"On {len(lps)} LPs, simplex should be taken above {best.dear_factor:.0f} flops a nonzero"
    )
    print(f"and below {best.short_columns:.1f} nonzeros a column.")
    held_out = [fit([other for other in lps if other is not lp]).cost(lp) for lp in lps]
    print("Time over that of the better method, in geometric mean:")
    for rule, costs in {
        "that rule": [best.cost(lp) for lp in lps],
        "the same, with each LP left out of its own fit": held_out,
        "always ipm": [lp.with_ipm for lp in lps],
        "always simplex, after the ordering": [lp.with_simplex for lp in lps],
        "always the right choice": [min(lp.with_simplex, lp.with_ipm) for lp in lps],
    }.items():
        print(f"  {geometric_mean(costs):.2f}  {rule}")


if __name__ == "__main__":
    main()
