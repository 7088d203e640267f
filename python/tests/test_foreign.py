"""Objects of other systems. A test is skipped if its system is not installed."""

import numbers
import pickle
import sys
from fractions import Fraction

import pytest

import orthopadic as op

F = [18, 0, Fraction(-3, 2), 0, 1]
BIG = 7**9000  # More digits than Python converts to a string.
K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")


def check_numbers(integer, half):
    """Sage turns every literal into one of its own, so they must work in every place."""
    one, two, three = map(integer, (1, 2, 3))
    assert op.construct(two, q=three, e=two, precision=three, seed=one).degree == 4
    assert op.Field([three, 0, half], three).degree == 2
    a = K.generator
    assert a * half + one == K([1, Fraction(1, 2)]) == K([one, half])
    assert a**-two == 1 / (a * a) and a / three - K(half) == K("x/3 - 1/2")
    assert K(integer(BIG)) == BIG and K(3) == three
    assert K.polynomial[two] == -4


def refused(*values):
    for value in values:
        with pytest.raises(ValueError):
            K(value)


def test_sympy():
    sympy = pytest.importorskip("sympy")
    x, t = sympy.symbols("x t")
    check_numbers(sympy.Integer, sympy.Rational(1, 2))
    f = x**4 - 3 * x**2 / 2 + 18
    for form in (f, sympy.Poly(f), (x**2 - sympy.Rational(3, 2)) * x**2 + 18, sympy.Matrix(F)):
        assert op.Polynomial(form) == F
    with pytest.warns(UserWarning, match="no name `w0`"):
        assert K(sympy.Symbol("w0") - BIG) == K.generator - BIG
    assert sympy.Integer(2) * K(t) == 2 * K.theta
    assert K(t * sympy.pi / x) == K.theta * K.pi / K.generator
    assert op.construct(3, unramified=t**2 + 1, eisenstein=x**2 + 3 * t).eisenstein[0] == [0, 3]
    refused(x + 0.5, 2 * sympy.I, sympy.Poly(x + 1, modulus=5), sympy.sin(x))
    with pytest.raises(ValueError, match="limit"):
        op.Polynomial(x**10**12)


def test_flint():
    flint = pytest.importorskip("flint")
    check_numbers(flint.fmpz, flint.fmpq(1, 2))
    assert op.Polynomial(flint.fmpq_poly([36, 0, -3, 0, 2], 2)) == F
    assert op.Polynomial(flint.fmpz_poly([-BIG, 1])) == [-BIG, 1]
    assert flint.fmpq(1, 2) * K(2) == 1
    t, pi = flint.fmpz_mpoly_ctx.get(("t", "pi")).gens()
    assert K(t + pi) == K.generator
    ring = flint.fmpz_mod_ctx(5)
    refused(flint.nmod(1, 5), flint.nmod_poly([1, 1], 5), ring(1), flint.arb_poly([1, 1]))
    refused(flint.fmpz_mod_poly_ctx(ring)([1, 1]), flint.arb(1))


def test_numpy_and_gmpy2():
    numpy, gmpy2 = pytest.importorskip("numpy"), pytest.importorskip("gmpy2")
    check_numbers(gmpy2.mpz, gmpy2.mpq(1, 2))
    assert K.lattice(numpy.array([[1, 0], [0, 3]])) == K.lattice([1, "3*x"])
    assert numpy.int64(2) * K(1) == 2
    refused(numpy.array([1.0, 2.0]), gmpy2.mpfr(1))


def test_cypari2():
    pari = pytest.importorskip("cypari2").Pari()
    check_numbers(pari, pari("1/2"))
    for text in ("x^4 - 3/2*x^2 + 18", "[18, 0, -3/2, 0, 1]"):
        assert op.Polynomial(pari(text)) == F
    assert op.Polynomial(pari("x^2 + (1/3 + O(3^2))*x + O(3^5)")) == [
        op.Padic(0, 3, 5),
        op.Padic(Fraction(1, 3), 3, 2),
        1,
    ]
    assert K(pari("t^2 + t*x")) == K.theta * K.generator - 1
    assert pari(str(K.polynomial)) == pari("x^4 - 4*x^2 + 16")
    refused(*map(pari, ["Mod(1, 5)*x", "0.5*x", "I", "Mod(x, x^2 + 2)"]))


