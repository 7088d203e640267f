"""Lattices in Q_p^n, and the operations on lattices of either kind."""

import math
import random
from fractions import Fraction

import pytest

import orthopadic as op

PLAIN = op.Space(3, 3)
SPACES = {
    "plain": PLAIN,
    "weighted": op.Space(3, weights=[0, Fraction(1, 2), -3]),
    "on a basis": op.Space(3, weights="0, 1/2, 1/3", basis=[[1, 1, 0], [0, 3, 1], [1, 0, 9]]),
    "field": op.Field("x^3 - 9", 3),
}


def drawn(space, rng, count=3):
    entry = lambda: rng.randrange(-9, 10) * Fraction(3) ** rng.randrange(-1, 3)  # noqa: E731
    return space.lattice([[entry() for _ in range(3)] for _ in range(count)])


@pytest.mark.parametrize("space", SPACES.values(), ids=SPACES)
def test_the_laws_of_lattices(space):
    rng = random.Random(1)
    for _ in range(5):
        a, b, c = (drawn(space, rng) for _ in "abc")
        assert a & b <= a <= a + b >= b and not a < a and (a == b) == (a <= b <= a)
        assert a.dual().dual() == a and (a + b).dual() == a.dual() & b.dual()
        assert (a & c) + (b & c) == ((a & c) + b) & c
        again = space.lattice(a.hermite_form())
        assert len({a, again, space.lattice(a.to_json()), space.lattice(a.orthogonal_basis())}) == 1
        pairs = a.elementary_divisors(b, basis=True)
        assert [k for k, _ in pairs] == a.elementary_divisors(b)
        assert space.lattice([v * Fraction(3) ** k for k, v in pairs]) == b
        line = drawn(space, rng, 1)
        assert space.is_orthogonal(line.generators + line.complement().orthogonal_basis())
        assert (line & line.complement()).rank == 0
        target = drawn(space, rng, 1).generators[0]
        closest, coefficients = a.closest_vector(target, coefficients=True)
        assert closest == sum(k * v for k, v in zip(coefficients, a.generators, strict=True))
        assert (target - closest).valuation() == a.distance_valuation(target)


def test_known_forms():
    lattice = op.Space(3).lattice([[1, 1], [1, 4]])
    assert lattice.space == op.Space(3, 2) and repr(lattice) == "Lattice of rank 2 in Q_3^2"
    assert lattice.hermite_form() == [[1, 1], [0, 3]]
    assert lattice.space.standard_lattice().elementary_divisors(lattice) == [0, 1]
    assert (
        lattice < lattice.space.standard_lattice() and [2, 5] in lattice and [0, 1] not in lattice
    )
    assert "M = " in lattice.export("gp") and "<td" in lattice._repr_html_()
    assert not hasattr(lattice, "field")


def test_spaces():
    space = SPACES["weighted"]
    assert (space.p, space.dimension, space.basis) == (3, 3, None)
    assert space.dual().weights == [-w for w in space.weights] == [0, Fraction(-1, 2), 3]
    assert repr(space) == "Q_3^3 with the weights 0, 1/2, -3"
    assert len({space, PLAIN, op.Space(3, weights=[0, 0, 0])}) == 2
    assert space.standard_lattice() != PLAIN.standard_lattice()
    assert [v.valuation() for v in SPACES["on a basis"].basis] == [
        0,
        Fraction(1, 2),
        Fraction(1, 3),
    ]


def test_vectors():
    v = PLAIN([1, "1/3", 9])
    assert (len(v), v[-1], v[:2], v.valuation()) == (3, 9, [1, Fraction(1, 3)], -1)
    assert v == PLAIN("1 1/3 9") == PLAIN(str(v)) == (1, Fraction(1, 3), 9) != -v
    assert 3 * v - v / Fraction(1, 2) == v + [0, 0, 0] and (v - v).valuation() == math.inf
    assert v != [1, 2] and hash(v) == hash(tuple(v))
    cut = v.with_precision(2)
    assert list(3 * cut + v) == [op.Padic(x, 3, 3) for x in (4, Fraction(4, 3), 9)]
    assert [cut[k] for k in range(3)] == list(cut) and cut.lift() == [1, Fraction(1, 3), 0]
    assert cut != [2, 0, 0] and len(repr(op.Space(3)([1] * 10_000))) < 500
    with pytest.raises(op.PrecisionError):
        _ = cut == v


def test_rows_are_the_vectors():
    rows, columns = [[1, 2, 3], [0, 3, 9]], [[1, 0], [2, 3], [3, 9]]
    for space in (PLAIN, SPACES["field"]):
        expected = [space(row) for row in rows]
        assert space.lattice("[1, 2, 3; 0, 3, 9]").generators == expected
        assert space.lattice(columns, columns=True).generators == expected
        assert space.lattice("1 0\n2 3\n3 9", columns=True).generators == expected
    assert PLAIN.lattice([1, 2, 3]).generators == [[1, 2, 3]]
    assert PLAIN.lattice([]).rank == 0


def test_only_a_determined_lattice_is_hashable():
    assert hash(PLAIN.lattice(PLAIN.standard_lattice(), precision=5)) == hash(
        PLAIN.standard_lattice()
    )
    with pytest.raises(TypeError, match="hashable"):
        hash(PLAIN.lattice([[1, 2, 3]], precision=5))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: op.Space(4, 2), "prime"),
        (lambda: op.Space(3, 0), "at least 1"),
        (lambda: op.Space(3, 10**12), "limit"),
        (lambda: op.Space(3, 3, weights=[0, 1]), "3 weights"),
        (lambda: op.Space(3, weights=[0.5]), "not an exact"),
        (lambda: op.Space(3, basis=[[1, 2], [2, 4]]), "singular|dependent|basis"),
        (lambda: op.Space(3).standard_lattice(), "dimension=n"),
        (lambda: op.Space(3).lattice([]), "no vectors"),
        (lambda: PLAIN.lattice([[1, 2, 3], [1, 2]]), "row 2"),
        (lambda: PLAIN.lattice([[1, 2, 3], [1, 2]], columns=True), "row 2"),
        (lambda: PLAIN(["x", 1, 2]), "without the variable"),
        (lambda: PLAIN([op.Padic(1, 5, 3), 1, 2]), "another prime"),
        (lambda: PLAIN.gram_schmidt([[1, 2, 3], [2, 4, 6]]), "rank"),
        (lambda: PLAIN.standard_lattice() + SPACES["weighted"].standard_lattice(), "different"),
        (lambda: PLAIN.standard_lattice() <= SPACES["field"].lattice([1]), "in a field"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
