"""Short inputs that are hard for a naive method, beside FLINT's row reduction or PARI."""

from . import peers, report, timing
from .peers import pari
from .programs import Programs

MERSENNE = 2**127 - 1
# Each command, with a key of its answer and the value that it must have.
CASES = [
    ("eval -p 3 --poly 3*x^200+1 1/(1+x+O(3^10)) --norm", "valuation", "1/200"),
    ("analyze -p 2 2*x^1000+x+1 --precision 10", "irreducible", False),
    ("analyze -p 2 2^50*x^500+x^499+1", "irreducible", False),
    ("eval -p 2 --poly x^1279+x^216+1 x --teichmuller 20", "teichmuller_precision", 20),
    ("construct -p 2 -f 2048", "f", 2048),
]


def measure(programs: Programs) -> str:
    rows = []
    for line, key, value in CASES:
        ours = programs.command(*line.split())
        timing.agree(ours.json()[key] == value, line)
        rows.append(report.within(f"`{line}`", ours.seconds, peers.elimination(), "`rref`", 10))

    line = "analyze -p 2^127-1 x^500-2"
    ours, f = programs.command(*line.split()), pari("x^500 - 2")
    seconds, degrees = timing.call(lambda: pari.factormod(f, MERSENNE, 1)[0])
    found = [factor["degree"] for factor in ours.json()["factors"]]
    timing.agree(found == sorted(map(int, degrees)), line)
    rows.append(report.within(f"`{line}`", ours.seconds, seconds, "PARI's `factormod`", 2))

    line = "construct -p 2 --unramified t^9689+t^84+1 -e 3 --precision 24"
    ours, h = programs.command(*line.split()), pari("Mod(1, 2)*(x^9689 + x^84 + 1)")
    seconds, is_irreducible = timing.call(h.polisirreducible)
    timing.agree(bool(is_irreducible) and ours.json()["f"] == 9689, line)
    rows.append(report.within(f"`{line}`", ours.seconds, seconds, "PARI's test of H", 2))
    return report.targets(rows)
