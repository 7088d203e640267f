"""What the extension module does in Python: mostly, talking to other systems.

Nothing here imports such a system before one of its objects has turned up or asked for ours.
"""

from .fields import keep_field, known_field, note_field
from .in_sage import (
    SageFraction,
    teach_sage,
    to_sage_array,
    to_sage_element,
    to_sage_integer,
    to_sage_latex,
    to_sage_polynomial,
    to_sage_rational,
)
from .matrices import elements, entries, rows
from .notebooks import field_html, lattice_html
from .outgoing import to_pari, to_sympy
from .polynomials import polynomial, polynomial_over
from .residues import residue
from .scalars import number

__all__ = [
    "SageFraction",
    "elements",
    "entries",
    "field_html",
    "keep_field",
    "known_field",
    "lattice_html",
    "note_field",
    "number",
    "polynomial",
    "polynomial_over",
    "residue",
    "rows",
    "teach_sage",
    "to_pari",
    "to_sage_array",
    "to_sage_element",
    "to_sage_integer",
    "to_sage_latex",
    "to_sage_polynomial",
    "to_sage_rational",
    "to_sympy",
]
