"""Orthogonal bases and lattices in p-adic fields.

>>> import orthopadic as op
>>> K = op.Field("x^4 - 3*x^2 + 18", p=3)
>>> K.e, K.f, K("x^2 + 3").valuation()
(2, 2, Fraction(1, 1))

`construct` builds a field together with its orthogonal basis, and `analyze` and `factor` take any
polynomial. Bad input raises `ValueError`. A question that the input's digits do not settle raises
`PrecisionError`.
"""

from . import crypto
from ._native import (
    Analysis,
    DivisionByZeroError,
    Element,
    Embedding,
    Factor,
    Field,
    Lattice,
    Padic,
    Polynomial,
    PolynomialOver,
    PrecisionError,
    Residue,
    ResidueField,
    Row,
    Space,
    Vector,
    __version__,
    analyze,
    construct,
    cosets,
    factor,
    parameters,
    read_table,
    round2,
    set_threads,
    threads,
)

__all__ = [
    "Analysis",
    "DivisionByZeroError",
    "Element",
    "Embedding",
    "Factor",
    "Field",
    "Lattice",
    "Padic",
    "Polynomial",
    "PolynomialOver",
    "PrecisionError",
    "Residue",
    "ResidueField",
    "Row",
    "Space",
    "Vector",
    "__version__",
    "analyze",
    "construct",
    "cosets",
    "crypto",
    "factor",
    "parameters",
    "read_table",
    "round2",
    "set_threads",
    "threads",
]
