"""Numbers and polynomials of Sage, SymPy, python-flint, cypari2, gmpy2 and NumPy.

None of them is imported: each object is known by the methods that it has.
"""

import numbers
import operator
from collections.abc import Iterable, Mapping
from collections.abc import Set as AbstractSet
from fractions import Fraction
from typing import Any

from ._native import Padic

Number = int | Fraction | Padic

# A sparse polynomial of higher degree goes to the parser, which checks it against the limits.
LONGEST_LIST = 1 << 20


def number(value: Any) -> Number | None:
    """The value as one of our numbers, or None if it is not a number."""
    if _is_pari(value):
        return _pari_number(value)
    if isinstance(value, numbers.Integral):
        return operator.index(value)
    if isinstance(value, numbers.Rational):
        return _fraction(value)
    if _is_sage(value):
        return _sage_number(value)
    if isinstance(value, numbers.Number):
        raise _inexact(value)
    if type(value).__module__.startswith("flint"):
        return _flint_number(value)
    return None


def polynomial(value: Any) -> tuple[str | None, list[Any]] | str:
    """The variable, if it has one, and the coefficients; or else text for the parser."""
    if (constant := number(value)) is not None:
        return None, [constant]
    if len(_matrix_rows(value) or []) > 1:
        raise TypeError("expected one polynomial or vector, not a matrix")
    if _is_pari(value):
        return _pari_polynomial(value)
    if _is_sage(value):
        return _sage_polynomial(value)
    if hasattr(value, "free_symbols") and hasattr(value, "as_poly"):
        return _sympy_polynomial(value)
    if hasattr(value, "coeffs") and hasattr(value, "degree"):
        return "x", value.coeffs()
    if hasattr(value, "monoms") and hasattr(value, "coeffs"):
        return _dense_or_text(None, value.coeffs(), value)
    is_list = isinstance(value, Iterable) or hasattr(value, "__getitem__")
    if is_list and not isinstance(value, bytes | bytearray | Mapping | AbstractSet):
        return None, list(value)
    raise TypeError(f"expected a polynomial, a number, a list or text, not {type(value).__name__}")


def vectors(values: Any) -> Any:
    """The rows of a matrix, or else the collection as it is."""
    return _matrix_rows(values) or values


def _matrix_rows(value: Any) -> list[list[Any]] | None:
    """SymPy's and FLINT's matrices iterate over their entries. One column is just a list."""
    if _is_pari(value) or not hasattr(value, "tolist"):
        return None
    rows = value.tolist()
    is_matrix = isinstance(rows, list) and rows and isinstance(rows[0], list) and len(rows[0]) > 1
    return rows if is_matrix else None


def text(value: Any) -> str:
    """A polynomial as the parser reads it."""
    return str(value.as_expr() if hasattr(value, "as_expr") else value)


def _dense_or_text(
    variable: str | None, coefficients: Iterable[Any], value: Any
) -> tuple[str, list[Any]] | str:
    found = [number(c) for c in coefficients]
    if variable is None or any(c is None for c in found):
        return text(value)
    return variable, found


def _inexact(value: Any) -> ValueError:
    return ValueError(f"{value} is not an exact rational number; give an integer or a Fraction")


def _residue(value: Any) -> ValueError:
    return ValueError(f"this {type(value).__name__} is a residue class; lift it first")


def _fraction(value: Any) -> int | Fraction:
    above, below = (
        operator.index(part() if callable(part) else part)
        for part in (value.numerator, value.denominator)
    )
    return above if below == 1 else Fraction(above, below)


def _flint_number(value: Any) -> Number | None:
    kind = type(value).__name__
    if kind.startswith(("nmod", "fmpz_mod", "fq_")):
        raise _residue(value)
    if kind.startswith(("arb", "arf", "acb")):
        raise _inexact(value)
    return _fraction(value) if kind in ("fmpz", "fmpq") else None


def _is_pari(value: Any) -> bool:
    return hasattr(value, "Vecrev") and hasattr(value, "padicprime")


def _pari_number(value: Any) -> Number | None:
    kind = value.type()
    if kind in ("t_INT", "t_FRAC"):
        return _fraction(value)
    if kind == "t_PADIC":
        p = value.padicprime()
        return Padic(_fraction(value.lift()), int(p), int(value.padicprec(p)))
    if kind in ("t_INTMOD", "t_POLMOD", "t_FFELT"):
        raise _residue(value)
    if kind in ("t_REAL", "t_COMPLEX", "t_QUAD"):
        raise _inexact(value)
    return None


def _pari_polynomial(value: Any) -> tuple[str | None, list[Any]] | str:
    if value.type() in ("t_VEC", "t_COL", "t_VECSMALL"):
        return None, list(value)
    if value.type() == "t_POL":
        return _dense_or_text(str(value.variable()), value.Vecrev(), value)
    return text(value)


def _is_sage(value: Any) -> bool:
    return hasattr(value, "parent") and hasattr(value, "base_ring")


def _sage_number(value: Any) -> Number | None:
    ring = value.parent()
    if hasattr(value, "pyobject"):
        # Of the symbolic constants, `pi` goes to the parser, for which it is the uniformizer.
        if value.variables() or "pi" in str(value):
            return None
        if not value.is_numeric():
            raise _inexact(value)
        return number(value.pyobject())
    if hasattr(value, "precision_absolute") and hasattr(ring, "prime"):
        if ring.absolute_degree() > 1:
            raise ValueError(f"this is an element of {ring}; give its polynomial() instead")
        digits = value.precision_absolute()
        center = _fraction(value.lift())
        return (
            Padic(center, ring.prime(), digits) if isinstance(digits, numbers.Integral) else center
        )
    if hasattr(ring, "characteristic") and ring.characteristic() != 0:
        raise _residue(value)
    if isinstance(value, numbers.Number):
        raise _inexact(value)
    return None


def _sage_polynomial(value: Any) -> tuple[str | None, list[Any]] | str:
    ring = value.parent()
    if hasattr(ring, "modulus") or hasattr(ring, "defining_polynomial"):
        raise ValueError(f"this is an element of {ring}; give its polynomial() or lift() instead")
    if hasattr(value, "is_monic") and hasattr(ring, "variable_name"):
        if value.degree() > LONGEST_LIST:
            return text(value)
        return _dense_or_text(ring.variable_name(), value.list(), value)
    if hasattr(value, "is_vector") and value.is_vector():
        return None, list(value)
    if hasattr(value, "monomials"):
        return _dense_or_text(None, value.coefficients(), value)
    return text(value)


def _sympy_polynomial(value: Any) -> tuple[str, list[Any]] | str:
    if value.is_Poly and value.domain.characteristic() != 0:
        raise _residue(value)
    expression = value.as_expr()
    for atom in expression.atoms():
        if not (atom.is_Symbol or atom.is_Rational or str(atom) == "pi"):
            raise _inexact(atom)
    if len(expression.free_symbols) != 1:
        return text(value)
    (variable,) = expression.free_symbols
    terms = {}
    for term in expression.args if expression.is_Add else [expression]:
        coefficient, exponent = term.as_coeff_exponent(variable)
        is_plain = coefficient.is_Rational and exponent.is_Integer and int(exponent) not in terms
        if not (is_plain and 0 <= exponent <= LONGEST_LIST):
            return text(value)
        terms[int(exponent)] = _fraction(coefficient)
    return str(variable), [terms.get(k, 0) for k in range(max(terms) + 1)]
