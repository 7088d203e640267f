import itertools
import math
from fractions import Fraction

import pytest

import orthopadic as op

K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
L = K.lattice(["1", K("x"), [3, 3]])


def combination(lattice, coefficients):
    return sum(c * b for c, b in zip(coefficients, lattice.generators, strict=True))


def test_the_powers_of_the_generator_are_not_orthogonal():
    powers = [K.generator**k for k in range(4)]
    witness = K.orthogonality_witness(powers)
    assert not K.is_orthogonal(powers)
    assert sum(c * b for c, b in zip(witness, powers, strict=True)).valuation() > 0
    assert K.orthogonality_witness("1\nt\npi\nt*pi") is None
    whole = K.lattice(powers)
    assert whole.successive_maxima() == [0, 0, Fraction(1, 2), Fraction(1, 2)]
    assert whole.escape_valuation() == Fraction(-1, 2)


def test_vectors_come_with_their_coefficients():
    assert (L.rank, L.escape_valuation(), L.field) == (2, None, K)
    pairs = L.orthogonal_basis(coefficients=True)
    assert [vector for vector, _ in pairs] == L.orthogonal_basis()
    pairs += [L.longest_vector(coefficients=True), L.closest_vector("t", coefficients=True)]
    for vector, coefficients in pairs:
        assert vector == combination(L, coefficients) and vector in L
    assert L.longest_vector().valuation() == 1


def test_closest_vectors_match_a_search():
    targets = [K(text) for text in ("t", "x + 9*pi", "1/3", "2*x + 3*t")]
    points = [K([a, b]) for a, b in itertools.product(range(27), repeat=2)]
    for target, closest in zip(targets, L.closest_vectors(targets), strict=True):
        best = max((target - point).valuation() for point in points)
        assert (target - closest).valuation() == best == L.distance_valuation(target)
    assert L.distance_valuation([5, 7]) == math.inf


def test_equality_and_membership():
    assert K.lattice(L.orthogonal_basis()) == L != K.lattice([1, "3*x"])
    assert Fraction(1, 2) in L and Fraction(1, 3) not in L


def test_precision_leaves_some_questions_open():
    cut = K.lattice(L.generators, precision=5)
    with pytest.raises(op.PrecisionError):
        _ = cut.rank
    assert "unknown rank" in repr(cut)
    assert K.lattice([1, "x"], precision=5).distance_valuation("t") == Fraction(1, 2)


def test_bad_vectors():
    with pytest.raises(ValueError, match="line 2"):
        K.lattice("1\nx +")
    with pytest.raises(ValueError, match="no (vector|generator)"):
        K.lattice([])
    with pytest.raises(ValueError, match="another field"):
        L.closest_vector(op.Field("x^2 - 3", 3)(1))
