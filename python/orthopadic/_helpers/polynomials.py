"""Polynomials of Sage, SymPy, python-flint and cypari2."""

from collections.abc import Iterable
from typing import Any

from .._native import Polynomial
from .matrices import entries, is_listed, matrix
from .scalars import fraction, inexact, is_pari, is_residue, is_sage, modular, number

# A sparse polynomial of higher degree goes to the parser, which checks it against the limits.
LONGEST_LIST = 1 << 20

Found = tuple[str | None, list[Any]] | str


def polynomial(value: Any) -> Found:
    """The variable, if it has one, and the coefficients; or else text for the parser."""
    if (constant := number(value)) is not None:
        return None, [constant]
    if matrix(value) is not None:
        return None, entries(value)
    if is_pari(value):
        return _pari_polynomial(value)
    if is_sage(value):
        return _sage_polynomial(value)
    if hasattr(type(value), "free_symbols") and hasattr(value, "as_poly"):
        return _sympy_polynomial(value)
    if hasattr(type(value), "coeffs") and hasattr(value, "degree"):
        return "x", value.coeffs()
    if hasattr(type(value), "monoms") and hasattr(value, "coeffs"):
        return _dense_or_text(None, value.coeffs(), value)
    if is_listed(value):
        return None, list(value)
    raise TypeError(f"expected a polynomial, a number, a list or text, not {type(value).__name__}")


def polynomial_over(value: Any) -> Found | tuple[str, str]:
    """The same for a polynomial over a field. The coefficients are left as they are, or are the
    text of a list."""
    if is_sage(value) and hasattr(value, "is_monic") and value.degree() <= LONGEST_LIST:
        name, coefficients = value.variable_name(), value.list()
    elif is_pari(value) and value.type() == "t_POL":
        name, coefficients = str(value.variable()), list(value.Vecrev())
    elif getattr(value, "is_Poly", False) and len(value.gens) == 1 and value.free_symbols_in_domain:
        name, coefficients = str(value.gen), value.all_coeffs()[::-1]
    else:
        return polynomial(value)
    if all(is_residue(c) or number(c) is not None for c in coefficients):
        return name, coefficients
    # PARI picks the main variable itself, so the unknown may be one of the other letters.
    return text(value) if is_pari(value) else (name, f"[{', '.join(map(text, coefficients))}]")


def text(value: Any) -> str:
    """A polynomial as the parser reads it, whichever way Sage is set to print its numbers."""
    if not is_sage(value):
        return str(value.as_expr() if hasattr(value, "as_expr") else value)
    if (constant := number(value)) is not None:
        return str(Polynomial([constant]))
    if not hasattr(value, "exponents") or not hasattr(value, "monomials"):
        return str(value)
    ring, terms = value.parent(), []
    if ring.is_exact() or not hasattr(value, "is_monic"):
        coefficients = value.dict().items()
    else:
        coefficients = enumerate(value.list())  # A coefficient O(p^k) counts.
    for exponents, c in coefficients:
        each = exponents if isinstance(exponents, Iterable) else [exponents]
        powers = (f"*{name}^{k}" for name, k in zip(ring.variable_names(), each, strict=True) if k)
        terms.append(f"({text(c)}){''.join(powers)}")
    return " + ".join(terms) or "0"


def _dense_or_text(variable: str | None, coefficients: Iterable[Any], value: Any) -> Found:
    found = [number(c) for c in coefficients]
    if variable is None or any(c is None for c in found):
        return text(value)
    return variable, found


def _pari_polynomial(value: Any) -> Found:
    if is_listed(value):
        return None, list(value)
    if value.type() == "t_POL":
        return _dense_or_text(str(value.variable()), value.Vecrev(), value)
    return text(value)


def _sage_polynomial(value: Any) -> Found:
    ring = value.parent()
    if hasattr(value, "is_monic") and hasattr(ring, "variable_name"):
        if value.degree() > LONGEST_LIST:
            return text(value)
        return _dense_or_text(ring.variable_name(), value.list(), value)
    if is_listed(value):
        return None, list(value)
    return text(value)


def _sympy_polynomial(value: Any) -> Found:
    if value.is_Poly and value.domain.characteristic() != 0:
        raise modular(value)
    expression = value.as_expr()
    for atom in expression.atoms():
        if not (atom.is_Symbol or atom.is_Rational or str(atom) == "pi"):
            raise inexact(atom)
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
