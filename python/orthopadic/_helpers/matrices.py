"""Matrices and vectors of any system. The rows of a matrix, as it prints, are the vectors."""

import array
from collections.abc import Iterator, Sequence, ValuesView
from collections.abc import Set as AbstractSet
from typing import Any

from .._native import Lattice
from .kinds import is_a, is_pari, is_sage_set
from .scalars import number


def matrix(value: Any) -> list[list[Any]] | None:
    """The rows, or None if it is no matrix. Iterating gives columns, labels or entries in some."""
    if is_pari(value):
        if value.type() != "t_MAT":
            return None
        return [list(row) for row in zip(*value, strict=True)]
    if is_a(value, "sage", "Matrix"):
        return [list(row) for row in value.rows()]
    if is_a(value, "pandas", "DataFrame"):
        # Each column keeps its own type, which one array of them all would not.
        return [list(row) for row in value.itertuples(index=False, name=None)]
    if (
        (is_a(value, "numpy", "ndarray") and value.ndim == 2)
        or (is_a(value, "sympy", "NDimArray") and value.rank() == 2)
        or is_a(value, "sympy", "MatrixBase")
        or is_a(value, "flint", "flint_mat")
    ):
        return list(value.tolist())
    return None


def is_listed(value: Any) -> bool:
    """Whether it is known to be a plain list. A polynomial may iterate in any order."""
    if is_pari(value):
        return value.type() in ("t_VEC", "t_COL", "t_VECSMALL")
    if isinstance(value, Sequence | Iterator | ValuesView | array.array):
        return not isinstance(value, str | bytes | bytearray)
    return (
        is_a(value, "orthopadic", "Vector", "Polynomial", "PolynomialOver")
        or is_a(value, "sage", "FreeModuleElement")
        or is_a(value, "numpy", "ndarray")
        or is_a(value, "pandas", "Series", "Index", "ExtensionArray")
        or is_a(value, "sympy", "Tuple", "NDimArray")
        or is_a(value, "fpylll", "IntegerMatrix", "IntegerMatrixRow")
    )


def entries(value: Any) -> list[Any]:
    """The entries of one vector, which may be a matrix of one row or one column."""
    if isinstance(value, list):
        return value
    found = matrix(value)
    if found is None and is_listed(value):
        return list(value)
    if found is None:
        raise TypeError(f"expected a vector, not {type(value).__name__}")
    if len(found) > 1 and len(found[0]) > 1:
        raise TypeError("expected one polynomial or vector, not a matrix")
    return [entry for row in found for entry in row]


def rows(values: Any, columns: bool) -> list[Any]:
    """Vectors of Q_p^n. One flat list of numbers is one vector."""
    found = matrix(values)
    if found is None:
        found = _members(values)
        if found and not any(map(_is_vector, found)):
            return [entries(values) if isinstance(values, AbstractSet) else found]
    return _transposed(found) if columns else found


def elements(values: Any, columns: bool) -> list[Any]:
    """Vectors of a field. A matrix of one column is a list of them, as a flat list is."""
    found = matrix(values)
    if columns:
        return _transposed(_members(values) if found is None else found)
    if found is None:
        return _members(values)
    return [row[0] if len(row) == 1 else row for row in found]


def _members(values: Any) -> list[Any]:
    """Iterating over a module of Sage would list all its points, so it gives its basis."""
    if isinstance(values, Lattice):
        return list(values.generators)
    if is_sage_set(values) and hasattr(values, "basis_matrix"):
        return list(values.basis())
    if is_listed(values) or isinstance(values, AbstractSet):
        return list(values)
    raise TypeError(f"expected a list of vectors, a matrix or text, not {type(values).__name__}")


def _is_vector(value: Any) -> bool:
    if isinstance(value, str):
        return any(mark in value for mark in ",[;")
    return isinstance(value, list | tuple) or number(value) is None


def _transposed(found: list[Any]) -> list[Any]:
    found = [entries(row) for row in found]
    for k, row in enumerate(found, 1):
        if len(row) != len(found[0]):
            raise ValueError(f"row {k} has {len(row)} entries, but the first has {len(found[0])}")
    return [list(column) for column in zip(*found, strict=True)]
