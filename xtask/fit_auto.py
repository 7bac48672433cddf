"""Fits the threshold of `auto`, and shows what its rule costs.

    python3 xtask/fit_auto.py reports/netlib-peers reports/kennington

Each folder holds a run of simplex, ipm and auto. The LPs that all three solve count.
"""

import json
import math
import sys
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean
from typing import Any


@dataclass
class Lp:
    # The left side of the rule in crates/harness/src/registry/auto.rs.
    score: float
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
        if not (simplex and ipm and auto and auto["statistics"]["presolved_nonzeros"]):
            continue
        figures = auto["statistics"]
        nonzeros = figures["presolved_nonzeros"]
        score = figures["factor_flops"] * figures["presolved_columns"] / nonzeros**2
        analysis = sum(ipm["phases"][phase]["seconds"] for phase in ("setup", "ordering"))
        better = min(simplex["seconds"], ipm["seconds"])
        lps.append(Lp(score, (simplex["seconds"] + analysis) / better, ipm["seconds"] / better))
    return lps


def cost(lp: Lp, threshold: float) -> float:
    return lp.with_simplex if lp.score > threshold else lp.with_ipm


def fit(lps: list[Lp]) -> float:
    scores = sorted(lp.score for lp in lps)
    between = [math.sqrt(low * high) for low, high in zip(scores, scores[1:], strict=False)]
    return min(
        [math.inf, *between], key=lambda threshold: sum(math.log(cost(lp, threshold)) for lp in lps)
    )


def main() -> None:
    lps = [lp for folder in sys.argv[1:] for lp in read(Path(folder))]
    if len(lps) < 2:
        sys.exit(__doc__)
    threshold = fit(lps)
    print(f"The best threshold on {len(lps)} LPs is {threshold:.0f}.")
    held_out = [cost(lp, fit([other for other in lps if other is not lp])) for lp in lps]
    print("Time over that of the better method, in geometric mean:")
    for rule, costs in {
        "that threshold": [cost(lp, threshold) for lp in lps],
        "the same, with each LP left out of its own fit": held_out,
        "always ipm": [lp.with_ipm for lp in lps],
        "always simplex, after the ordering": [lp.with_simplex for lp in lps],
        "always the right choice": [min(lp.with_simplex, lp.with_ipm) for lp in lps],
    }.items():
        print(f"  {geometric_mean(costs):.2f}  {rule}")


if __name__ == "__main__":
    main()
