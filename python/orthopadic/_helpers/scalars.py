"""Numbers of Sage, SymPy, python-flint, cypari2, gmpy2 and NumPy."""

import numbers
import operator
from fractions import Fraction
from typing import Any

from .._native import Element, Padic
from .kinds import is_a, is_pari, is_sage

Number = int | Fraction | Padic


def number(value: Any) -> Number | None:
    """The value as one of our numbers, or None if it is not a number."""
    if isinstance(value, Padic):
        return value
    if is_pari(value):
        return _pari_number(value)
    if isinstance(value, Element):
        return as_number(value)
    if isinstance(value, numbers.Integral):
        return operator.index(value)
    if isinstance(value, numbers.Rational):
        return fraction(value)
    if is_sage(value):
        return _sage_number(value)
    if isinstance(value, numbers.Number):
        raise inexact(value)
    if type(value).__module__.startswith("flint"):
        return _flint_number(value)
    return None


def as_number(a: Element) -> Number | None:
    """An element of a field of degree 1 is a number of Q_p."""
    return a.list()[0] if a.field.degree == 1 else None


def is_residue(value: Any) -> bool:
    """Whether it is a polynomial modulo another: a `Mod` of PARI, or in an extension of Sage."""
    if is_pari(value):
        return bool(value.type() == "t_POLMOD")
    if not is_sage(value):
        return False
    ring = value.parent()
    if hasattr(value, "precision_absolute") and hasattr(ring, "prime"):
        return bool(ring.base_ring() is not ring)
    is_quotient = hasattr(ring, "modulus") or hasattr(ring, "defining_polynomial")
    return is_quotient and not isinstance(value, numbers.Rational) and ring.characteristic() == 0


def inexact(value: Any) -> ValueError:
    return ValueError(f"{value} is not an exact rational number; give an integer or a Fraction")


def modular(value: Any) -> ValueError:
    return ValueError(f"this {type(value).__name__} is a residue class; lift it first")


def fraction(value: Any) -> int | Fraction:
    above, below = (
        operator.index(part() if callable(part) else part)
        for part in (value.numerator, value.denominator)
    )
    return above if below == 1 else Fraction(above, below)


def _in_extension() -> ValueError:
    return ValueError("this lies in an extension; call our Field on it to make it an element")


def _flint_number(value: Any) -> Number | None:
    kind = type(value).__name__
    if kind.startswith(("nmod", "fmpz_mod", "fq_")):
        raise modular(value)
    if kind.startswith(("arb", "arf", "acb")):
        raise inexact(value)
    return fraction(value) if kind in ("fmpz", "fmpq") else None


def _pari_number(value: Any) -> Number | None:
    kind = value.type()
    if kind in ("t_INT", "t_FRAC"):
        return fraction(value)
    if kind == "t_PADIC":
        p = value.padicprime()
        return Padic(fraction(value.lift()), int(p), int(value.padicprec(p)))
    if kind == "t_POLMOD":
        raise _in_extension()
    if kind in ("t_INTMOD", "t_FFELT"):
        raise modular(value)
    if kind in ("t_REAL", "t_COMPLEX", "t_QUAD"):
        raise inexact(value)
    return None


def _sage_number(value: Any) -> Number | None:
    ring = value.parent()
    if is_a(value, "sage", "Expression"):
        # Of the symbolic constants, `pi` goes to the parser, for which it is the uniformizer.
        if value.variables() or "pi" in str(value):
            return None
        if not value.is_numeric():
            raise inexact(value)
        return number(value.pyobject())
    if is_residue(value):
        raise _in_extension()
    if hasattr(value, "precision_absolute") and hasattr(ring, "prime"):
        if ring.is_relaxed():
            value = value.at_precision_absolute(
                min(value.precision_absolute(), ring.default_prec())
            )
        digits, center = value.precision_absolute(), fraction(value.lift())
        is_cut = isinstance(digits, numbers.Integral)
        return Padic(center, ring.prime(), digits) if is_cut else center
    if hasattr(ring, "characteristic") and ring.characteristic() != 0:
        raise modular(value)
    if isinstance(value, numbers.Number):
        raise inexact(value)
    return None
