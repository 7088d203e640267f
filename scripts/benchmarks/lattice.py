"""Lattices, beside an elimination of the same size in FLINT."""

import json
import random

from . import peers, report, timing
from .programs import Programs

P, Q, E, DIGITS, RANK = 5, 23, 45, 20, 500
DEGREE = (Q - 1) * E
BASELINE = "FLINT's `rref`"


def random_vectors(count: int, seed: int) -> list[list[int]]:
    rng, modulus = random.Random(seed), P**DIGITS
    return [[rng.randrange(modulus) for _ in range(DEGREE)] for _ in range(count)]


def measure(programs: Programs) -> str:
    precision, vectors = f"--precision={DIGITS}", random_vectors(RANK, 1)
    field = programs.construct(P, Q, E, precision).output
    path = programs.file(json.dumps([list(map(str, vector)) for vector in vectors]))
    ours = programs.command(
        "lattice", "orthogonalize", "--field", field, "--vectors", path, precision
    )
    basis = ours.json()["basis"]
    timing.agree(len(basis) == RANK, "the rank")
    for row in basis[::50]:
        coefficients, modulus = list(map(int, row["coefficients"])), P ** row["precision"]
        element = row["element"] + ["0"] * (DEGREE - len(row["element"]))
        for column, entry in zip(zip(*vectors, strict=True), element, strict=True):
            total = sum(c * a for c, a in zip(coefficients, column, strict=True))
            timing.agree((total - int(entry)) % modulus == 0, "a vector and its coefficients")

    baseline, library = peers.elimination(), programs.library("lattice")
    return report.targets(
        [
            report.within("Orthogonalise 500 vectors", ours.seconds, baseline, BASELINE, 5),
            report.within(
                "A further CVP, in the library", library["cvp"], baseline, BASELINE, 0.02
            ),
            report.within(
                "The same, at distance 5^−10", library["near cvp"], baseline, BASELINE, 0.02
            ),
            *(
                report.within(
                    f"A {name} at e = 450",
                    library[f"{name} 450"],
                    library[f"{name} 45"],
                    "e = 45",
                    20,
                )
                for name in ("product", "valuation")
            ),
        ]
    )
