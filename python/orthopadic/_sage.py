"""The fractions that are returned once Sage has been imported.

Sage's numbers claim to be `numbers.Rational`, but have methods where that has attributes. So a
plain `Fraction(1, 2) == 1/2` is False in Sage, and `<` raises an error.
"""

import functools
import numbers
from collections.abc import Callable
from fractions import Fraction
from typing import Any

from ._foreign import number


class SageFraction(Fraction):
    """A `Fraction` that compares correctly with Sage's numbers, as do its sums and products."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"Fraction({self.numerator}, {self.denominator})"

    def __reduce__(self) -> tuple[type[Fraction], tuple[int, int]]:
        return Fraction, (self.numerator, self.denominator)


def _adapted(name: str) -> Callable[..., Any]:
    @functools.wraps(getattr(Fraction, name))
    def method(self: Fraction, *others: Any) -> Any:
        plain = (number(x) if isinstance(x, numbers.Rational) else x for x in others)
        result = getattr(Fraction, name)(self, *plain)
        return SageFraction(result) if isinstance(result, Fraction) else result

    return method


_BINARY = ["add", "sub", "mul", "truediv", "floordiv", "mod", "pow"]
for _name in ["eq", "lt", "le", "gt", "ge", "neg", "pos", "abs", *_BINARY]:
    setattr(SageFraction, f"__{_name}__", _adapted(f"__{_name}__"))
for _name in _BINARY:
    setattr(SageFraction, f"__r{_name}__", _adapted(f"__r{_name}__"))
