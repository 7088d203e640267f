"""The one rule by which every figure is timed."""

import time
from collections.abc import Callable
from typing import TypeVar

T = TypeVar("T")

BUDGET = 2.0


def fastest(run: Callable[[], tuple[float, T]]) -> tuple[float, T]:
    """The fastest of the runs that start within BUDGET seconds."""
    deadline = time.perf_counter() + BUDGET
    best = run()
    while time.perf_counter() < deadline:
        best = min(best, run(), key=lambda result: result[0])
    return best


def call(function: Callable[[], T]) -> tuple[float, T]:
    """The seconds that a function takes in this process, and its value."""

    def run() -> tuple[float, T]:
        start = time.perf_counter()
        value = function()
        return time.perf_counter() - start, value

    return fastest(run)


def agree(holds: bool, what: str) -> None:
    """A time counts only if its answer is right."""
    if not holds:
        raise SystemExit(f"the answers disagree: {what}")
