"""What a user of Sage or GP expects of elements and fields."""

import pickle
from fractions import Fraction

import pytest

import orthopadic as op

K = op.Field("x^2 - 3", 3)
Q3 = op.Field.rationals(3)


def test_an_identity_can_be_checked():
    a = K("7 + x")
    with pytest.raises(op.PrecisionError, match="is_equal_to and is_zero"):
        a.sqrt() ** 2 == a  # noqa: B015
    assert (a.sqrt() ** 2).is_equal_to(a) and not a.sqrt().is_equal_to(a)
    assert ((a ** Fraction(-3, 2)) ** 2 * a**3 - 1).is_zero() and a.minpoly()(a) == 0


def test_q_p_is_one_thing():
    numbers = [op.Padic(5, 3, 9), Q3("5 + O(3^9)"), op.Field("x - 4", 3)("x + 1 + O(3^9)")]
    for a in numbers:
        assert int(a) == 5 and a in K and a in Q3 and a not in op.Field.rationals(5)
        assert repr(a * K.gen()) == repr(K.gen() * a) == "5*x + O(3^(19/2))"
        assert repr(K([a, 1])) == "x + 5 + O(3^9)" and op.Space(3)([a])[0].precision == 9
        assert all(repr(a * b - 26) == "-1 + O(3^9)" and a.is_equal_to(b) for b in numbers)
    assert K(2) in Q3 and K.gen() not in Q3 and None not in K and int(K(-2)) == -2
    for fraction in (K("1/2"), K.gen()):
        with pytest.raises(ValueError):
            int(fraction)


def test_a_field_keeps_its_default_digits_and_its_name_for_theta():
    field = op.construct(3, unramified="a^2 + 1", eisenstein="x^2 - 3*a", default_precision=50)
    for same in (field, pickle.loads(pickle.dumps(field)), op.Field.from_json(field.to_json())):
        assert same("pi^2") == 3 * same("a") and repr(same("a^3")) == "-a"
        assert same(7).sqrt().error_valuation == same(5).teichmuller().error_valuation == 50
        assert [root.error_valuation for root, _ in same.roots("y^2 - 7")] == [50, 50]
    above = field.extend("y^2 - pi")
    assert above.default_precision == 50 and above("a").is_equal_to(field.theta)
    assert op.construct(3, unramified="y^2 + 1", eisenstein="y^2 - 3").e == 2


def test_a_tower_answers_in_the_letters_of_the_question():
    tower = op.Field.rationals(2).extend("a^2 - 2").extend("b^3 - a").extend("c^2 + c + 1")
    a, b, c = map(tower, "abc")
    assert repr(a * b + c) == repr(tower("a*b + c")) == "c + a*b"
    assert repr(1 / b) == "1/2*a*b^2" and repr(tower("x^2")) == "x^2"
    assert {repr(root) for root, _ in tower.roots("y^2 - a*b^3", 9)} == {
        "a + O(2^9)",
        "-a + O(2^9)",
    }


def test_inexact_input_gives_the_digits_that_it_determines():
    g = "(1 + O(2^20))*x^2 - 17 + O(2^20)"
    field = op.Field.rationals(2)
    assert [root.error_valuation for root, _ in field.roots(g)] == [19, 19]
    assert [h.precision for h, _ in op.factor(g, 2)] == [19, 19] and len(field.factor(g)) == 2
    with pytest.raises(op.PrecisionError):
        field.roots(g, 20)


def test_an_exact_eisenstein_polynomial_is_exact():
    for f, g in (("x^2 - 3", "x^2 - 3"), ("x^2 - 27", "x^2 - 3"), ("2*x^2 - 3^30 - 3", None)):
        field = op.Field(f, 3)
        assert field.eisenstein.precision is None and field.eisenstein(field.pi) == 0
        assert g is None or repr(field.eisenstein) == g
    assert op.Field("x^2 - 3 + O(3^9)", 3).eisenstein.precision is not None


def test_series_are_printed_as_in_pari():
    pari = pytest.importorskip("cypari2").Pari()
    for value in (Fraction(-5, 9), 12, Fraction(1, 2)):
        a = op.Padic(value, 3, 6)
        assert a.series() == Q3(a).series() == str(pari(a))
