"""Canonical polynomials, and all fields of a degree beside PARI's `padicfields`."""

import json
import random
from typing import Any

from . import peers, report, timing
from .lattice import BASELINE
from .peers import pari
from .programs import Programs, Run

SAMPLE = 200


def rows(run: Run) -> list[Any]:
    return [json.loads(line) for line in run.output.read_text().splitlines()]


def listed(programs: Programs, p: int, degree: int, count: int) -> Run:
    run = programs.command("fields", "-p", p, "--degree", degree)
    with run.output.open() as lines:
        timing.agree(sum(1 for _ in lines) == count, f"the fields of degree {degree} over Q_{p}")
    return run


def sample(run: Run, rng: random.Random) -> list[Any]:
    return [json.loads(line) for line in rng.sample(run.output.read_text().splitlines(), SAMPLE)]


def named(programs: Programs, fields: list[Any], rng: random.Random) -> float:
    """The seconds of a batch in which each field is given by a random generator."""

    def disguised(row: Any) -> str:
        f, p = peers.polynomial(row["poly"]), int(row["p"])
        while True:
            a = pari.Polrev([rng.randrange(1, 9) * p ** rng.randrange(2) for _ in row["poly"][1:]])
            if (g := pari.Mod(a, f).charpoly()).issquarefree():
                return json.dumps({"p": p, "poly": str(g)}) + "\n"

    table = programs.file("".join(map(disguised, fields)))
    run = programs.command("analyze", "--batch", table, "--canonical")
    found = [row["canonical"] for row in rows(run)]
    timing.agree(found == [row["poly"] for row in fields], "the canonical polynomials")
    return run.seconds


def measure(programs: Programs) -> str:
    baseline, rng = peers.elimination(), random.Random(1)
    octics, decics = listed(programs, 2, 8, 1823), listed(programs, 2, 10, 158)
    twelve, sixteen = listed(programs, 2, 12, 5493), listed(programs, 2, 16, 890_111)
    twenty = programs.command("fields", "-p", 5, "--degree", 20)
    field = programs.construct(2, 11, 100).output
    cases = [
        ("`--canonical` on the 1,823 octics of Q_2", named(programs, rows(octics), rng), 20),
        ("A field of degree 16 over Q_2", named(programs, sample(sixteen, rng), rng) / SAMPLE, 0.1),
        ("A field of degree 20 over Q_5", named(programs, sample(twenty, rng), rng) / SAMPLE, 0.1),
        (
            "The paper's field, q = 11, e = 100",
            programs.command("analyze", "--field", field, "--canonical").seconds,
            50,
        ),
        ("`fields -p 2 --degree 8`", octics.seconds, 5),
        ("`fields -p 2 --degree 12`", twelve.seconds, 30),
        ("`fields -p 2 --degree 16`", sixteen.seconds, 5000),
    ]
    seconds, theirs = timing.call(lambda: pari.padicfields(2, 10))
    timing.agree(len(theirs) == 158, "PARI's fields of degree 10")
    return report.targets(
        [
            *(report.within(case, ours, baseline, BASELINE, most) for case, ours, most in cases),
            report.memory("The same, peak memory", sixteen.peak_bytes, 200e6),
            report.faster("`fields -p 2 --degree 10`", decics.seconds, seconds, "PARI", 50),
        ]
    )