def test_sage():
    pytest.importorskip("sage.all__sagemath_pari")
    from sage.modules.free_module_element import vector
    from sage.rings.finite_rings.integer_mod_ring import Zmod
    from sage.rings.integer_ring import ZZ
    from sage.rings.padics.factory import Qp, Zp
    from sage.rings.rational_field import QQ
    from sage.rings.real_double import RDF

    check_numbers(ZZ, QQ((1, 2)))
    x, t = QQ["x"].gen(), ZZ["t"].gen()
    for form in (QQ["x"](F), QQ["y"](F), vector(QQ, F), QQ["x, y"]("x^4 - 3/2*x^2 + 18")):
        assert op.Polynomial(form) == F
    assert op.Polynomial(x - BIG) == [-BIG, 1]
    assert QQ["x"](list(K.polynomial)) == x**4 - 4 * x**2 + 16
    assert ZZ(2) * K(t) + QQ((1, 2)) == K("2*t + 1/2") == QQ((1, 2)) + K(2 * t)
    v, half = K.pi.valuation(), QQ((1, 2))
    assert v == half == v == QQ(v) and v - v == ZZ(0) and ZZ(0) < v < ZZ(1) != v
    assert sum([v, v]) == ZZ(1) == v * ZZ(2) and v in {Fraction(1, 2)} and v + half == 1
    assert K(x / (x + 1)) == K("x/(x + 1)")
    assert op.Polynomial(Qp(3, 5)["x"]([QQ((1, 3)), 0, 1])) == [
        op.Padic(Fraction(1, 3), 3, 4),
        0,
        op.Padic(1, 3, 5),
    ]
    assert K(Zp(3, 5)(-1)).error_valuation == 5
    g = ZZ["t"]["x"]([3 * t, 0, 1])
    assert op.construct(3, unramified=t**2 + 1, eisenstein=g).eisenstein[0] == [0, 3]
    refused(Zmod(5)(1), Zmod(5)["x"]([1, 1]), RDF(1), RDF["x"]([1, 1]), Zmod(5)["x, y"].gen())
    refused(QQ["x"].quotient(x**2 + 2).gen())


def test_fractions_compare_with_numbers_that_have_sages_methods(monkeypatch):
    class Half:
        def numerator(self):
            return 1

        def denominator(self):
            return 2

    numbers.Rational.register(Half)
    monkeypatch.setitem(sys.modules, "sage.rings.integer", None)
    v = K.pi.valuation()
    assert v == Half() and 1 - v == Half() and v**2 < Half() < -v + 2
    assert repr(v) == "Fraction(1, 2)" and pickle.loads(pickle.dumps(v)) == v == K(v)


def test_sage_symbols():
    symbolic = pytest.importorskip("sage.all__sagemath_symbolics")
    x, t = symbolic.SR.var("x, t")
    assert op.Polynomial((x**2 - symbolic.SR(3) / 2) * x**2 + 18) == F
    assert K(t + symbolic.pi) == K(x) == K(x) * symbolic.SR(1)
    refused(x + 0.5, symbolic.SR(symbolic.I) * x, symbolic.e, symbolic.sin(x))


def test_a_matrix_gives_its_rows():
    sympy, flint = pytest.importorskip("sympy"), pytest.importorskip("flint")
    for matrix in (sympy.Matrix([[1, 0], [0, 3]]), flint.fmpz_mat([[1, 0], [0, 3]])):
        assert K.lattice(matrix).generators == [1, 3 * K.generator]
        with pytest.raises(TypeError, match="matrix"):
            K(matrix)
    assert K(sympy.Matrix([1, 2])) == K(sympy.Matrix([[1, 2]])) == K("1 + 2*x")


def test_each_class_is_read_in_its_own_order():
    sympy, numpy = pytest.importorskip("sympy"), pytest.importorskip("numpy")
    quartic = [18, 0, -3, 0, 2]
    _, x = sympy.ring("x", sympy.ZZ)
    _, y, _ = sympy.ring("y, z", sympy.QQ)
    _, w = sympy.field("w", sympy.QQ)
    for form in (
        *(2 * v**4 - 3 * v**2 + 18 for v in (x, y, w)),
        numpy.poly1d([2, 0, -3, 0, 18]),
        numpy.polynomial.Polynomial(numpy.array(quartic, dtype=object)),
        iter(quartic),
    ):
        assert op.Polynomial(form) == quartic
    assert K(numpy.poly1d([2, 1], variable="t")) == 2 * K.theta + 1
    assert op.PolynomialOver(K, numpy.poly1d([2, 1])) == op.PolynomialOver(K, "2*x + 1")
    refused(sympy.ring("x", sympy.GF(5))[1] + 1, sympy.ring("x", sympy.RR)[1] / 2)
    refused(numpy.polynomial.Polynomial(numpy.array([1, 2], dtype=object), domain=[0, 1]))


def test_an_object_of_unknown_order_is_refused():
    sympy, numpy = pytest.importorskip("sympy"), pytest.importorskip("numpy")

    class Unknown:
        def coeffs(self):
            return [1, 2]

        tolist = degree = coeffs

        def __iter__(self):
            return iter([1, 2])

        def __str__(self):
            return "[1, 2]"

    def generator(value):
        return op.construct(3, q=2, generator=value)

    plane = op.Space(3, 2)
    for value in (
        Unknown(),
        {1, 2},
        {0: 1, 1: 2},
        sympy.Poly([1, 2], sympy.Symbol("x")).rep,
        numpy.polynomial.Chebyshev(numpy.array([1, 2], dtype=object)),
    ):
        for read in (op.Polynomial, K, K.roots, plane, plane.lattice, generator):
            with pytest.raises(TypeError):
                read(value)
    for read in (plane, plane.lattice, K.lattice):
        with pytest.raises(TypeError):
            read(numpy.poly1d([1, 2]))
