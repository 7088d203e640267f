"""The paper's construction, beside PARI's composed sum."""

import os
import random
import re
from typing import Any

from . import report, timing
from .peers import flint, pari, polynomial
from .programs import Programs, Run

MODULUS = 2**32
LENGTHS = (1_000, 10_600, 16_384, 1_018_000)


def composed_sum(ours: Run, q: int) -> float:
    """The seconds that PARI takes for the same F."""
    field = ours.json()
    g, h = polynomial(field["eisenstein"]), pari.polcyclo(q)
    # PARI's generator is the difference of the roots, so it gets the polynomial of -π.
    negated = g.subst("x", pari("-x")) * (-1) ** int(g.poldegree())
    seconds, f = timing.call(lambda: pari.polcompositum(negated, h, 2))
    timing.agree(f == polynomial(field["polynomial"]), f"F for q = {q}")
    return seconds


def check_at_points(field: Any) -> None:
    """F(a) is the resultant of G(y) and H(a - y), which is quick modulo 2^32."""
    ring = flint.fmpz_mod_poly_ctx(MODULUS)
    f, g, h = (list(map(int, field[key])) for key in ("polynomial", "eisenstein", "unramified"))
    for a in (1, 3):
        remainder = flint.fmpz_poly([int(c) for c in ring(h)(ring([a, -1])).coeffs()])
        remainder = flint.fmpz_poly(
            [c % MODULUS for c in (remainder % flint.fmpz_poly(g)).coeffs()]
        )
        value = 0
        for c in reversed(f):
            value = (value * a + c) % MODULUS
        timing.agree(flint.fmpz_poly(g).resultant(remainder) % MODULUS == value, f"F({a}) mod 2^32")


def product(length: int, seconds: float) -> report.Row:
    rng = random.Random(1)
    a, b = (flint.nmod_poly([rng.randrange(MODULUS) for _ in range(length)], MODULUS) for _ in "ab")
    case = f"A product mod 2^32 of length {length:,}, in the library"
    return report.faster(case, seconds, timing.call(lambda: a * b)[0], "FLINT", 1)


def long_exact(programs: Programs, short: Run) -> list[report.Row]:
    """An F with 90 times the bits of the first row's. Its lowest terms are checked modulo 2^32."""
    exact = programs.construct(2, 1019, 100)
    finite = programs.construct(2, 1019, 100, "--precision=32").json()["polynomial"]
    with exact.output.open("rb") as text:
        _, _, rest = text.read(1 << 20).partition(b'"polynomial"')
    exact.output.unlink()
    lowest = re.findall(rb"-?\d+", rest)[:-1]
    # 10^32 is a multiple of 2^32, so the last 32 digits decide.
    residues = [int(c[-32:]) * (-1 if c[:1] == b"-" and c[32:] else 1) % MODULUS for c in lowest]
    agrees = bool(lowest) and residues == list(map(int, finite[: len(lowest)]))
    timing.agree(agrees, "the exact F modulo 2^32")
    return [
        report.within("Exact F, q = 1019, e = 100", exact.seconds, short.seconds, "q = 107", 135),
        report.memory("The same, peak memory", exact.peak_bytes, 7e8),
    ]


def cyclotomic_analysis(programs: Programs) -> report.Row:
    """The invariants of a field of degree 1,000,420, from its F and nothing else."""
    built = programs.construct(2, 100043, 10, "--precision=32")
    terms = " + ".join(f"{c}*x^{k}" for k, c in enumerate(built.json()["polynomial"][:-1]))
    text = programs.file(f"x^1000420 + {terms} + O(2^32)")
    ours = programs.command("analyze", "-p", 2, f"@{text}")
    [factor] = ours.json()["factors"]
    timing.agree((factor["e"], factor["f"]) == (10, 100042), "e and f from F alone")
    case = "`analyze` of F mod 2^32 alone, q = 100043, e = 10"
    return report.within(case, ours.seconds, built.seconds, "`construct`", 3)


def measure(programs: Programs) -> str:
    first = programs.construct(2, 107, 100)
    peer = composed_sum(first, 107)
    rows = [report.faster("Exact F, q = 107, e = 100", first.seconds, peer, "PARI", 50)]
    if (os.cpu_count() or 1) > 1:
        two = programs.construct(2, 107, 100, threads=2)
        timing.agree(two.json() == first.json(), "two threads")
        case = "The same, on two threads"
        rows.append(report.faster(case, two.seconds, first.seconds, "one thread", 1.6))
    for q, e, target in [(5, 1000, 30), (1019, 4, 25), (59, 17, 12)]:
        ours, case = programs.construct(2, q, e), f"Exact F, q = {q}, e = {e}"
        rows.append(report.faster(case, ours.seconds, composed_sum(ours, q), "PARI", target))

    small, large = (programs.construct(2, 1019, e, "--precision=32") for e in (100, 1000))
    check_at_points(large.json())
    library = programs.library("construct")
    basis = programs.construct(2, 59, 58, "--basis", "--precision=32")
    basis.output.unlink()
    case = "F mod 2^32, q = 1019, e = 1000"
    rows += [
        report.within(case, large.seconds, peer, "PARI's first row", 0.5),
        report.within("The same", large.seconds, small.seconds, "e = 100", 15),
        report.memory("The same, peak memory", large.peak_bytes, 1.3e8),
        report.within(
            "The same, in the library",
            library["million"],
            library["product 1018000"],
            "our product",
            4.5,
        ),
        report.memory("Basis mod 2^32, q = 59, e = 58, peak memory", basis.peak_bytes, 1e8),
    ]
    rows += [*long_exact(programs, first), cyclotomic_analysis(programs)]
    return report.targets([*rows, *(product(n, library[f"product {n}"]) for n in LENGTHS)])
