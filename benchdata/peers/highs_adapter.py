"""Speaks lpbench's protocol (docs/peers.md) for HiGHS.

The argument is simplex, ipm or hipo. `version [METHOD]` prints the version, and fails if this
HiGHS lacks the method.
"""

from __future__ import annotations

import contextlib
import json
import math
import os
import struct
import sys
import time
from pathlib import Path
from typing import Any

try:
    import highspy
    import numpy as np
except ImportError as error:
    sys.exit(str(error))

Json = dict[str, Any]
Model = highspy.HighsModelStatus
Variable = highspy.HighsBasisStatus

STATUSES = {
    Model.kOptimal: "optimal",
    Model.kInfeasible: "infeasible",
    Model.kUnbounded: "unbounded",
    Model.kTimeLimit: "time_limit",
    Model.kIterationLimit: "iteration_limit",
    Model.kMemoryLimit: "memory_limit",
}
WITHOUT_OPTIMUM = (Model.kInfeasible, Model.kUnbounded, Model.kUnboundedOrInfeasible)
# HiGHS may hold an optimum without vouching for it; then the verifier decides.
UNSURE = (Model.kUnknown, Model.kModelEmpty)
BASIS_STATUSES = {
    "basic": Variable.kBasic,
    "lower": Variable.kLower,
    "upper": Variable.kUpper,
    "zero": Variable.kZero,
}


def load(highs: highspy.Highs, path: str) -> bool:
    """Hands HiGHS the model, and says whether it took it."""
    data = Path(path).read_bytes()
    magic, m, n, nonzeros, sense, constant = struct.unpack_from("<8s3Q2d", data)
    if magic != b"LPBENCH1":
        sys.exit("the model is in an unknown format")
    reals = np.frombuffer(data, "<f8", 3 * n + 2 * m + nonzeros, 48)
    cost, lower, upper, row_lower, row_upper, values = np.split(reals, np.cumsum([n, n, n, m, m]))
    starts, indices = np.split(np.frombuffer(data, "<i4", offset=48 + reals.nbytes), [n + 1])
    by_column = int(highspy.MatrixFormat.kColwise)
    status = highs.passModel(
        n, m, nonzeros, by_column, int(sense), constant,
        cost, lower, upper, row_lower, row_upper,
        starts, indices, values, np.zeros(n, np.int32),
    )  # fmt: skip
    return status != highspy.HighsStatus.kError


def configure(highs: highspy.Highs, method: str, request: Json) -> None:
    """Leaves every default alone but those that choose the method and the threads."""
    options = {
        "output_flag": False,
        "threads": request["threads"],
        "time_limit": float(request["time_limit"]),
        "random_seed": request["seed"] % 2**31,
        "presolve": request["options"].get("presolve", "on"),
        "solver": method,
        "run_crossover": request["options"].get("crossover", "off"),
    }
    if "tolerance" in request["options"]:
        options["ipm_optimality_tolerance"] = float(request["options"]["tolerance"])
    for name, value in options.items():
        if highs.setOptionValue(name, value) == highspy.HighsStatus.kError:
            sys.exit(f"HiGHS refuses {name} = {value}")
    if method == "ipm":
        # Releases with a second interior-point method know IPX by name; the others refuse this.
        highs.setOptionValue("solver", "ipx")


def conclude(highs: highspy.Highs, answer: Json) -> highspy.HighsModelStatus:
    """Counts the last solve's iterations, and returns its status."""
    info = highs.getInfo()
    counts = info.simplex_iteration_count, info.ipm_iteration_count, info.crossover_iteration_count
    answer["iterations"] += sum(max(count, 0) for count in counts)
    return highs.getModelStatus()


def to_highs(basis: Json, highs: highspy.Highs) -> highspy.HighsBasis:
    """The request's basis. An empty one, as in the warm-up, stands for the slack basis."""
    columns = basis["columns"] or ["lower"] * highs.getNumCol()
    rows = basis["rows"] or ["basic"] * highs.getNumRow()
    start = highspy.HighsBasis()
    start.col_status = [BASIS_STATUSES[status] for status in columns]
    start.row_status = [BASIS_STATUSES[status] for status in rows]
    # It has the right count. HiGHS would factor an alien basis once more, to complete it.
    start.valid, start.alien = True, False
    return start


def from_highs(basis: highspy.HighsBasis) -> Json:
    """The answer's basis. A status that names no bound is left to the verifier, as `lower`."""
    names = {status.value: name for name, status in BASIS_STATUSES.items()}
    return {
        "columns": [names.get(status.value, "lower") for status in basis.col_status],
        "rows": [names.get(status.value, "lower") for status in basis.row_status],
    }


