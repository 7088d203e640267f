"""Galois groups and subfields, in batches."""

import json
import random

from . import peers, report, timing
from .lattice import BASELINE
from .naming import listed, rows
from .programs import Programs, Run

# The closure below its top break has degree 384, and its group has the order 49,152.
HARD = "x^16 + 16*x^15 + 8*x^10 + 16*x^9 + 4*x^8 + 16*x^7 + 4*x^4 + 8*x^2 + 16*x + 6"


def eisenstein(programs: Programs, degree: int, count: int, rng: random.Random) -> object:
    """A table of random Eisenstein polynomials at 2."""

    def row() -> str:
        lower = [2 + 4 * rng.randrange(64), *(2 * rng.randrange(128) for _ in range(degree - 1))]
        return json.dumps({"p": 2, "poly": [*lower, 1]}) + "\n"

    return programs.file("".join(row() for _ in range(count)))


def groups(programs: Programs, table: object) -> Run:
    run = programs.command("analyze", "--batch", table, "--galois-group")
    for row in rows(run):
        group, p = row["galois_group"], int(row["p"])
        order = p ** len(group["slopes"]) * group["tame_degree"] * group["unramified_degree"]
        timing.agree(order == int(group["order"]) and "label" in group, f"line {row['line']}")
    return run


def measure(programs: Programs) -> str:
    baseline, rng = peers.elimination(), random.Random(1)
    octics = listed(programs, 2, 8, 1823).output
    tables = [
        ("The 1,823 octics of Q_2", octics, 150),
        ("The 5,493 fields of degree 12 over Q_2", listed(programs, 2, 12, 5493).output, 1000),
        ("The 795 fields of degree 9 over Q_3", listed(programs, 3, 9, 795).output, 100),
        ("200 Eisenstein polynomials of degree 22 at 2", eisenstein(programs, 22, 200, rng), 100),
        ("100 Eisenstein polynomials of degree 16 at 2", eisenstein(programs, 16, 100, rng), 500),
        ("A hard field of degree 16", programs.file(json.dumps({"p": 2, "poly": HARD})), 50),
    ]
    cases = [(case, groups(programs, table).seconds, most) for case, table, most in tables]
    subfields = programs.command("analyze", "--batch", octics, "--subfields")
    cases.append(("`--subfields` on the octics", subfields.seconds, 100))
    return report.targets(
        report.within(case, ours, baseline, BASELINE, most) for case, ours, most in cases
    )
