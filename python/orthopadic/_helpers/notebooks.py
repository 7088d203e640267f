"""The HTML that a notebook shows."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from typing import Any

from .._native import Field, Lattice, PrecisionError
from .outgoing import dimension

SHOWN_VECTORS = 20
# A lattice with more entries than this shows only the valuations of its basis.
MAX_BASIS_ENTRIES = 100_000


def _table(rows: Iterable[Sequence[object]], header: Sequence[str] = ()) -> str:
    def line(cells: Sequence[object], tag: str) -> str:
        each = (f'<{tag} style="text-align: left">{escape(str(c))}</{tag}>' for c in cells)
        return f"<tr>{''.join(each)}</tr>" if cells else ""

    return f"<table>{line(header, 'th')}{''.join(line(row, 'td') for row in rows)}</table>"


def field_html(field: Field, lines: list[tuple[str, str]], picture: str | None) -> str:
    parts = [f"<p>{escape(repr(field))}</p>", _table(lines) if lines else ""]
    if picture is not None:
        encoded = base64.b64encode(picture.encode()).decode()
        parts.append(f'<img alt="Newton polygons" src="data:image/svg+xml;base64,{encoded}">')
    return "".join(parts)


def lattice_html(lattice: Lattice[Any]) -> str:
    title = f"<p>{escape(repr(lattice))}</p>"
    try:
        columns: list[Sequence[object]] = [lattice.successive_maxima()[:SHOWN_VECTORS]]
    except PrecisionError:
        return title
    if lattice.rank * dimension(lattice) <= MAX_BASIS_ENTRIES:
        columns.append([repr(vector) for vector in lattice.orthogonal_basis()[:SHOWN_VECTORS]])
    rows: list[Sequence[object]] = list(zip(*columns, strict=True))
    if lattice.rank > SHOWN_VECTORS:
        rows.append(["…"] * len(columns))
    return title + _table(rows, ["valuation", "orthogonal basis"][: len(columns)])
