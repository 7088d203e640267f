"""The Python examples of the manual, of the docstrings and of python/examples."""

import doctest
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import pytest

import orthopadic as op

ROOT = Path(__file__).parents[2]
PAGES = [
    page
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/*.md"))]
    if re.search("^```(python|pycon)$", page.read_text(encoding="utf-8"), re.MULTILINE)
]


@pytest.mark.filterwarnings("ignore:these schemes are broken", "ignore:a random signature")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page(page, tmp_path, monkeypatch):
    """A block marked `python` must run, and one marked `pycon` must print what it shows."""
    monkeypatch.chdir(tmp_path)
    text, names = page.read_text(encoding="utf-8"), {"__name__": "__main__"}
    for block in re.finditer("^```(python|pycon)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        line = text.count("\n", 0, block.start(2))
        if block[1] == "python":
            exec(compile("\n" * line + block[2], page, "exec"), names)
        else:
            test = doctest.DocTestParser().get_doctest(block[2], names, page.name, str(page), line)
            assert doctest.DocTestRunner().run(test, clear_globs=False).failed == 0
            names = test.globs


def test_docstrings():
    assert doctest.testmod(op) == (0, 2)
    public = [getattr(m, name) for m in (op, op.crypto) for name in m.__all__ if name[0] != "_"]
    members = [getattr(c, name) for c in public if isinstance(c, type) for name in vars(c)]
    named = [m for m in members if not getattr(m, "__name__", "_").startswith("_")]
    assert [thing for thing in public + named if not thing.__doc__] == []


def test_the_sweep_on_dask():
    pytest.importorskip("distributed")
    assert table_of("sweep_on_dask.py") == table_of("sweep.py")


def table_of(example):
    script = ROOT / "python/examples" / example
    output = subprocess.run([sys.executable, script], capture_output=True, check=True, text=True)
    return [[Fraction(cell) for cell in line.split()] for line in output.stdout.splitlines()[1:]]


def test_the_sweep():
    rows = table_of("sweep.py")
    assert all(discriminant == 16 * different for discriminant, different, _ in rows)
    assert sum(count for _, _, count in rows) == 100
