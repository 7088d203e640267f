"""Elements of the extensions of PARI and Sage, as elements of our fields.

Such an element is a polynomial in a root of some modulus. That root is taken for whichever of x, θ
and π the modulus vanishes at, and the element is refused if there is none.
"""

import math
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from .._native import Element, Field, Padic, Polynomial, PrecisionError
from .kinds import is_a, is_pari
from .scalars import Number, is_residue, number

# The digits beyond those of Sage's ring to which a modulus is evaluated. The valuation of its
# derivative is lost from them.
SPARE_DIGITS = 40

# By default x comes first. A name of θ or π puts that root first.
ROOTS = ["x", "theta", "pi"]


class Residue(NamedTuple):
    name: str
    coefficients: list[Any]
    modulus: list[Any]
    # For a p-adic ring of Sage, its digits and the valuation of the element's unknown part.
    cap: int | None = None
    error: Fraction | None = None


def residue(field: Field, value: Any) -> Element | None:
    """The value as an element of the field, or None if it lies in no extension."""
    if is_a(value, "orthopadic", "InSage"):
        return field(value.element)
    if not is_residue(value):
        return None
    return _Reader(field).element(value)


class _Reader:
    def __init__(self, field: Field) -> None:
        self.field = field
        self.x = field.generator
        self.roots: dict[Any, Element] = {}

    def element(self, value: Any) -> Element:
        found = _pari_residue(value) if is_pari(value) else _sage_residue(value, self.field.p)
        ring = value.mod() if is_pari(value) else value.parent()
        if ring not in self.roots:
            self.roots[ring] = self.root(found)
        result = self.evaluate(self.read(found.coefficients), self.roots[ring])
        return result if found.error is None else result.within(found.error)

    def read(self, coefficients: list[Any]) -> list[Element | Number]:
        return [self.coefficient(c) for c in coefficients]

    def coefficient(self, value: Any) -> Element | Number:
        if is_residue(value):
            return self.element(value)
        found = number(value)
        return self.field(value) if found is None else found

    def evaluate(self, coefficients: Sequence[Element | Number], at: Element) -> Element:
        if at is self.x and not any(isinstance(c, Element) for c in coefficients):
            return self.field(Polynomial(coefficients))
        total = self.field(0)
        for c in reversed(coefficients):
            total = total * at + c
        return total

    def candidates(self, name: str) -> Iterator[Element]:
        for root in sorted(ROOTS, key=lambda root: root != self.field._tower_letter(name)):
            yield self.x if root == "x" else getattr(self.field, root)

    def root(self, found: Residue) -> Element:
        modulus = self.read(found.modulus)
        for root in self.candidates(found.name):
            if found.cap is None:
                if _may_be_zero(self.evaluate(modulus, root)):
                    return root
                continue
            # Sage's modulus may be ours cut to the digits of the ring, and then so is its root.
            near = root.within(found.cap + SPARE_DIGITS)
            height = self.evaluate(modulus, near)
            least = height.error_valuation if _may_be_zero(height) else height.valuation()
            if _may_be_zero(height) or least >= min(found.cap, self.field.precision or found.cap):
                slope = [k * self.field(c) for k, c in enumerate(modulus)][1:]
                return root.within(least - self.evaluate(slope, near).valuation())
        raise ValueError(
            f"this is a polynomial in {found.name} modulo one that does not vanish at x, theta or "
            "pi of this field, so it lies in a different field"
        )


def _may_be_zero(a: Element) -> bool:
    try:
        return not a
    except PrecisionError:
        return True


def _pari_residue(value: Any) -> Residue:
    modulus, lifted = value.mod(), value.lift()
    variable = modulus.variable()
    is_polynomial = lifted.type() == "t_POL" and lifted.variable() == variable
    coefficients = list(lifted.Vecrev()) if is_polynomial else [lifted]
    return Residue(str(variable), coefficients, list(modulus.Vecrev()))


def _sage_residue(value: Any, p: int) -> Residue:
    ring = value.parent()
    name = ring.variable_name()
    if not hasattr(ring, "prime"):
        is_quotient = hasattr(ring, "modulus")
        modulus = ring.modulus() if is_quotient else ring.relative_polynomial()
        return Residue(name, value.list(), modulus.list())
    if ring.prime() != p:
        raise ValueError(f"this element is at another prime, {ring.prime()}, and not at p = {p}")
    e, digits = int(ring.absolute_e()), value.precision_absolute()
    error = None if digits == math.inf else Fraction(int(digits), e)
    coefficients = [_center(c) for c in value.polynomial().list()]
    modulus = ring.defining_polynomial(exact=True).list()
    modulus = [ring.base_ring()(c) if is_residue(c) else c for c in modulus]
    return Residue(name, coefficients, modulus, int(ring.precision_cap()) // e, error)


def _center(coefficient: Any) -> Any:
    """The element has one error term, which is put back at the end."""
    found = coefficient if is_residue(coefficient) else number(coefficient)
    return found.lift() if isinstance(found, Padic) else found
