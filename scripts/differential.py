"""Compares the orthopadic command with PARI on seeded random inputs.

The inputs favour p = 2 and 3, wild ramification and close factors. Run it with a Python that has
cypari2 (`pip install passagemath-pari`), after `cargo build --release`.
"""

import argparse
import json
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from fractions import Fraction
from pathlib import Path
from typing import Any

import cypari2

Gen = Any
pari = cypari2.Pari()
x, y = pari("x"), pari("y")
PRIMES = [2] * 6 + [3] * 4 + [5, 7, 13, 2**61 - 1, 2**89 - 1]


class Disagreement(Exception):
    """The command's answer is not PARI's."""


def expect(found: object, wanted: object, what: str) -> None:
    if found != wanted:
        raise Disagreement(f"{what}: found {found}, but PARI has {wanted}")


def polynomial(coefficients: list[str]) -> Gen:
    return pari.Polrev([pari(c) for c in coefficients])


def order(a: Gen, p: int) -> int:
    return int(a.valuation(p)) if a != 0 else sys.maxsize


class Trials:
    """Each `check_` method draws one input and compares the two answers."""

    def __init__(self, binary: Path, seed: str) -> None:
        self.binary, self.random = binary, random.Random(seed)
        self.p = self.random.choice(PRIMES)
        self.command: list[str] = []

    def ask(self, *words: object, may_be_open: bool = False) -> Any:
        self.command = [str(word) for word in words]
        line = [str(self.binary), *self.command, "--format", "json"]
        done = subprocess.run(line, capture_output=True, text=True, timeout=60, check=False)
        if may_be_open and done.returncode == 3:
            return None
        expect(done.returncode, 0, f"exit status ({done.stderr.strip()})")
        return json.loads(done.stdout)

    def noise(self, length: int) -> Gen:
        p, draw = self.p, self.random.randrange
        return pari.Polrev([draw(-p, p * p) * p ** draw(4) for _ in range(length)])

    def layered(self, largest: int) -> Gen:
        """A power of a polynomial of the same kind, slightly moved: deep, and often wild."""
        f = x + self.noise(1)
        while True:
            times = self.random.choice([2, 2, 3, 4, min(self.p, 5)])
            degree = int(f.poldegree()) * times
            if degree > largest:
                return f
            depth = self.random.randrange(3 * degree if self.p < 100 else 5)
            f = f**times + self.p**depth * self.noise(self.random.randint(1, degree))

    def squarefree(self) -> Gen:
        largest = self.random.choice([4, 8, 12, 18, 27]) if self.p < 100 else 6
        while True:
            f = self.layered(largest)
            if self.random.random() < 0.5:
                near = self.layered(largest // 3 + 1)
                gaps = [
                    self.p ** self.random.randrange(40) for _ in range(self.random.randint(2, 3))
                ]
                f = pari.vecprod([near + gap * self.noise(int(near.poldegree())) for gap in gaps])
            if f.issquarefree():
                return f

    def invariants(self, f: Gen) -> tuple[list[tuple[int, int]], int]:
        """Each factor's e and f, and the valuation of the discriminant, by Round 4."""
        shapes, discriminant = [], 0
        for part in f.factor()[0]:
            field = pari.nfinit([part, [self.p]], 4, precision=1000)
            shapes += [(int(ideal[2]), int(ideal[3])) for ideal in field.idealprimedec(self.p)]
            discriminant += order(pari.nfdisc([part, [self.p]]), self.p)
        return sorted(shapes), discriminant

    def compare(self, answer: Any, f: Gen) -> int:
        shapes, discriminant = self.invariants(f)
        expect(sorted((part["e"], part["f"]) for part in answer["factors"]), shapes, "e and f")
        expect(answer["discriminant_valuation"], discriminant, "discriminant")
        return discriminant

    def compare_factors(self, answer: Any, f: Gen, digits: int) -> None:
        spare = 2 * abs(order(f.poldisc(), self.p)) + 20
        truth = [part.liftall() for part in f.factorpadic(self.p, digits + spare)[0]]
        for part in answer["factors"]:
            found = polynomial(part["polynomial"])
            same = [g for g in truth if order(g - found, self.p) >= digits]
            expect(bool(same), True, f"a factor {found}")
            truth.remove(same[0])
        expect(truth, [], "factors left over")

    def check_invariants(self) -> None:
        f = self.squarefree()
        answer = self.ask("analyze", "-p", self.p, f)
        discriminant = self.compare(answer, f)
        expect(2 * answer["index"], order(f.poldisc(), self.p) - discriminant, "twice the index")

    def check_rational_polynomials(self) -> None:
        f, scale = self.squarefree(), pari(self.p) ** self.random.randint(-2, 2) * 11
        moved = f.subst("x", scale * x + pari(self.random.randrange(9)) / self.p) * 3 / 10
        self.compare(self.ask("analyze", "-p", self.p, moved), f)

    def check_factors(self) -> None:
        f, digits = self.squarefree(), self.random.choice([1, 2, 5, 20, 64, 150])
        self.compare_factors(self.ask("analyze", "-p", self.p, f, "--precision", digits), f, digits)

    def check_inexact_polynomials(self) -> None:
        f, p = self.squarefree(), self.p
        n = int(f.poldegree())
        known = 1 + self.random.randrange(2 + 3 * order(f.poldisc(), p) // n)
        text = " + ".join([str(f)] + [f"O({p}^{known})*x^{i}" for i in range(n)])
        digits = self.random.randint(1, known)
        flags = self.random.choice([[], ["--precision", digits]])
        answer = self.ask("analyze", "-p", p, text, *flags, may_be_open=True)
        if answer is not None:
            moved = f + p**known * self.noise(n)
            expect(bool(moved.issquarefree()), True, "squarefree")
            self.compare(answer, moved)
            if flags:
                self.compare_factors(answer, moved, digits)

    def check_valuations(self) -> None:
        f = self.layered(16 if self.p < 100 else 6)
        if f.issquarefree() and len(self.invariants(f)[0]) == 1:
            n = int(f.poldegree())
            a = (self.layered(n) ** self.random.randint(1, 3) / self.p + self.p**9) % f
            answer = self.ask("eval", "-p", self.p, "--poly", f, a, "--norm", "--charpoly")
            norm = pari.Mod(a, f).norm()
            expect(pari(answer["norm"]), norm, "norm")
            expect(polynomial(answer["charpoly"]), pari.Mod(a, f).charpoly(), "charpoly")
            wanted = str(Fraction(order(norm, self.p), n)) if a != 0 else "inf"
            expect(answer["valuation"], wanted, "valuation")

    def small_field(self) -> Gen:
        while True:
            f = self.layered(4 if self.p < 100 else 2)
            if f.issquarefree() and len(self.invariants(f)[0]) == 1:
                return f

    def over_field(self, f: Gen) -> tuple[Gen, list[tuple[int, int]]]:
        """A monic g(x, y) that stays irreducible over Q(x), and e and f for each prime above."""
        degree, n = self.random.randint(2, 4 if self.p < 100 else 2), int(f.poldegree())
        while True:
            g = y**degree + sum(self.noise(n) * y**k for k in range(degree))
            norm = pari.polresultant(f, g.subst("y", y - x), "x").subst("y", x)
            if norm.polisirreducible():
                return g, self.invariants(norm)[0]

    def expect_close(self, value: Any, truth: Gen, f: Gen, what: str) -> None:
        """The value is right as far as it says, which is 20 digits at least."""
        rest = pari.Mod(polynomial(value["element"]) - truth, f).norm()
        if "error_valuation" not in value:
            expect(rest, 0, what)
            return
        known = Fraction(value["error_valuation"])
        expect(20 <= known <= Fraction(order(rest, self.p), int(f.poldegree())), True, what)

    def check_roots(self) -> None:
        f = self.small_field()
        (g, shapes), [shape] = self.over_field(f), self.invariants(f)[0]
        planted = self.noise(int(f.poldegree()))
        roots = self.ask("roots", "-p", self.p, "--poly", f, g * (y - planted) ** 2)["roots"]
        times = sorted(root["multiplicity"] for root in roots)
        expect(times, [1] * shapes.count(shape) + [2], "the multiplicities")
        for root in roots:
            if root["multiplicity"] == 2:
                self.expect_close(root, planted, f, "the double root")

    def check_extensions(self) -> None:
        """The relative norms and traces over all the factors multiply and add up to those of g."""
        f = self.small_field()
        (g, shapes), n = self.over_field(f), int(f.poldegree())
        a = 1 + self.p * sum(self.noise(n) * y**k for k in range(int(g.poldegree(y))))
        found, norm, trace = [], pari(1), pari(0)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "L.json"
            for number in range(1, len(shapes) + 1):
                field = self.ask("extend", "-p", self.p, "--poly", f, g, "--choose", number)
                path.write_text(json.dumps(field))
                found.append((field["e"], field["f"]))
                flags = ["--over", "base", "--norm", "--trace"]
                below = self.ask("eval", "--field", path, str(a).replace("x", "base_x"), *flags)
                norm = norm * polynomial(below["relative_norm"]["element"]) % f
                trace += polynomial(below["relative_trace"]["element"])
        expect(sorted(found), shapes, "e and f")
        whole = pari.polresultant(g, pari("z") - a, y)
        degree = int(g.poldegree(y))
        for what, ours, truth in [
            ("the norm", norm, (-1) ** degree * whole.polcoef(0, "z")),
            ("the trace", trace, -whole.polcoef(degree - 1, "z")),
        ]:
            value = {"element": [str(c) for c in ours.Vecrev()], "error_valuation": "20"}
            self.expect_close(value, truth, f, what)

    def check_construction(self) -> None:
        p, draw = self.p, self.random.randint
        e, f, digits = self.random.choice([1, 2, 3, 4, 6, 8, 9, 16, 27]), draw(1, 7), draw(1, 70)
        h = x**f + self.noise(f)
        while not (h * pari.Mod(1, p)).polisirreducible():
            h = x**f + pari.Polrev([draw(-p, p) for _ in range(f)])
        t, size = pari("t"), self.random.choice([1, 1, 10**30])
        g = x**e + p * (draw(1, p - 1) + p * self.noise(1) + x * size * self.noise(e - 1))
        if self.random.random() < 0.3:
            g += p * t * (p + x * self.noise(e - 1))
        truth = pari.polresultant(h.subst("x", t), g.subst("x", x - t), t)
        command = ["construct", "-p", p, "--unramified", h, "--eisenstein", g]
        expect(polynomial(self.ask(*command)["polynomial"]), truth, "F")
        answer = self.ask(*command, "--precision", digits, "--generators")
        modulus = pari.Mod(1, p**digits)
        expect(polynomial(answer["polynomial"]) * modulus, truth * modulus, "F mod p^N")
        theta, pi = (pari.Mod(polynomial(answer[k]) * modulus, truth) for k in ("theta", "pi"))
        roots = [h.subst("x", theta), pari.substvec(g, [x, t], [pi, theta]), theta + pi - x]
        expect([root.liftall() == 0 for root in roots], [True] * 3, "H(θ), G(π), θ + π − ζ")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    built = Path(__file__).resolve().parent.parent / "target/release/orthopadic"
    parser.add_argument("--binary", type=Path, default=built)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--seconds", type=float, default=60)
    options = parser.parse_args()
    sys.set_int_max_str_digits(0)
    pari.default("debugmem", 0)
    pari.default("nbthreads", 1)
    pari.allocatemem(10**8, 4 * 10**9, silent=True)

    checks: list[Callable[[Trials], None]]
    checks = [check for name, check in vars(Trials).items() if name.startswith("check_")]
    counts: Counter[str] = Counter()
    end, case = time.monotonic() + options.seconds, 0
    while time.monotonic() < end:
        check, trials = checks[case % len(checks)], Trials(options.binary, f"{options.seed} {case}")
        try:
            check(trials)
            counts[check.__name__] += bool(trials.command)
        except (Disagreement, subprocess.TimeoutExpired) as fault:
            counts["disagreements"] += 1
            print(f"case {case}: {fault}\n  {trials.command}", flush=True)
        except cypari2.PariError:
            counts["PARI failed"] += 1
        case += 1
    print(", ".join(f"{name.removeprefix('check_')}: {n}" for name, n in counts.items()))
    return int(counts["disagreements"] > 0)


if __name__ == "__main__":
    sys.exit(main())
