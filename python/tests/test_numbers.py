"""The arithmetic of `Padic`, and how it mixes with elements."""

import operator
import random
from fractions import Fraction

import pytest

import orthopadic as op

OPERATIONS = [operator.add, operator.sub, operator.mul, operator.truediv]


def test_arithmetic_agrees_with_pari():
    pari, rng = pytest.importorskip("cypari2").Pari(), random.Random(1)
    for p in [2, 3, 101] * 30:
        a, b = (
            op.Padic(
                Fraction(rng.randrange(1, 999), rng.randrange(1, 99)), p, rng.randrange(11, 19)
            )
            for _ in range(2)
        )
        for operation in OPERATIONS:
            for x, y in ((a, b), (a, 6), (Fraction(3, 4), b)):
                assert str(pari(operation(x, y))) == str(operation(pari(x), pari(y)))
        assert str(pari(a**-6)) == str(pari(a) ** -6) and pari(-a) == -pari(a)
        assert abs(a) == Fraction(p) ** -int(pari(a).valuation(p))


def test_equality_never_guesses():
    a = op.Padic(1, 3, 4)
    for other in (op.Padic(1, 3, 5), op.Padic(82, 3, 9), 82):
        assert a.is_equal_to(other) and (a - other).is_zero()
        for x, y in ((a, other), (op.Polynomial([a, 1]), op.Polynomial([other, 1]))):
            with pytest.raises(op.PrecisionError, match="is_equal_to"):
                x == y  # noqa: B015
    assert a == op.Padic(82, 3, 4) and a != op.Padic(2, 3, 5) and a != op.Padic(1, 5, 4)
    typed = op.Polynomial("x - 3 + O(3^3)")[0]
    assert len({typed, op.Padic(24, 3, 3), op.Padic(24, 3, 4), 24}) == 3


def test_a_short_negative_residue_is_shown_as_one():
    a = op.Padic(-1, 3, 20)
    assert (repr(a), a.lift(), int(a)) == ("-1 + O(3^20)", 3**20 - 1, 3**20 - 1)
    assert repr(a / 9) == "-1/9 + O(3^18)" and repr(a / 2) == f"{3**20 // 2} + O(3^20)"
    f = op.Polynomial([a, 2 * a, 1])
    assert str(f) == "x^2 + (-2 + O(3^20))*x - 1 + O(3^20)" and op.Polynomial(str(f)) == f
    with pytest.raises(ValueError, match="no integer"):
        int(a / 3)
