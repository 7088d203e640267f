"""Unit groups, Hilbert symbols and norm groups."""

import random

from . import peers, report, timing
from .lattice import BASELINE
from .programs import Programs


def eisenstein(degree: int, rng: random.Random) -> list[int]:
    """A random one at 2, constant term first."""
    return [2 + 4 * rng.randrange(8), *(2 * rng.randrange(16) for _ in range(degree - 1)), 1]


def quadratic(programs: Programs, rng: random.Random) -> report.Row:
    f = eisenstein(32, rng)
    a, b = ([rng.randrange(1, 16) for _ in range(32)] for _ in range(2))
    ours = programs.command("hilbert", "-p", 2, "--poly", f, a, b)
    symbol = peers.pari(
        "(f, a, b) -> my(K = nfinit([f, [2]], 4)); nfhilbert(K, a, b, idealprimedec(K, 2)[1])"
    )
    seconds, sign = timing.call(lambda: symbol(*map(peers.pari.Polrev, (f, a, b))))
    timing.agree(ours.json()["element"] == [str(sign)], "the quadratic symbol")
    case = "`hilbert` at p = 2 and degree 32"
    return report.faster(case, ours.seconds, seconds, "PARI's `nfinit` and `nfhilbert`", 10)


def cubes(programs: Programs) -> report.Row:
    built = programs.construct(2, 10067, 10, "--precision=32")
    ours = programs.command("units", "--field", built.output, "-n", 3, "pi^4*(1 + t^777 + t^9001)")
    answer = ours.json()
    timing.agree(answer["orders"] == ["3", "3"] and answer["logs"][0][0] == "1", "K*/K*^3")
    case = "`units -n 3` with one logarithm, at q = 10067 and e = 10"
    return report.within(case, ours.seconds, built.seconds, "`construct`", 10)


def measure(programs: Programs) -> str:
    rng, baseline = random.Random(1), peers.elimination()
    dense = [1, *(rng.randrange(8) for _ in range(1023))]
    large = programs.command("units", "-p", 2, "--poly", "x^1024 + 2", "-n", 2, dense)
    timing.agree(len(large.json()["logs"][0]) == 1026, "the rank of K*/K*^2")
    cases = [
        (
            "A logarithm in K*/K*² at degree 384, in the library",
            programs.library("units")["log"],
            0.05,
        ),
        ("`units -n 2` with one logarithm, in `x^1024 + 2`", large.seconds, 10),
    ]
    for p, n, f, b in [(3, 27, "x^18 + x^9 + 1", "3*x^2 + x + 1"), (2, 16, "x^8 + 1", "x^2 + 2")]:
        run = programs.command("hilbert", "-p", p, "--poly", f, "x", b, "-n", n)
        norm = int(peers.pari(f"norm(Mod({b}, {f}))"))
        power = peers.pari(f"lift(Mod(x, {f})^{pow(norm, -1, n * n) // n})")
        error = peers.polynomial(run.json()["element"]) - power
        timing.agree(error == 0 or error.valuation(p) >= 20, "the cyclotomic character")
        cases.append((f"`hilbert -n {n}` in Q_{p}(ζ_{n})", run.seconds, 10))
    # It is Q_2(ζ_8, ζ_7), so it is abelian.
    f = peers.pari("polcompositum(x^4 + 1, x^3 + x + 1)[1]")
    norms = programs.command("norms", "-p", 2, "--poly", f)
    timing.agree(norms.json()["index"] == 12, "the norm index")
    cases.append(("`norms` at p = 2 and degree 12", norms.seconds, 0.3))
    rows = [report.within(case, ours, baseline, BASELINE, most) for case, ours, most in cases]
    return report.targets([quadratic(programs, rng), *rows, cubes(programs)])
