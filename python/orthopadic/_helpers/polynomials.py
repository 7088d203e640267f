"""Polynomials of Sage, SymPy, python-flint, cypari2 and NumPy.

Each lists its coefficients in an order of its own, so a class that is not named here is refused.
"""

from collections.abc import Iterable
from typing import Any

from .._native import Polynomial
from .kinds import is_a, is_pari
from .matrices import entries, is_listed, matrix
from .scalars import fraction, inexact, is_residue, modular, number

# A sparse polynomial of higher degree goes to the parser, which checks it against the limits.
LONGEST_LIST = 1 << 20
SYMPY = ("Expr", "Poly", "PolyElement", "FracElement")
SAGE = ("Polynomial", "MPolynomial", "LaurentPolynomial", "FractionFieldElement", "Expression")

Found = tuple[str | None, list[Any]] | str


def polynomial(value: Any) -> Found:
    """The variable, if it has one, and the coefficients; or else text for the parser."""
    if (constant := number(value)) is not None:
        return None, [constant]
    if matrix(value) is not None:
        return None, entries(value)
    if is_listed(value):
        return None, list(value)
    if is_pari(value) and value.type() == "t_POL":
        return _dense_or_text(str(value.variable()), value.Vecrev(), value)
    if is_a(value, "sage", "Polynomial") and value.degree() <= LONGEST_LIST:
        return _dense_or_text(value.variable_name(), value.list(), value)
    if is_a(value, "sympy", *SYMPY):
        return _sympy_polynomial(value)
    if is_a(value, "flint", "fmpz_poly", "fmpq_poly"):
        return "x", value.coeffs()
    if is_a(value, "numpy", "poly1d"):
        return value.variable, value.coeffs.tolist()[::-1]
    if is_a(value, "numpy", "Polynomial"):
        if list(value.domain) != list(value.window):
            raise ValueError("this polynomial has a scaled variable; apply its convert() first")
        return value.symbol, value.coef.tolist()
    return text(value)


def polynomial_over(value: Any) -> Found | tuple[str, str]:
    """The same for a polynomial over a field. The coefficients are left as they are, or are the
    text of a list."""
    if is_a(value, "sage", "Polynomial") and value.degree() <= LONGEST_LIST:
        name, coefficients = value.variable_name(), value.list()
    elif is_pari(value) and value.type() == "t_POL":
        name, coefficients = str(value.variable()), list(value.Vecrev())
    elif is_a(value, "sympy", "Poly") and len(value.gens) == 1 and value.free_symbols_in_domain:
        name, coefficients = str(value.gen), value.all_coeffs()[::-1]
    else:
        return polynomial(value)
    if all(is_residue(c) or number(c) is not None for c in coefficients):
        return name, coefficients
    # PARI picks the main variable itself, so the unknown may be one of the other letters.
    return text(value) if is_pari(value) else (name, f"[{', '.join(map(text, coefficients))}]")


def text(value: Any) -> str:
    """A polynomial as the parser reads it, whichever way Sage is set to print its numbers."""
    if is_a(value, "sympy", *SYMPY):
        return str(_expression(value))
    if is_pari(value) and value.type() in ("t_POL", "t_RFRAC", "t_STR"):
        return str(value)
    if (constant := number(value)) is not None:
        return str(Polynomial([constant]))
    if is_a(value, "flint", "fmpz_mpoly", "fmpq_mpoly"):
        return str(value)
    if not is_a(value, "sage", *SAGE):
        raise TypeError(
            f"expected a polynomial, a number, a list or text, not {type(value).__name__}; "
            "a list has the constant term first"
        )
    if not is_a(value, "sage", "Polynomial", "MPolynomial"):
        return str(value)
    ring, terms = value.parent(), []
    if ring.is_exact() or not is_a(value, "sage", "Polynomial"):
        coefficients = value.dict().items()
    else:
        coefficients = enumerate(value.list())  # A coefficient O(p^k) counts.
    for exponents, c in coefficients:
        each = exponents if isinstance(exponents, Iterable) else [exponents]
        powers = (f"*{name}^{k}" for name, k in zip(ring.variable_names(), each, strict=True) if k)
        terms.append(f"({text(c)}){''.join(powers)}")
    return " + ".join(terms) or "0"


def _dense_or_text(variable: str, coefficients: Iterable[Any], value: Any) -> Found:
    found = [number(c) for c in coefficients]
    if any(c is None for c in found):
        return text(value)
    return variable, found


def _expression(value: Any) -> Any:
    """An object of SymPy as an expression, which no longer knows the ring of its coefficients."""
    if not is_a(value, "sympy", "Expr") or value.is_Poly:
        home = value.field if is_a(value, "sympy", "FracElement") else getattr(value, "ring", value)
        if home.domain.characteristic() != 0:
            raise modular(value)
    expression = value.as_expr()
    for atom in expression.atoms():
        if not (atom.is_Symbol or atom.is_Rational or str(atom) == "pi"):
            raise inexact(atom)
    return expression


def _sympy_polynomial(value: Any) -> Found:
    expression = _expression(value)
    if len(expression.free_symbols) != 1:
        return text(value)
    (variable,) = expression.free_symbols
    terms = {}
    for term in expression.args if expression.is_Add else [expression]:
        coefficient, exponent = term.as_coeff_exponent(variable)
        is_plain = coefficient.is_Rational and exponent.is_Integer and int(exponent) not in terms
        if not (is_plain and 0 <= exponent <= LONGEST_LIST):
            return text(value)
        terms[int(exponent)] = fraction(coefficient)
    return str(variable), [terms.get(k, 0) for k in range(max(terms) + 1)]
