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
    for page in [
        *ROOT.glob("README.md"),
        *ROOT.glob("python/README.md"),
        *sorted(ROOT.glob("docs/*.md")),
    ]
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


@pytest.mark.filterwarnings("ignore:these schemes are broken", "ignore:a random signature")
def test_every_docstring_has_an_example_that_holds(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    things = {"orthopadic": op}
    for module in (op, op.crypto):
        things |= {name: getattr(module, name) for name in module.__all__ if name[0] != "_"}
    for name, kind in list(things.items()):
        own = vars(kind) if isinstance(kind, type) else []
        things |= {f"{name}.{key}": getattr(kind, key) for key in own if key[0] != "_"}
    del things["crypto"]
    assert [name for name, thing in things.items() if ">>>" not in (thing.__doc__ or "")] == []
    runner, parser = doctest.DocTestRunner(), doctest.DocTestParser()
    for name, thing in things.items():
        names = {"op": op, "Fraction": Fraction}
        runner.run(parser.get_doctest(thing.__doc__, names, name, None, 0))
    assert runner.failures == 0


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