def certify(highs: Any, answer: Json) -> highspy.HighsModelStatus:
    """Gets a ray, which only the simplex method gives, and only without presolve.

    With no objective it finds a Farkas ray or a feasible point; from that point, an improving ray.
    """
    if highs.getModelStatus() == Model.kInfeasible and highs.getDualRayExist()[1]:
        answer["ray"] = highs.getDualRay()[2]
        return Model.kInfeasible
    highs.setOptionValue("solver", "simplex")
    highs.setOptionValue("presolve", "off")
    cost = np.array(highs.getLp().col_cost_)
    columns = np.arange(len(cost), dtype=np.int32)
    highs.changeColsCost(len(cost), columns, np.zeros(len(cost)))
    highs.clearSolver()
    highs.run()
    status = conclude(highs, answer)
    if status == Model.kOptimal:
        answer["x"] = highs.getSolution().col_value
        highs.changeColsCost(len(cost), columns, cost)
        highs.run()
        status = conclude(highs, answer)
    if status in (Model.kInfeasible, Model.kUnbounded):
        _, exists, ray = highs.getDualRay() if status == Model.kInfeasible else highs.getPrimalRay()
        answer["ray"] = ray if exists else []
    return status


def solve(method: str, path: str, request: Json) -> Json:
    """Loads and solves one model, with only the solve on the clock."""
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    configure(highs, method, request)
    if not load(highs, path):
        return {"status": "unsupported", "seconds": 0, "message": "HiGHS refuses the model"}
    start = to_highs(request["basis"], highs) if request.get("basis") else None
    if start is not None and method != "simplex":
        return {"status": "unsupported", "seconds": 0, "message": f"{method} takes no basis"}

    answer: Json = {"iterations": 0}
    with contextlib.suppress(OSError):
        Path("/proc/self/clear_refs").write_text("5")  # Resets the peak memory.
    cpu_started = time.process_time()
    started = time.perf_counter()
    if start is not None and highs.setBasis(start) == highspy.HighsStatus.kError:
        return {"status": "unsupported", "seconds": 0, "message": "HiGHS refuses the basis"}
    highs.run()
    answer["seconds"] = time.perf_counter() - started
    status = conclude(highs, answer)
    if status in WITHOUT_OPTIMUM:
        status = certify(highs, answer)
        answer["seconds"] = time.perf_counter() - started
    answer["cpu_seconds"] = time.process_time() - cpu_started
    answer["peak_memory"] = memory("VmHWM:")

    answer["status"] = "optimal" if status in UNSURE else STATUSES.get(status, "numerical_error")
    answer["tentative"] = status in UNSURE
    if status not in STATUSES:
        answer["message"] = f"HiGHS's status is {highs.modelStatusToString(status)}"
    solution = highs.getSolution()
    if status not in WITHOUT_OPTIMUM and (solution.value_valid or status == Model.kModelEmpty):
        answer["x"], answer["y"] = solution.col_value, solution.row_dual
    if status == Model.kOptimal:
        answer["objective"] = highs.getInfo().objective_function_value
    ends_at_basis = method == "simplex" or request["options"].get("crossover") == "on"
    if answer["status"] == "optimal" and ends_at_basis and highs.getBasis().valid:
        answer["basis"] = from_highs(highs.getBasis())
    for name in answer.keys() & {"x", "y", "ray"}:
        answer[name] = [value if math.isfinite(value) else None for value in answer[name]]
    return answer


def memory(field: str) -> int | None:
    """A size in /proc/self/status, in bytes."""
    with contextlib.suppress(OSError):
        for line in Path("/proc/self/status").read_text().splitlines():
            if line.startswith(field):
                return 1024 * int(line.split()[1])
    return None


def print_version(method: str = "simplex") -> None:
    """Prints the number alone, without the banner that HiGHS shows when it loads its extras."""
    output = os.dup(sys.stdout.fileno())
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    highs = highspy.Highs()  # type: ignore[no-untyped-call]
    if highs.setOptionValue("solver", method) == highspy.HighsStatus.kError:
        sys.exit(f"HiGHS {highs.version()} has no solver {method}")
    os.write(output, f"{highs.version()}\n".encode())


def main(method: str) -> None:
    """Answers the request on standard input."""
    request = json.load(sys.stdin)
    if request["protocol"] != 1:
        sys.exit(f"unknown protocol {request['protocol']}")
    slack_basis = request.get("basis") and {"columns": [], "rows": []}
    solve(method, request["warm_up"], {**request, "basis": slack_basis})
    idle_memory = memory("VmRSS:")
    answer = solve(method, request["model"], request)
    Path(request["answer"]).write_text(json.dumps({**answer, "idle_memory": idle_memory}))


if __name__ == "__main__":
    if sys.argv[1] == "version":
        print_version(*sys.argv[2:])
    else:
        main(sys.argv[1])
