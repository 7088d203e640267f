"""Our objects in other systems, their extensions in ours, and the one rule for matrices."""

import subprocess
import sys
from fractions import Fraction

import pytest

import orthopadic as op

K = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")
GIVEN = op.Field("x^4 - 3*x^2 + 18", 3)
PLANE = op.Space(3, 2)
ROWS = [[1, 2], [0, 3]]


@pytest.fixture
def pari():
    return pytest.importorskip("cypari2").Pari()


def check_rows(matrix, rows=ROWS):
    assert PLANE.lattice(matrix).generators == rows
    assert K.lattice(matrix).generators == [K(row) for row in rows]
    assert PLANE.lattice(matrix, columns=True).generators == list(zip(*rows, strict=True))
    for one in (K, PLANE):
        with pytest.raises(TypeError, match="matrix"):
            one(matrix)


def test_arrays_and_frames():
    numpy, pandas = pytest.importorskip("numpy"), pytest.importorskip("pandas")
    check_rows(numpy.array(ROWS))
    check_rows(pandas.DataFrame(ROWS))
    check_rows(pandas.DataFrame(ROWS, columns=["x", "t"], index=[7, 8]))
    exact = [[2**62 + 1, Fraction(1, 2)], [0, 3]]
    check_rows(pandas.DataFrame(exact), exact)
    frame = pandas.DataFrame({"vector": ["x + 1", "t"]})
    assert (
        K.lattice(frame).generators == K.lattice(frame["vector"]).generators == [K("x + 1"), K("t")]
    )
    assert PLANE(pandas.Series([1, 2], index=[5, 0])) == PLANE(numpy.array([[1], [2]])) == [1, 2]
    with pytest.raises(ValueError, match="not an exact"):
        PLANE.lattice(pandas.DataFrame([[1, None], [2, 3]]))


def test_sympy():
    sympy = pytest.importorskip("sympy")
    x, t = sympy.symbols("x t")
    check_rows(sympy.Matrix(ROWS))
    assert sympy.Poly(GIVEN.polynomial, x) == sympy.Poly(x**4 - 3 * x**2 + 18)
    assert sympy.sympify(K.unramified) == t**2 + 1
    assert sympy.Poly(K.pi, x).as_expr() == x - x**3 / 8
    assert sympy.sympify(PLANE.lattice(ROWS)).det() in (3, -3)
    assert sympy.Rational(1, 2) * PLANE([2, 4]) == [1, 2]
    for inexact in (K("x", precision=5), op.Padic(1, 3, 5), op.factor("x^2 - 7", 3)[0][0]):
        with pytest.raises(ValueError, match="lift"):
            sympy.sympify(inexact)
        assert sympy.sympify(inexact.lift()) != 0


def test_into_pari(pari):
    assert pari.Pol(GIVEN.polynomial) == pari(GIVEN.polynomial) == pari("x^4 - 3*x^2 + 18")
    assert pari(K.unramified) == pari("t^2 + 1")
    assert pari(K.pi) ** 2 == 3 and K(pari(K.pi)) == K.pi and K(pari(K(0))) == 0
    assert str(pari(op.Padic(Fraction(1, 3), 3, 2))) == "3^-1 + O(3^2)"
    assert repr(K(pari(K("x + 1", precision=5)))) == "x + 1 + O(3^5)"
    assert pari(PLANE([1, 7**9000])) == pari("[1, 7^9000]")
    assert PLANE.lattice(pari(PLANE.lattice(ROWS))) == PLANE.lattice(ROWS)


def test_from_pari(pari):
    check_rows(pari("[1, 2; 0, 3]"))
    assert GIVEN(pari("Mod(y^3 + 1/2, 2*(y^4 - 3*y^2 + 18))")) == GIVEN("x^3 + 1/2")
    assert K(pari("Mod(t + 1, t^2 + 1)")) == K.theta + 1
    assert K(pari("Mod(Mod(t, t^2 + 1)*x, x^2 - 3)")) == K.theta * K.pi
    assert K.lattice(pari("[Mod(t, t^2 + 1), 1]")).generators == [K.theta, 1]
    assert op.Field("x^2 + 1", 5, factor=1)(pari("Mod(x + 2, x^2 + 1)")).valuation() == 1
    with pytest.raises(ValueError, match="different field"):
        GIVEN(pari("Mod(x, x^4 - 3*x^2 + 18 + 3^30)"))
    with pytest.raises(ValueError, match="call our Field"):
        K(1) + pari("Mod(t, t^2 + 1)")


