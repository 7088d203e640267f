"""PARI and FLINT. Run as a program, this does one Round 4, so that its memory can be measured."""

import importlib
import json
import random
import sys
from functools import cache
from pathlib import Path
from typing import Any

from . import timing

# Imported by name, so that checking types needs neither of them.
flint = importlib.import_module("flint")
pari = importlib.import_module("cypari2").Pari()
pari.default("debugmem", 0)
pari.default("nbthreads", 1)
# Only the part of the stack that is used becomes resident, and growing it would cost PARI time.
pari.allocatemem(2 * 10**9, 8 * 10**9, silent=True)


def versions() -> str:
    return f"PARI {'.'.join(map(str, pari.version()[:3]))}, python-flint {flint.__version__}"


def polynomial(coefficients: list[str]) -> Any:
    return pari.Polrev([pari(c) for c in coefficients])


def round4(pairs: list[tuple[Any, int]]) -> tuple[float, list[int]]:
    """The seconds that PARI takes for a p-maximal order of each (F, p), and their discriminants'
    valuations, which come with the bases."""
    run = pari("all -> apply(a -> my(d); nfbasis([a[1], [a[2]]], &d); valuation(d, a[2]), all)")
    inputs = pari([list(pair) for pair in pairs])
    seconds, valuations = timing.call(lambda: run(inputs))
    return seconds, list(map(int, valuations))


@cache
def elimination() -> float:
    """The seconds of FLINT's echelon form of a random 500 by 1000 matrix mod a 50-bit prime."""
    rng, prime = random.Random(1), int(pari.precprime(2**50))
    matrix = flint.nmod_mat(500, 1000, [rng.randrange(prime) for _ in range(500_000)], prime)
    seconds: float = timing.call(matrix.rref)[0]
    return seconds


if __name__ == "__main__":
    field = json.loads(Path(sys.argv[1]).read_text())
    print(json.dumps(round4([(polynomial(field["polynomial"]), int(field["p"]))])))
