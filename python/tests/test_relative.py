"""One field over another, polynomials over a field, and residues."""

import pickle
from fractions import Fraction

import pytest

import orthopadic as op


@pytest.fixture(scope="module")
def tower():
    K = op.Field.rationals(2).extend("a^3 + a + 1")
    L = K.extend("w^4 - 2*a")
    return K, L, L.extend("b^3 - w")


def test_exact_elements_come_down_exactly(tower):
    K, L, M = tower
    assert M("b").norm(K) == K("-2*a") and M("a + b").trace(K) == K("12*a")
    assert M("b").norm(L).norm(K) == M("b").norm(M.inclusion(K))
    assert M("w^2").minpoly(K) == K.polynomial_over("y^2 - 2*a")
    assert M("b").charpoly(L) == L.polynomial_over("y^3 - w")
    assert K(M("b^12")) == K("2*a") and K(M("b^12")).field is K
    with pytest.raises(ValueError, match="does not lie"):
        K(M("b"))
    with pytest.raises(ValueError, match="not built on"):
        M("b").norm(op.Field("x^2 - 2", p=2))


def test_the_invariants_over_a_smaller_field(tower):
    K, L, M = tower
    inclusion = M.inclusion(L)
    assert (inclusion.degree, inclusion.e, inclusion.f) == (3, 3, 1)
    assert M.ramification_breaks(L) == [(0, 0, 2)] and not M.is_galois(L)
    assert len(L.automorphisms(K)) == L.automorphism_count(K) == 2
    assert pickle.loads(pickle.dumps(inclusion)) == inclusion


def test_down_to_the_unramified_part_of_a_large_field():
    K = op.construct(p=2, q=1019, eisenstein="x^5 + 2*x + 2", precision=20)
    U = K.unramified_subfield()
    norm = K("t^7 + pi").norm(U, precision=30)
    assert norm.lift() == U("x^35 + 2*x^7 - 2", precision=30).lift()
    assert U(K("t^3 + 1")) == U("x^3 + 1")


def test_maps_form_a_group_and_go_into_a_dictionary():
    K = op.Field("x^8 + 1", p=2)
    maps = K.automorphisms()
    number = {f: k for k, f in enumerate(maps)}
    assert sorted(f.order() for f in maps) == [1, 2, 2, 2, 4, 4, 4, 4]
    assert all(number[f * f.inverse()] == number[f**0] == 0 and f**-1 == f**3 for f in maps)
    [root, _] = op.Field("x^2 - 2", p=2).embeddings(K)
    assert K("x").norm(root).valuation() == 0 and len(K.automorphisms(root)) == 4
    assert root.preimage(root("x")).valuation() == Fraction(1, 2)


def test_polynomials_have_arithmetic(tower):
    K, L, _ = tower
    g, h = K.polynomial_over("y^3 - a*y + 1"), K.polynomial_over("2*y - a")
    quotient, rest = divmod(g, h)
    assert quotient * h + rest == g and (g // h, g % h) == (quotient, rest)
    assert g.resultant(h) == -8 * g(K("a/2")) and g.discriminant() == K("4*a^3 - 27")
    assert (1 - g) ** 2 == (g - 1) * (g - 1) and (-g).derivative() == [K("a"), 0, -3]
    assert (g * L("w")).field is L and g.shift(1)(0) == g(1)
    with pytest.raises(ZeroDivisionError):
        divmod(g, 0)


def test_residues_have_arithmetic():
    K = op.Field("x^4 - 3*x^2 + 18", p=3)
    k, a = K.residue_field(), K("t + pi + 1")
    assert (k.order, k(a), k([1, 1])) == (9, a.reduction(), k.gen() + 1)
    assert (a * a).reduction() == k(a) ** 2 and k(a) ** 8 == 1 and 3 * k(a) == 0
    assert pickle.loads(pickle.dumps([k, k(a)])) == [k, k(a)] and len({k(1), k(4), k(a)}) == 2
    with pytest.raises(ValueError, match="no residue"):
        K("1/pi").reduction()


def test_a_letter_that_changed_its_meaning_gets_a_warning():
    L = op.Field("x^2 - 3", p=3).extend("y^2 - pi")
    with pytest.warns(UserWarning, match="base_pi"):
        L("y^2 - pi")
    assert L("y^2 - base_pi") == 0