def test_into_sage(sage):
    x, field = sage.QQ["x"].gen(), sage.Qp(3, 20)
    assert sage.QQ["x"](GIVEN.polynomial) == sage.ZZ["x"](GIVEN.polynomial) == x**4 - 3 * x**2 + 18
    assert sage.QQ["x"](K.pi) == x - x**3 / 8 and sage.QQ(K("1/2")) * 2 == sage.ZZ(K(1)) == 1
    assert K(9).valuation() in sage.ZZ and K.pi.valuation() not in sage.ZZ
    assert K.pi.valuation() in sage.QQ and sage.ZZ(K(9).valuation()) == 2
    number = op.Padic(Fraction(5, 3), 3, 4)
    assert str(field(number)) == "2*3^-1 + 1 + O(3^4)"
    assert str(sage.Zp(3, 20)(op.Padic(0, 3, 4))) == "O(3^4)"
    assert field.extension(x**2 - 3, names="w")(number).precision_absolute() == 8
    factor = op.factor("x^2 - 7", 3, precision=4)[0][0]
    assert field["x"](factor)[0].precision_absolute() == 4 and field["x"](factor)[0].lift() == 13
    assert sage.vector(PLANE([1, 2])) == sage.vector([1, 2])
    assert sage.vector(PLANE([1, number]))[1].precision_absolute() == 4
    assert sage.matrix(PLANE.lattice(ROWS)).det() in (3, -3)
    for ring, value in ((sage.QQ, number), (sage.QQ["x"], factor), (sage.Qp(5), number)):
        with pytest.raises(TypeError, match="lift"):
            ring(value)


def test_a_number_made_before_sage_was_loaded_loses_no_error_term(sage):
    code = """if True:
        import orthopadic as op
        x = op.Padic(1, 3, 4)
        import passagemath_pari
        from sage.rings.padics.factory import Qp
        try:
            Qp(3)(x)
        except TypeError as error:
            print(error, Qp(3)(x.lift(), absprec=x.precision))
    """
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, check=True, text=True)
    assert run.stdout.endswith("absprec=x.precision) keeps it 1 + O(3^4)\n")


@pytest.mark.parametrize("mode", ["series", "val-unit", "terse", "digits", "bars"])
def test_sages_print_mode_does_not_matter(sage, mode):
    field = sage.Qp(3, 5, print_mode=mode)
    c = field(-7) / 9
    expected = K(op.Padic(Fraction(-7, 9), 3, 3))
    t, pi = sage.PolynomialRing(field, ["t", "pi"]).gens()
    assert repr(K(c)) == repr(expected)
    assert repr(K(field["t"]([0, c]))) == repr(K(c * t)) == repr(expected * K.theta)
    assert repr(K(c * t * pi)) == repr(expected * K.theta * K.pi)
    w = field.extension(sage.QQ["x"]([-3, 0, 1]), names="w").gen()
    assert K(w + 1).lift() == K.pi + 1


@pytest.mark.parametrize(
    "field",
    [
        K,
        GIVEN,
        op.Field("x^3 - 3", 3),
        op.Field("x^2 + 1", 3),
        op.construct(3, unramified="t^2 + 1", eisenstein="x^3 + 3*t"),
        op.construct(2, root_order=7, e=2, precision=12, seed=5),
    ],
)
def test_elements_of_our_own_export_come_back(sage, field):
    names = dict(vars(sage))
    exec(pytest.importorskip("sage.repl.preparse").preparse_file(field.export("sage")), names)
    roots = {"zeta": field.gen(), "theta": field.theta, "pi": field.pi}
    for name in roots.keys() & names.keys():
        if hasattr(names[name], "precision_absolute"):
            gap = field((names[name] + 1) ** 3 / 3) - (roots[name] + 1) ** 3 / 3
            assert gap.error_valuation >= 8 and gap.lift() == 0


