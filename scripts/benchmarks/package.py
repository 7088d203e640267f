"""The Python package, beside the same calls from Rust."""

import importlib
import subprocess
import sys
from functools import cache
from typing import Any

from . import report, timing
from .lattice import DIGITS, RANK, E, P, Q, random_vectors
from .programs import ROOT, Programs


def pip_install(*arguments: str) -> None:
    install = [sys.executable, "-m", "pip", "install", "-q", "--disable-pip-version-check"]
    subprocess.run([*install, *arguments], check=True, stdout=sys.stderr)
    importlib.invalidate_caches()


@cache
def installed() -> Any:
    """The package as it is in this tree, on one thread."""
    pip_install("--force-reinstall", str(ROOT))
    op = importlib.import_module("orthopadic")
    op.set_threads(1)
    return op


def measure(programs: Programs) -> str:
    op = installed()
    construct, _ = timing.call(lambda: op.construct(p=2, q=11, e=100, seed=1))
    field = op.construct(p=P, q=Q, e=E, seed=1, precision=DIGITS)
    target, *vectors = (field(v).with_precision(DIGITS) for v in random_vectors(RANK + 1, 1))
    lattice = field.lattice(vectors)
    cvp, _ = timing.call(lambda: lattice.closest_vector(target))

    rust = programs.library("construct") | programs.library("lattice")
    return report.targets(
        [
            report.within("`construct`, q = 11, e = 100", construct, rust["thousand"], "Rust", 1.2),
            report.within("A CVP at rank 500", cvp, rust["cvp"], "Rust", 1.2),
        ]
    )
