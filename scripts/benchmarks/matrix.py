"""Matrices, beside an elimination in FLINT, and beside PARI and Sage on p-adic entries."""

import importlib
import random
from collections.abc import Callable, Iterator
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import peers, report, timing
from .beside_sage import Sage
from .lattice import BASELINE, DIGITS, P, matrix_file
from .programs import Programs, Run

MODULUS = P**DIGITS
# The baselines that each command may take at 500 × 500.
TARGETS = {"det": 1.5, "inverse": 4, "smith": 2, "charpoly": 10}
DEGREE_12 = "x^12 + 5*x^7 + 25*x + 50"


def random_rows(n: int) -> list[list[int]]:
    rng = random.Random(n)
    return [[rng.randrange(MODULUS) for _ in range(n)] for _ in range(n)]


def run(programs: Programs, command: str, path: Path, *field: str) -> Run:
    return programs.command("matrix", command, "-p", P, *field, f"@{path}", f"--precision={DIGITS}")


def check(command: str, answer: Any, rows: list[list[int]], determinant: int) -> None:
    """Against the exact determinant and trace, and one row of a product."""
    n, value = len(rows), int(peers.pari(determinant).valuation(P))

    def is_small(gap: Fraction) -> bool:
        error = int(answer["error_valuation"])
        return not gap or int(peers.pari(str(gap)).valuation(P)) >= error

    if command == "det":
        holds = is_small(Fraction(answer["determinant"]) - determinant)
    elif command == "smith":
        holds = sum(map(int, answer["divisors"])) == value
    elif command == "charpoly":
        constant, *_, second, _ = map(Fraction, answer["charpoly"])
        trace = sum(rows[k][k] for k in range(n))
        holds = is_small(constant - (-1) ** n * determinant) and is_small(second + trace)
    else:
        first = list(map(Fraction, answer["matrix"][0]))
        sums = (
            sum(map(Fraction.__mul__, first, column), Fraction())
            for column in zip(*rows, strict=True)
        )
        holds = all(is_small(total - (j == 0)) for j, total in enumerate(sums))
    timing.agree(holds, command)


def timed(programs: Programs, rows: list[list[int]]) -> Iterator[tuple[str, float]]:
    path, determinant = matrix_file(programs, rows), int(peers.flint.fmpz_mat(rows).det())
    for command in TARGETS:
        ours = run(programs, command, path)
        check(command, ours.json(), rows, determinant)
        yield command, ours.seconds


def others(rows: list[list[int]]) -> dict[str, dict[str, Callable[[], Any]]]:
    """What PARI and Sage offer for each command. Sage keeps results, so each call gets a copy."""
    n, error = len(rows), peers.pari(f"O({P}^{DIGITS})")
    pari = peers.pari.matrix(n, n, [x + error for row in rows for x in row])
    integers = Sage().factory.Zp(P, DIGITS)
    matrix = importlib.import_module("sage.matrix.constructor").matrix
    sage = matrix(integers, [[integers(x, absprec=DIGITS) for x in row] for row in rows])
    return {
        "det": {"PARI": pari.matdet, "Sage": lambda: sage.__copy__().det()},
        "inverse": {"PARI": lambda: pari**-1, "Sage": lambda: ~sage.__copy__()},
        "smith": {"Sage": lambda: sage.__copy__().smith_form(transformation=False)},
        # Sage's takes n^4 steps.
        "charpoly": {"PARI": pari.charpoly},
    }


def over_a_field(programs: Programs) -> Run:
    rng = random.Random(12)

    def entry() -> str:
        return " + ".join(f"{rng.randrange(MODULUS)}*x^{k}" for k in range(12))

    text = "\n".join(", ".join(entry() for _ in range(100)) for _ in range(100))
    return run(programs, "det", programs.file(text), f"--poly={DEGREE_12}")


def measure(programs: Programs) -> str:
    baseline, rows = peers.elimination(), []
    for command, seconds in timed(programs, random_rows(500)):
        case = f"`{command}` at 500 × 500, modulo 5^20"
        rows.append(report.within(case, seconds, baseline, BASELINE, TARGETS[command]))
    small = random_rows(200)
    calls = others(small)
    for command, seconds in timed(programs, small):
        other, name = min((timing.call(call)[0], name) for name, call in calls[command].items())
        rows.append(report.faster(f"`{command}` at 200 × 200", seconds, other, name, 30))
    case = "`det` at 100 × 100 over a field of degree 12"
    rows.append(report.within(case, over_a_field(programs).seconds, baseline, BASELINE, 10))
    return report.targets(rows)