def test_sages_other_extensions(sage):
    x = sage.QQ["x"].gen()
    root = sage.QQ["x"].quotient(x**4 - 3 * x**2 + 18, "a").gen()
    assert GIVEN(1 / root) == 1 / GIVEN.gen()
    assert GIVEN(sage.QQ.extension(x**4 - 3 * x**2 + 18, "a").gen() + 1) == GIVEN("x + 1")
    for p, modulus, cause in ((3, x**2 + 3, "different field"), (5, x**2 - 5, "another prime")):
        with pytest.raises(ValueError, match=cause):
            K(sage.Qp(p).extension(modulus, names="w").gen())


def test_sages_matrices_and_modules(sage):
    check_rows(sage.matrix(ROWS))
    assert PLANE.lattice((sage.ZZ**2).span(ROWS)) == PLANE.lattice(ROWS)
    assert PLANE.lattice(sage.QQ**2) == PLANE.standard_lattice()
    assert K.lattice(sage.ZZ**2) == K.lattice([1, "x"])
    assert PLANE.lattice(sage.matrix(sage.Zp(3, 5), ROWS)).generators[0].error_valuation == 5
    for call in (K, K.lattice, PLANE, PLANE.lattice, op.Polynomial, K.from_coordinates):
        with pytest.raises(TypeError):
            call(sage.ZZ)
    with pytest.raises(TypeError):
        K(sage.QQ**2)


def test_polynomials_over_a_field(sage, pari):
    sympy = pytest.importorskip("sympy")
    y, t = sympy.symbols("y t")
    unramified = sage.Qq((3, 2), 25, modulus=sage.ZZ["x"]([1, 0, 1]), names="a")
    forms = [
        y**2 - 3 * t**2,
        pari("y^2 - 3*t^2"),
        pari("x^2 - 3*Mod(t, t^2 + 1)^2"),
        sage.QQ["x"]([3, 0, 1]),
        sage.QQ["t"]["y"]("y^2 - 3*t^2"),
        unramified["y"]([-3 * unramified.gen() ** 2, 0, 1]),
    ]
    for form in forms:
        roots = [root for root, _ in K.roots(form, 10)]
        assert len(roots) == 2 and all((root**2 + 3).lift() == 0 for root in roots)
    g = op.PolynomialOver(K, "y^2 - x")
    assert sympy.Poly(g, y) == sympy.Poly(y**2 - sympy.Symbol("x"), y)
    assert op.PolynomialOver(K, pari(g)) == g
    assert (
        pari(g) - pari(g) == 0
        and pari(g).variable() == pari(op.PolynomialOver(K, [1, 1])).variable()
    )


def test_sage_shows_and_evaluates_at_an_element(sage):
    latex = pytest.importorskip("sage.misc.latex").latex
    assert str(latex(K("x/2"))) == r"\frac{1}{2} x"
    assert str(latex(op.Padic(-1, 3, 9))) == "-1 + O(3^{9})"
    for ring in (sage.ZZ, sage.QQ, sage.Qp(3, 9)):
        value = ring["y"]([1, 2, 1])(K.pi)
        assert isinstance(value, op.Element) and value.lift() == 4 + 2 * K.pi
        assert K(ring["y"]([5])(K.pi)).lift() == 5
        assert isinstance(ring(2) * K.pi, op.Element) and (ring(2) - K.pi + K.pi).lift() == 2
    assert sage.ZZ(3) == K.pi**2 and sage.QQ(1) != K.pi


def test_q_p_goes_into_sages_q_p(sage):
    field, a = sage.Qp(3, 20), op.Field.rationals(3)("1/3 + O(3^4)")
    for value in (a, a.trace(), op.Field("x - 5", 3)("(x - 4)/3 + O(3^4)")):
        assert str(field(value)) == "3^-1 + O(3^4)"
    assert field(K(2)) == 2 and repr(op.Padic(1, 3, 5) + field(2)) == "3 + O(3^5)"
    assert (
        repr(field(2) * op.Padic(1, 3, 5)) == repr(sage.ZZ(2) * op.Padic(1, 3, 5)) == "2 + O(3^5)"
    )
    with pytest.raises(TypeError, match="p = 3"):
        sage.Qp(5)(a)
