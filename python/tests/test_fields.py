import base64
import math
import pickle
import random
from fractions import Fraction

import pytest

import orthopadic as op

K = op.Field("x^4 - 3*x^2 + 18", p=3)
PAPER = op.construct(p=3, unramified="t^2 + 1", eisenstein="x^2 - 3")


def test_known_invariants():
    assert (K.p, K.degree, K.e, K.f, K.precision, K.discriminant_valuation) == (3, 4, 2, 2, None, 2)
    assert K.polynomial == [18, 0, -3, 0, 1]
    assert K.uniformizer.valuation() == Fraction(1, 2)
    assert PAPER.polynomial == [16, 0, -4, 0, 1]
    assert (str(PAPER.unramified), str(PAPER.eisenstein)) == ("t^2 + 1", "x^2 - 3")
    assert PAPER.theta + PAPER.pi == PAPER.generator == PAPER("t + pi")
    assert op.construct(2, q=3, eisenstein=[2, 2, 1]).polynomial == [13, 24, 17, 6, 1]


@pytest.mark.parametrize(
    "theta", [{"q": 5}, {"root_order": 15}, {"f": 4}, {"unramified": [1, 1, 0, 0, 1]}]
)
@pytest.mark.parametrize("generator", [None, "random", "3*t + pi"])
def test_every_construction_has_an_orthogonal_basis(theta, generator):
    field = op.construct(2, e=3, generator=generator, seed=1, **theta)
    basis = field.orthogonal_basis()
    assert [b.valuation() for b in basis] == [Fraction(k // 4, 3) for k in range(12)]
    assert field.is_orthogonal(basis)
    assert [str(b) for b in field.iter_basis()] == [str(b) for b in basis]


def test_a_seed_gives_the_field_again():
    drawn = op.construct(2, q=11, e=10)
    assert op.construct(2, q=11, e=10, seed=drawn.seed) == drawn
    saved = op.Field.from_json(drawn.to_json())
    assert (saved, saved.seed, saved.to_json()) == (drawn, drawn.seed, drawn.to_json())
    assert len({drawn, op.Field(drawn.polynomial, 2), K}) == 2


def test_an_eisenstein_polynomial_may_involve_t():
    field = op.construct(3, unramified="t^2 + 1", eisenstein="x^2 + (6t + 3)x + 3")
    assert field.eisenstein == [[3], [3, 6], [1]]
    assert op.construct(3, unramified=field.unramified, eisenstein=field.eisenstein) == field
    assert field(field.unramified) == 0


def test_a_polynomial_to_finite_precision():
    exact, cut = (op.construct(2, q=5, e=3, seed=1, precision=n).polynomial for n in (None, 4))
    assert list(cut) == [op.Padic(c, 2, 4) for c in list(exact)[:-1]] + [1]
    assert (cut.precision, cut.degree, cut[-1]) == (4, 12, 1)
    assert exact[:2] == [exact[0], exact[1]]
    for index in (13, -14, 10**30):
        with pytest.raises(IndexError):
            exact[index]
    assert cut.lift() == [c % 16 for c in exact]


def test_operators_obey_the_laws_of_a_field():
    rng = random.Random(1)
    for _ in range(20):
        a, b = (K([Fraction(rng.randrange(1, 99), rng.randrange(1, 9))] * 2 + [1]) for _ in "ab")
        assert (a + b) * (a - b) == a**2 - b**2
        assert a / b * b == +a == -(0 - a) == 1 / a**-1 == a.inverse().inverse()
        assert 2 - a == -(a - 2) and Fraction(1, 2) * a == a / 2 and 1 + a == a + 1
        assert (a * b).valuation() == a.valuation() + b.valuation()
        assert (a * b).norm() == a.norm() * b.norm() == (a * b).charpoly()[0]
        assert a.trace() == -a.charpoly()[3]
        assert K.from_coordinates(a.coordinates()) == a


@pytest.mark.parametrize("bits", [0, 62, 63, 64, 65, 128, 100_000])
def test_integers_cross_unchanged(bits):
    for n in (2**bits, 2**bits - 1, -(2**bits), -(2**bits) - 1):
        for value in (n, Fraction(n, 7**bits)):
            assert op.Polynomial([value, 1])[0] == value
            assert K(value).trace() == 4 * value
            assert hash(K(value)) == hash(value)
    assert type(K(2**bits).trace()) is int


def test_valuations_are_native():
    assert K(0).valuation() == math.inf == K(1).error_valuation
    assert isinstance(K(9).valuation(), Fraction)
    assert [bool(K(0)), bool(K(9, precision=3))] == [False, True]


def test_precision_is_carried_and_never_guessed():
    a = PAPER("pi", precision=5)
    assert (a.precision, (a * a).error_valuation) == (5, Fraction(11, 2))
    assert a != 1 and a.lift().precision is None
    assert isinstance(a.norm(), op.Padic) and a.norm().lift() == 9
    assert PAPER(op.Padic(-1, 3, 2)).polynomial == [8]
    for question in (lambda: a == a, (a - a).valuation, (a - a).inverse, lambda: bool(a - a)):
        with pytest.raises(op.PrecisionError, match="determined"):
            question()
    with pytest.raises(TypeError, match="lift"):
        hash(a)


def test_residues_and_roots_of_unity():
    a = PAPER("1 + t + pi")
    assert a.residue() == PAPER("4 + t").residue() != PAPER("t").residue()
    assert (a.teichmuller(6) ** 8 - 1).lift() == 0


def test_factoring():
    found = op.analyze("(x^2 - 7)(x^2 - 3)^2", 3)
    assert [(g.degree, g.e, g.f, g.multiplicity) for g in found.factors] == [
        (1, 1, 1, 1),
        (1, 1, 1, 1),
        (2, 2, 1, 2),
    ]
    assert (found.irreducible, found.index, found.degree) == (False, None, 6)
    for factor, _ in op.factor("x^2 - 7", 3, precision=30):
        assert factor.precision == 30 and (factor[0].lift() ** 2 - 7) % 3**30 == 0
    deep = op.analyze("x^9 - 135", 3)
    assert (deep.index, deep.discriminant_valuation) == op.round2("x^9 - 135", 3)
    assert deep.field().frame() == deep.factors[0].frame()
    assert op.analyze("x^2 - 3", 3).newton_polygons() == [([0, 1], [((0, 1), (2, 0))])]
    with pytest.raises(op.PrecisionError):
        op.analyze([op.Padic(0, 3, 20), 0, 1], 3)


def test_parameters_and_cosets():
    assert (2, 59, 17) in op.parameters(986, p=2)
    assert [coset for coset, _ in op.cosets(2, 7)] == [[0], [1, 2, 4], [3, 6, 5]]


def test_tables(tmp_path):
    path = tmp_path / "fields.csv"
    path.write_text('label,p,coeffs\né,3,"[-3, 0, 1]"\nbad,3,x^\nlast,,x + 1\n', encoding="utf-16")
    good, bad, last = op.read_table(path)
    assert (good.label, good.line, op.Field(*good.parse()).e) == ("é", 2, 2)
    assert last.parse(p=5) == ([1, 1], 5)
    with pytest.raises(ValueError, match="line 3"):
        bad.parse()
    with pytest.raises(FileNotFoundError):
        op.read_table(tmp_path / "missing")


def test_display():
    a = PAPER("x/2 + O(3^(5/2))")
    for element in (a, K("x^2/3 - 1"), K("O(3^4)")):
        assert repr(element) == str(element) == str(element.field(str(element)))
    assert (repr(PAPER.pi * PAPER.theta + 1), str(PAPER.pi)) == ("t*pi + 1", "-1/8*x^3 + x")
    assert K("x^2/3 - 1")._repr_latex_() == r"$\frac{1}{3} x^{2} - 1$"
    assert a._repr_latex_().endswith(" + O(3^{5/2})$")
    assert repr(K) == "Q_3[x]/(x^4 - 3*x^2 + 18), with e = 2 and f = 2"
    assert "<svg" in K._repr_svg_() and "<svg" in K.analysis()._repr_svg_()
    assert "t^2 + 1" in PAPER._repr_html_() and "x^2 - 3" in PAPER._repr_html_()
    assert base64.b64encode(K._repr_svg_().encode()).decode() in K._repr_html_()
    assert "F = Polrev([18, 0, -3, 0, 1]" in K.export("gp")
    large = op.construct(2, q=59, e=17, seed=1)
    assert len(repr(large)) < 300 and len(repr(large.polynomial)) < 500
    assert op.Polynomial(str(large.polynomial)) == large.polynomial


def test_a_list_in_the_wrong_order_gets_a_warning():
    with pytest.warns(UserWarning, match="constant term first") as caught:
        op.analyze([1, 0, -3, 0, 18], 3)
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: op.Field("x^2 + 1", 5), r"reducible.*Field\(F, p, factor=K\)"),
        (lambda: op.Field("x^2 + 1", 6), "prime"),
        (lambda: op.Field("x^2 + 1", -3), "prime"),
        (lambda: op.Field("x^2 +", 3), "column 6"),
        (lambda: op.Field("9^9^9^9", 3), "limit"),
        (lambda: op.Field("(" * 20_000, 3), "nesting"),
        (lambda: op.Field([], 3), "zero"),
        (lambda: op.Field([0.5, 1], 3), "not an exact"),
        (lambda: op.Field(["x", 1], 3), "without the variable"),
        (lambda: op.Field([op.Padic(1, 5, 3), 1], 3), "p = 3"),
        (lambda: op.Field.from_json("{}"), "format"),
        (lambda: op.Padic(1, 3, 10**30), "limit"),
        (lambda: op.construct(2, q=7), "primitive root.*root_order"),
        (lambda: op.construct(2, q=3, f=2), "at most one"),
        (lambda: op.construct(2, e=-1), "negative"),
        (lambda: op.construct(2, e=10**30), "limit"),
        (lambda: op.construct(2, e=Fraction(1, 2)), "integer"),
        (lambda: op.construct(2, q=1019, e=1000), "limit.*precision=N"),
        (lambda: op.construct(2, e=9000, precision=2).orthogonal_basis(), "iter_basis"),
        (lambda: K(1) / 0, "zero"),
        (lambda: K(1) * 0.5, "not an exact"),
        (lambda: K("x") ** Fraction(1, 2), "not a square"),
        (lambda: K("x + 1") ** 10**12, "limit"),
        (lambda: K(1) + PAPER(1), "different fields"),
        (lambda: K(PAPER(1)), "another field"),
        (lambda: K(1, precision=0), "at least 1"),
        (lambda: op.Field("x^2 + 1", 5, factor=3), "from 1 to 2"),
        (lambda: K(1).to_text("y"), "tower"),
        (lambda: K.random_element(10**9), "limit"),
        (lambda: K(1).within(10**30), "limit"),
        (lambda: K.pi.frobenius(), "frobenius|Frobenius"),
        (lambda: K.from_coordinates([1]), "4"),
        (lambda: K.from_coordinates([op.Padic(1, 5, 3)] * 4), "another prime"),
        (lambda: K.export("maple"), "sage"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()


@pytest.mark.parametrize("value", [None, b"x", {0: 1}, {1, 2}, [[1], 2], object()])
def test_an_object_of_another_kind_is_a_type_error(value):
    for call in (K, lambda other: K(1) + other):
        with pytest.raises(TypeError):
            call(value)
    assert K(1) != value


def test_comparing_known_digits_with_an_exact_value_is_never_a_guess():
    norm = op.Field("x^2 - 3", 3)("x", precision=5).norm()
    factor = op.factor("x^2 - 1", p=3, precision=4)[0][0]
    assert norm != 3 and factor != [3, 1] and factor != [1, 1, 1]
    for inexact, exact in ((norm, -3), (factor, list(factor.lift()))):
        with pytest.raises(op.PrecisionError):
            _ = inexact == exact


def test_a_generator_has_only_t_and_pi():
    with pytest.raises(ValueError, match="`p` is not a known name"):
        op.construct(p=3, f=2, e=2, generator="t + p")


def test_division_by_zero_is_both_kinds_of_error():
    for call in (lambda: K(1) / 0, lambda: 1 / K(0), lambda: K(0) ** -1, lambda: K("1/(x - x)")):
        with pytest.raises(ZeroDivisionError) as caught:
            call()
        assert isinstance(caught.value, ValueError)
    assert isinstance(pickle.loads(pickle.dumps(caught.value)), op.DivisionByZeroError)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: K([1, 0, 0, 0, 1]), "5 coefficients"),
        (lambda: K("[1, 0, 0, 0, 1]"), "5 coefficients"),
        (lambda: K.lattice([[1, 0, 0, 0, 1]]), "5 coefficients"),
        (lambda: K("y + 1"), "no name `y`"),
        (lambda: K.lattice("1\ny"), "no name `y`"),
    ],
)
def test_a_doubtful_reading_gets_a_warning(call, message):
    with pytest.warns(UserWarning, match=message) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]


def test_a_reversed_row_gets_a_warning(tmp_path):
    (tmp_path / "rows").write_text('{"p": 3, "poly": [1, 0, -3]}')
    with pytest.warns(UserWarning, match="line 1.*constant term first"):
        op.read_table(tmp_path / "rows")[0].parse()


@pytest.mark.parametrize("name", ["a", "t", "pi", "w1"])
def test_a_field_keeps_its_own_variable(name):
    text = f"{name}^2 + 3*{name} + 6"
    found = op.analyze(text, 3)
    for field in (op.Field(text, 2, factor=1), found.field(), found.factors[0].field()):
        for same in (field, pickle.loads(pickle.dumps(field)), op.Field.from_json(field.to_json())):
            assert same(f"{name} + 1") == same.gen() + 1


def test_the_letter_p_is_the_prime():
    assert op.Field("x^p - p", 5).polynomial == [-5, 0, 0, 0, 0, 1]
