"""An element as Sage's coercion sees it, so that a polynomial of Sage can be evaluated at one.

This module imports Sage, so it is loaded only when Sage asks.
"""

import functools
import importlib
import operator
from typing import Any

from .._native import Element, Field
from .kinds import is_a

SageElement: Any = importlib.import_module("sage.structure.element").Element
Parent: Any = importlib.import_module("sage.structure.parent").Parent
_relations = importlib.import_module("sage.structure.richcmp")


class InSage(SageElement):  # type: ignore[misc]
    """It only stands in for `element`: whatever is computed from it is an `Element` again."""

    def __init__(self, parent: Any, value: Any) -> None:
        super().__init__(parent)
        self.element = parent.field(value)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name == "element":
            return super().__getattr__(name)
        return getattr(self.element, name)

    def _repr_(self) -> str:
        return repr(self.element)

    def _richcmp_(self, other: "InSage", relation: int) -> Any:
        compare = {_relations.op_EQ: operator.eq, _relations.op_NE: operator.ne}.get(relation)
        return NotImplemented if compare is None else compare(self.element, other.element)

    def _evaluate_polynomial(self, polynomial: Any) -> Element:
        total: Element = self.element.field(0)
        for c in reversed(polynomial.list()):
            total = total * self.element + total.field(c)
        return total

    def _add_(self, other: "InSage") -> Any:
        return self.element + other.element

    def _sub_(self, other: "InSage") -> Any:
        return self.element - other.element

    def _mul_(self, other: "InSage") -> Any:
        return self.element * other.element

    def _div_(self, other: "InSage") -> Any:
        return self.element / other.element


class FieldInSage(Parent):  # type: ignore[misc]
    Element = InSage

    def __init__(self, field: Field) -> None:
        self.field = field
        super().__init__(category=importlib.import_module("sage.categories.sets_cat").Sets())

    def _repr_(self) -> str:
        return repr(self.field)

    def _coerce_map_from_(self, ring: Any) -> bool:
        if is_a(ring, "sage", "pAdicGeneric"):
            return bool(ring.prime() == self.field.p)
        return is_a(ring, "sage", "IntegerRing_class", "RationalField")

    def _element_constructor_(self, value: Any) -> InSage:
        return InSage(self, value)


@functools.lru_cache(maxsize=16)
def _parent(_identity: int, field: Field) -> FieldInSage:
    """Equal fields may have different names, so the identity counts too."""
    return FieldInSage(field)


def in_sage(a: Element) -> InSage:
    return InSage(_parent(id(a.field), a.field), a)
