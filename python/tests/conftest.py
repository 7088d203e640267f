"""`--no-skips` makes a missing system a failure, so that no test goes unrun unnoticed."""

from types import SimpleNamespace

import pytest


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail each test that is skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome = "failed"
    return report


@pytest.fixture
def sage():
    pytest.importorskip("passagemath_pari")
    names = dict(vars(pytest.importorskip("passagemath_modules")))
    exec("from sage.rings.padics.factory import Qp, Qq, Zp", names)
    return SimpleNamespace(**names)
