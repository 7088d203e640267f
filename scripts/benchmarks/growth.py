"""The paper's claim: building a field with its basis costs less than finding the basis later."""

import json
import sys
from collections.abc import Callable

from . import peers, report, timing
from .analyze import analyze
from .programs import OutOfTimeError, Programs, Run

SHAPES = [(11, 2), (11, 4), (11, 8), (59, 2), (59, 4), (59, 8), (59, 17), (107, 30)]
LIMIT = 20


def cell(seconds: float, peak_bytes: int) -> str:
    return f"{report.duration(seconds)}, {report.megabytes(peak_bytes)}"


def check(field: Run, value: int) -> None:
    """The discriminant of K is that of G, to the power f."""
    tower = field.json()
    own = int(peers.polynomial(tower["eisenstein"]).poldisc().valuation(2))
    timing.agree(value == tower["f"] * own, f"the discriminant at degree {tower['degree']}")


def measure(programs: Programs) -> str:
    def ours(field: Run, *flags: str) -> str:
        run = analyze(programs, 2, json.dumps(field.json()["polynomial"]), *flags, limit=LIMIT)
        check(field, run.json()["discriminant_valuation"])
        return cell(run.seconds, run.peak_bytes)

    def pari_process(field: Run) -> Run:
        command = [sys.executable, "-m", "benchmarks.peers", field.output]
        return programs.once(command, programs.file(), limit=LIMIT)

    idle = pari_process(programs.construct(2, 3, 1)).peak_bytes

    def round4(field: Run) -> str:
        run = pari_process(field)
        seconds, [value] = run.json()
        check(field, value)
        return cell(seconds, max(run.peak_bytes - idle, 0))

    methods: dict[str, Callable[[Run], str]] = {
        "`analyze`": ours,
        "Round 2 (ours)": lambda field: ours(field, "--method=round2"),
        "Round 4 (PARI)": round4,
    }
    rows, given_up = [], set()
    for q, e in SHAPES:
        field, degree = programs.construct(2, q, e), (q - 1) * e
        basis = programs.construct(2, q, e, "--basis")
        basis.output.unlink()
        row = [f"{degree:,} ({q}, {e})", *(cell(r.seconds, r.peak_bytes) for r in (field, basis))]
        if degree > 512:
            given_up.add("Round 2 (ours)")
        for name, method in methods.items():
            try:
                row.append("not run" if name in given_up else method(field))
            except OutOfTimeError:
                given_up.add(name)
                row.append(f"over {LIMIT} s")
        rows.append(row)
    return report.table(["Degree (q, e)", "`construct`", "`construct --basis`", *methods], rows)
