"""Elements, roots and functions from Python, beside Sage's."""

import importlib
import math
import random
import statistics
import timeit
from collections.abc import Iterator
from typing import Any

from . import report, timing
from .package import installed, pip_install
from .programs import ROOT, Programs

# Sage's `roots` needs these beside the usual parts.
FOR_ROOTS = ["passagemath-singular==10.8.13", "passagemath-polyhedra==10.8.13"]
# p, e, f and the digits. Sage has fast types only where e or f is 1.
SHAPES = [(5, 4, 1, 20), (5, 100, 1, 100), (2, 32, 1, 2000), (3, 1, 4, 20), (2, 1, 100, 300)]
STATEMENTS = ["a + b", "a * b", "1 / a", "a ** 1000003"]


class Sage:
    def __init__(self) -> None:
        pip_install("-r", str(ROOT / "scripts" / "sage-requirements.txt"), *FOR_ROOTS)
        for part in ("pari", "modules", "singular", "polyhedra"):
            importlib.import_module(f"passagemath_{part}")
        self.factory = importlib.import_module("sage.rings.padics.factory")
        self.ring = importlib.import_module("sage.rings.integer_ring").ZZ["x"]

    def ramified(self, p: int, g: list[int], digits: int) -> Any:
        return self.factory.Qp(p, digits).extension(self.ring(g), names="w")

    def unramified(self, p: int, h: list[int], digits: int) -> Any:
        order = (p, len(h) - 1)
        return self.factory.Qq(order, digits, modulus=self.ring(h), names="w", check=False)


def shifted(coefficients: dict[int, int]) -> list[int]:
    """f(x + 1), for the f with these terms."""
    degrees = range(max(coefficients) + 1)
    return [sum(c * math.comb(k, i) for k, c in coefficients.items()) for i in degrees]


def agree(field: Any, ours: Any, theirs: Any, digits: int, what: str) -> None:
    gap = (ours - field(theirs)).within(digits)
    timing.agree(gap.error_valuation == digits and gap.lift() == 0, what)


def seconds(statement: str, a: Any, b: Any) -> float:
    """One run may be too short for the clock."""
    timer = timeit.Timer(statement, globals={"a": a, "b": b})
    count = math.ceil(0.02 / timer.timeit(1))
    return min(timer.repeat(5, count)) / count


def arithmetic(op: Any, sage: Sage) -> Iterator[report.Row]:
    rng, times = random.Random(1), []
    for p, e, f, digits in SHAPES:
        if f == 1:
            g = [p] + [p * rng.randrange(p) for _ in range(e - 1)] + [1]
            ours, theirs = op.construct(p, eisenstein=g), sage.ramified(p, g, digits)
        else:
            ours, theirs = op.construct(p, q=f + 1), sage.unramified(p, [1] * (f + 1), digits)
        lists = [[1] + [rng.randrange(p**digits) for _ in range(e * f - 1)] for _ in "ab"]
        a, b = (ours(entries, precision=digits) for entries in lists)
        c, d = (sage.ring(entries)(theirs.gen()) for entries in lists)
        for statement in STATEMENTS:
            case = f"`{statement}`, p = {p}, e = {e}, f = {f}, {digits} digits"
            times.append((case, seconds(statement, a, b), seconds(statement, c, d)))
    means = (statistics.geometric_mean(column) for column in list(zip(*times, strict=True))[1:])
    case = f"`+`, `*`, `/` and `**` in {len(SHAPES)} fields, geometric mean"
    yield report.within(case, next(means), next(means), "Sage", 0.3)
    case, own, other = max(times, key=lambda row: row[1] / row[2])
    yield report.within(f"The worst of them: {case}", own, other, "Sage", 1.25)


def roots(op: Any, sage: Sage) -> Iterator[report.Row]:
    small, large = shifted({32: 1, 0: 1}), shifted(dict.fromkeys(range(0, 101, 25), 1))
    # Each run makes its own field, so that it reuses nothing.
    first, found = timing.call(lambda: op.Field(small, 2).roots(small, 50))
    ring = sage.ramified(2, small, 50)["y"]
    other, theirs = timing.call(lambda: ring(small).roots())
    timing.agree(len(found) == len(theirs) == 32, "the number of roots")
    yield report.faster("The 32 roots of (x + 1)^32 + 1, 50 digits", first, other, "Sage", 50)
    second, found = timing.call(lambda: op.Field(large, 5).roots(large, 50))
    timing.agree(len(found) == 100, "the number of roots of Φ_125")
    case = "The 100 roots of Φ_125(x + 1), 50 digits"
    yield report.within(case, second, other, "Sage, on the row above", 0.5)


def functions(op: Any, sage: Sage) -> Iterator[report.Row]:
    rng, g, digits = random.Random(1), shifted({32: 1, 0: 1}), 1000
    ours, theirs = op.Field(g, 2), sage.ramified(2, g, digits)
    entries = [1] + [rng.randrange(2 ** (10 * digits)) for _ in range(31)]

    def arguments(unit: Any) -> dict[str, Any]:
        return {"log": unit, "exp": 4 * unit, "sqrt": unit * unit}

    short, long = (arguments(ours(entries, precision=k)) for k in (digits, 10 * digits))
    for name, argument in arguments(sage.ring(entries)(theirs.gen())).items():
        own, value = timing.call(getattr(short[name], name))
        other, expected = timing.call(getattr(argument, name))
        power = 2 if name == "sqrt" else 1
        agree(ours, value**power, expected**power, digits - 50, name)
        yield report.faster(f"`{name}`, p = 2, e = 32, 1,000 digits", own, other, "Sage", 10)
        more, _ = timing.call(getattr(long[name], name))
        yield report.within("The same to 10,000 digits", more, own, "1,000 digits", 20)


def measure(programs: Programs) -> str:
    op, sage = installed(), Sage()
    return report.targets([*arithmetic(op, sage), *roots(op, sage), *functions(op, sage)])
