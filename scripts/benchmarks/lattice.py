"""Lattices, beside an elimination of the same size in FLINT."""

import json
import random
from pathlib import Path

from . import peers, report, timing
from .programs import Programs, Run

P, Q, E, DIGITS, RANK = 5, 23, 45, 20, 500
DEGREE = (Q - 1) * E
BASELINE = "FLINT's `rref`"


def random_vectors(length: int, digits: int, spread: int = 1) -> list[list[int]]:
    """Row i is a multiple of P^(i mod spread)."""
    rng, modulus = random.Random(1), P**digits
    return [
        [rng.randrange(modulus) * P ** (i % spread) % modulus for _ in range(length)]
        for i in range(RANK)
    ]


def matrix_file(programs: Programs, rows: list[list[int]]) -> Path:
    return programs.file(json.dumps([list(map(str, row)) for row in rows]))


def orthogonalize(programs: Programs, vectors: list[list[int]], digits: int, space: str) -> Run:
    path = matrix_file(programs, vectors)
    ours = programs.command(
        "lattice", "orthogonalize", space, "--vectors", path, f"--precision={digits}"
    )
    basis = ours.json()["basis"]
    timing.agree(len(basis) == RANK, "the rank")
    for row in basis[::50]:
        coefficients, modulus = list(map(int, row["coefficients"])), P ** row["precision"]
        element = row["element"] + ["0"] * (len(vectors[0]) - len(row["element"]))
        for column, entry in zip(zip(*vectors, strict=True), element, strict=True):
            total = sum(c * a for c, a in zip(coefficients, column, strict=True))
            timing.agree((total - int(entry)) % modulus == 0, "a vector and its coefficients")
    return ours


def smith(programs: Programs, n: int) -> report.Row:
    """Z_p^n against the rows of a random matrix, some of them multiples of P."""
    rng = random.Random(n)
    rows = [[rng.randrange(-99, 100) * P ** (i % 3) for _ in range(n)] for i in range(n)]
    units = matrix_file(programs, [[int(i == j) for j in range(n)] for i in range(n)])
    other = matrix_file(programs, rows)
    ours = programs.command("lattice", "compare", "-p", P, "--vectors", units, "--other", other)
    seconds, divisors = timing.call(peers.pari.matrix(n, n, [x for r in rows for x in r]).matsnf)
    exponents = sorted(int(d.valuation(P)) for d in divisors)
    timing.agree(ours.json()["divisors"] == exponents, "the elementary divisors")
    case = f"`compare` of exact {n} × {n} matrices"
    return report.faster(case, ours.seconds, seconds, "PARI's `matsnf`", 1)


def common_basis(programs: Programs, n: int) -> Run:
    rng, flags = random.Random(n), []
    for prefix in ("--", "--other-"):
        rows = [[rng.randrange(P**DIGITS) for _ in range(n)] for _ in range(n)]
        weights = ",".join(f"{rng.randrange(-9, 9)}/3" for _ in range(n))
        flags += [f"{prefix}norm-basis={matrix_file(programs, rows)}", f"{prefix}weights={weights}"]
    ours = programs.command("lattice", "common-basis", "-p", P, *flags)
    for norm in (flags[:2], [flag.replace("--other-", "--") for flag in flags[2:]]):
        found = programs.command("check", "-p", P, *norm, "--vectors", ours.output).json()
        timing.agree(found["orthogonal"] and len(found["valuations"]) == n, "the common basis")
    return ours


def far_weights(programs: Programs, command: str) -> report.Row:
    """Both runs are little more than the start of a process, which varies by a fifth."""
    far, near = (
        programs.command("lattice", command, "-p", 3, f"--weights={w},-{w}", "[1,1;1,2]").seconds
        for w in (1000000, 1)
    )
    return report.within(f"`{command}` under the weights ±10^6", far, near, "the weights ±1", 1.2)


def measure(programs: Programs) -> str:
    field = programs.construct(P, Q, E, f"--precision={DIGITS}").output
    ours = orthogonalize(programs, random_vectors(DEGREE, DIGITS), DIGITS, f"--field={field}")
    plain = orthogonalize(programs, random_vectors(1000, DIGITS), DIGITS, f"--prime={P}")
    spread = orthogonalize(programs, random_vectors(1000, 64, 44), 64, f"--prime={P}")

    baseline, library = peers.elimination(), programs.library("lattice")
    return report.targets(
        [
            report.within("Orthogonalise 500 vectors", ours.seconds, baseline, BASELINE, 5),
            report.within("The same in Q_5^1000", plain.seconds, baseline, BASELINE, 2),
            report.within(
                "The same with row i times 5^(i mod 44), to 64 digits",
                spread.seconds,
                plain.seconds,
                "the row above",
                4,
            ),
            report.within(
                "`common-basis` in Q_5^300, for two dense norm bases",
                common_basis(programs, 300).seconds,
                baseline,
                BASELINE,
                5,
            ),
            *(far_weights(programs, command) for command in ("hermite", "dual")),
            *(smith(programs, n) for n in (80, 200)),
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
