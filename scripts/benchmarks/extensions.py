"""Large extensions, their maps, and the way back down, beside FLINT's row reduction or PARI."""

from . import peers, report, timing
from .peers import pari
from .programs import Programs, Run

# Each polynomial over Q_2, the degree of its splitting field, and the most row reductions for it.
SPLITTING = [
    ("y^8+4*y^6+72", 384, 2),
    ("y^12-4*y^10+14*y^8+16*y^6+10*y^4+10", 3072, 100),
    ("y^64-2", 1024, 30),
    ("y^256+1", 256, 5),
    ("y^197-1", 196, 2),
]


def row(case: str, seconds: float, target: float) -> report.Row:
    return report.within(case, seconds, peers.elimination(), "`rref`", target)


def square_roots(programs: Programs) -> list[Run]:
    """Each step of a tower in which every root is the square root of the one before."""
    steps = [programs.command("extend", "-p", 2, "a1^2 - 2")]
    for k in range(2, 13):
        words = ["extend", "--field", steps[-1].output, f"a{k}^2 - a{k - 1}"]
        plain = [programs.paths["orthopadic"], *words, "--format=json"]
        steps.append(programs.command(*words) if k > 10 else programs.once(plain, programs.file()))
    return steps


def splitting(programs: Programs) -> list[report.Row]:
    rows = []
    for g, degree, target in SPLITTING:
        run = programs.command("extend", "-p", 2, g, "--split")
        timing.agree(run.json()["degree"] == degree, g)
        rows.append(row(f"The splitting field of `{g}`, of degree {degree:,}", run.seconds, target))
        count = programs.command("analyze", "--field", run.output, "--automorphisms")
        timing.agree(count.json()["automorphisms"] == degree, g)
        rows.append(row("`analyze --automorphisms` on it", count.seconds, 2))
    return rows


def isomorphism(programs: Programs, p: int, first: str, second: str) -> report.Row:
    run = programs.command("isomorphic", "-p", p, first, second)
    timing.agree(run.json()["isomorphic"], "the two are isomorphic")
    a, b = (pari(f"ffgen(Mod(1, {p})*({f}))") for f in (first, second))
    seconds, _ = timing.call(lambda: pari("ffembed")(a, b))
    case = f"`isomorphic`, unramified of degree {pari(first).poldegree()} over Q_{p}"
    return report.within(case, run.seconds, seconds, "`ffembed`", 3 + peers.elimination() / seconds)


def measure(programs: Programs) -> str:
    line = "extend -p 2 --poly x^2+x+1 y^512-2*x"
    rows = [row(f"`{line}`", programs.command(*line.split()).seconds, 1)]
    *_, before, last = square_roots(programs)
    timing.agree(last.json()["e"] == 4096, "the degree of the tower")
    rows.append(row("A tower of square roots, the step to degree 4,096", last.seconds, 5))
    rows.append(report.within("The same", last.seconds, before.seconds, "the step before", 2.5))
    rows += splitting(programs)
    listed = programs.library("maps")["automorphisms"]
    rows.append(row("All 384 automorphisms as maps, in the library", listed, 20))
    for line, target in [
        ("analyze -p 2 x^512+1 --automorphisms", 20),
        ("eval -p 3 --poly 3*x^2000+1 1/(1+x+O(3^10)) --norm", 3),
    ]:
        rows.append(row(f"`{line}`", programs.command(*line.split()).seconds, target))
    rows.append(isomorphism(programs, 2, "x^233+x^74+1", "x^233+x^159+1"))
    pari.setrand(1)
    first = pari.ffinit(5, 168).lift()
    rows.append(
        isomorphism(
            programs,
            5,
            str(first),
            str(pari.ffgen(first * pari.Mod(1, 5)).random().minpoly().lift()),
        )
    )

    large = programs.construct(2, 100043, 10, "--precision=20")
    unit = "1/(1 + t^777 + pi*t^90001)"
    flags = ["--over=unramified", "--norm", "--form=tower"]
    for text in ["1 + t^777 + pi*t^90001", unit]:
        down = programs.command("eval", "--field", large.output, text, *flags)
        case = f"`{text}` at degree 1,000,420, and its norm to Q_p(θ)"
        rows.append(report.within(case, down.seconds, large.seconds, "`construct`", 10))
    return report.targets(rows)
