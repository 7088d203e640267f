"""The OM algorithm, beside PARI's Round 4."""

import json
from typing import Any

from . import peers, report, timing
from .peers import pari
from .programs import Programs, Run


def deep_family(p: int) -> list[Any]:
    """x and E1 to E8 of Guàrdia, Nart and Pauli: totally ramified, each one level deeper."""
    x = pari("x")
    e = [x, x**2 + p]
    e.append(e[1] ** 2 + (p - 1) * p**3 * x)
    e.append(e[2] ** 3 + p**11)
    e.append(e[3] ** 3 + p**29 * x * e[2])
    e.append(e[4] ** 2 + (p - 1) * p**42 * x * e[1] * e[3] ** 2)
    e.append(e[5] ** 2 + p**88 * x * e[3] * e[4])
    e.append(e[6] ** 3 + p**295 * e[2] * e[4] * e[5])
    e.append(e[7] ** 2 + (p - 1) * p**632 * x * e[1] * e[2] ** 2 * e[3] ** 2 * e[6])
    return e


def analyze(programs: Programs, p: int, text: str, *flags: str, limit: int = 600) -> Run:
    return programs.command("analyze", "-p", p, f"@{programs.file(text)}", *flags, limit=limit)


def beside_round4(programs: Programs, p: int, f: Any, *flags: str) -> tuple[float, float]:
    ours = analyze(programs, p, str(f), *flags)
    seconds, [value] = peers.round4([(f, p)])
    timing.agree(ours.json()["discriminant_valuation"] == value, f"degree {f.poldegree()}")
    return ours.seconds, seconds


def truncated(programs: Programs, e: int) -> float:
    f = programs.construct(2, 1019, e, "--precision=32").json()["polynomial"]
    ours = analyze(programs, 2, json.dumps(f))
    timing.agree([ours.json()[key] for key in "ef"] == [e, 1018], f"e and f for e = {e}")
    return ours.seconds


def measure(programs: Programs) -> str:
    f = peers.polynomial(programs.construct(2, 59, 4).json()["polynomial"])
    family = deep_family(5)
    papers, e5 = beside_round4(programs, 2, f, "--basis"), beside_round4(programs, 5, family[5])
    e8 = analyze(programs, 5, str(family[8]))
    timing.agree(e8.json()["e"] == 864, "e for E8")
    large, small = truncated(programs, 100), truncated(programs, 10)
    case = "The paper's F mod 2^32, degree 101,800"
    return report.targets(
        [
            report.faster("The paper's F, q = 59, e = 4, with `--basis`", *papers, "PARI", 300),
            report.faster("E5, degree 72", *e5, "PARI", 200),
            report.within("E8, degree 864", e8.seconds, e5[1], "PARI on E5", 1 / 3),
            report.within(case, large, small, "degree 10,180", 20),
        ]
    )


def measure_batch(programs: Programs) -> str:
    ours = programs.command("analyze", "--batch", programs.table)
    # PARI gets the polynomials as orthopadic read them, so it evaluates no text of the table.
    answers = [json.loads(line) for line in ours.output.read_text().splitlines()]
    pairs = [(peers.polynomial(row["polynomial"]), int(row["p"])) for row in answers]
    seconds, values = peers.round4(pairs)
    for row, value in zip(answers, values, strict=True):
        timing.agree(row["discriminant_valuation"] == value, f"line {row['line']} of the table")
    degrees = [answer["degree"] for answer in answers]
    case = f"{len(answers):,} rows of degree {min(degrees)} to {max(degrees)}"
    maps = programs.command("analyze", "--batch", programs.table, "--automorphisms").seconds
    return report.targets(
        [
            report.faster(case, ours.seconds, seconds, "PARI", 2),
            report.within("The same with `--automorphisms`", maps, ours.seconds, "without", 20),
        ]
    )
