"""Which system an object belongs to. Its class says so; its methods and its shape do not."""

import functools
from typing import Any


@functools.lru_cache(maxsize=1024)
def _classes(kind: type) -> frozenset[tuple[str, str]]:
    return frozenset((str(c.__module__).partition(".")[0], c.__name__) for c in kind.__mro__)


def is_a(value: Any, package: str, *names: str) -> bool:
    """Whether it is an instance of one of these classes of the package, which is not imported."""
    kind: type = type(value)
    return any((package, name) in _classes(kind) for name in names)


def is_pari(value: Any) -> bool:
    return is_a(value, "cypari2", "Gen")


def is_sage(value: Any) -> bool:
    """Whether it is an element of Sage."""
    return is_a(value, "sage", "Element") and not is_sage_set(value)


def is_sage_set(value: Any) -> bool:
    """Whether it is a ring, a module or another parent of Sage."""
    return is_a(value, "sage", "Parent")
