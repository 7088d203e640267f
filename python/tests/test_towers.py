"""Elements in θ and π, in constructed fields and in any other."""

import itertools
import json
import math
from fractions import Fraction

import pytest

import orthopadic as op

FIELDS = {
    "exact": op.construct(3, unramified="t^2 + 1", eisenstein="x^2 - 3"),
    "t in G": op.construct(3, unramified="t^2 + 1", eisenstein="x^3 + 3*t"),
    "cut": op.construct(2, q=5, e=3, precision=30, seed=1),
    "inexact H": op.construct(2, root_order=7, e=2, seed=5),
    "large F": op.construct(2, q=59, e=9, seed=1),
    "given": op.Field("x^4 - 3*x^2 + 18", 3),
    "Eisenstein": op.Field("x^3 - 3", 3),
    "unramified": op.Field("x^2 + 1", 3),
    "factor": op.Field("x^3 + x + 1", 3, factor=2),
    "Q_p": op.Field.rationals(5),
}
every_field = pytest.mark.parametrize("field", FIELDS.values(), ids=FIELDS)


def floor(a):
    """The least valuation that an element can have."""
    try:
        return a.valuation()
    except op.PrecisionError:
        return a.error_valuation


@every_field
def test_theta_and_pi_are_roots_of_h_and_g(field):
    h, g = field.tower(25)
    assert (len(h) - 1, len(g) - 1) == (field.f, field.e)
    assert floor(field(h)) >= 20 and floor(field(field.unramified)) >= 20
    for each in (g, field.eisenstein):
        assert floor(sum(field(c) * field.pi**j for j, c in enumerate(each))) >= 20
    assert field.pi.valuation() == Fraction(1, field.e)


@every_field
def test_both_forms_hold_the_same_element(field):
    a = field.random_element(12, seed=3)
    rows = a.tower()
    assert [len(row) for row in rows] == [field.f] * field.e and a.error_valuation == 12
    terms = (
        field.theta**i * field.pi**j * c for j, row in enumerate(rows) for i, c in enumerate(row)
    )
    copies = [sum(terms), field.from_tower(rows), a.in_form("tower"), a.in_form("x")]
    for form in ("x", "tower"):
        copies += [field(a.to_text(form)), field(a.to_json(form))]
    assert all(floor(a - b) == 12 for b in copies)
    assert len(a.list()) == field.degree and floor(field(a.list()) - a) >= a.precision


@every_field
def test_equal_elements_hash_alike_in_either_form(field):
    for text in ("x", "x^2 + 3", "pi", "t*pi/9", "7/2", "x - x"):
        a = field(text)
        for b in (a.in_form("x"), a.in_form("tower"), a + field.pi - field.pi):
            if a.error_valuation == b.error_valuation == floor(a - b) == math.inf:
                assert hash(a) == hash(b)
    assert len({hash(field.gen() + k) for k in range(20)}) == 20


@pytest.mark.parametrize("name", ["exact", "large F"])
def test_a_constructed_field_hashes_as_that_of_its_polynomial(name):
    field = FIELDS[name]
    twin = op.Field(field.polynomial, field.p)
    assert len({field.theta + field.pi, field.gen(), twin.gen()}) == 1


def test_a_large_tower_needs_no_conversion():
    field = op.construct(2, q=100043, e=10, precision=4, seed=1)
    a = field("t^90001*pi") * field.theta + 1
    assert repr(a) == "t^90002*pi + 1" and a.valuation() == 0 and a.error_valuation == math.inf
    assert a.frobenius() == field("t^79961*pi + 1") and len({a, a + 0, a - 1}) == 2
    assert "pi" in a._repr_latex_() and len(field._repr_html_()) < 20_000


def test_a_conversion_over_the_limit_names_the_way_round_it():
    field = op.construct(2, q=1019, e=1000, precision=2, seed=1)
    a = field.random_element(2, seed=1)
    for question in (str, lambda a: a.polynomial, lambda a: a.precision, op.Element.list):
        with pytest.raises(ValueError, match=r'limit.*tower\(\) and to_text\("tower"\)'):
            question(a)
    assert len(repr(a)) < 500 and "tower" in json.loads(field.pi.to_json("tower"))


def test_the_field_of_one_factor_is_a_completion():
    fields = [op.Field("x^2 + 1", 5, factor=k) for k in (1, 2)]
    assert [field("(x + 2)^30").valuation() for field in fields] == [30, 0]
    assert fields == [factor.field() for factor in op.analyze("x^2 + 1", 5).factors]
    assert fields[0].gen() ** 2 == -1 and hash(fields[0].gen() ** 2) == hash(-1)


def test_g_has_no_digit_that_f_does_not_determine():
    g = op.Field("x^2 - 3 + O(3^6)", 3).eisenstein
    assert g[0] == op.Padic(-3, 3, 6) and g[2] == 1


def test_random_elements():
    field = FIELDS["exact"]
    seen = {field.random_element(1, seed=seed).lift() for seed in range(1000)}
    digits = itertools.product(range(3), repeat=4)
    assert seen == {field.from_coordinates(row) for row in digits}
    assert repr(field.random_element(2, seed=1)) == "4*pi - 2*t + 3 + O(3^2)"
    assert field.random_element(40) != field.random_element(40)


def test_precision_by_valuation():
    field = FIELDS["exact"]
    assert field.pi.within(Fraction(7, 3)).error_valuation == Fraction(5, 2)
    assert field.pi.within(math.inf) == field.pi
    assert field("(1 + x)^(10^100)", precision=30).precision == 30


def test_absolute_values():
    field = FIELDS["exact"]
    assert [abs(field(x)) for x in (0, 9, Fraction(2, 3))] == [0, Fraction(1, 9), 3]
    assert field.pi.abs() == pytest.approx(3**-0.5)
    with pytest.raises(ValueError, match="valuation"):
        abs(field.pi**2001)
