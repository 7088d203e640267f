"""Markdown tables of figures and their targets."""

import os
import platform
import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from .peers import versions

Row = Sequence[str]


def rounded(value: float) -> str:
    """To three significant digits, never with an exponent."""
    return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")


def duration(seconds: float) -> str:
    for unit, size in (("s", 1.0), ("ms", 1e-3)):
        if seconds >= size:
            return f"{rounded(seconds / size)} {unit}"
    return f"{rounded(seconds * 1e6)} µs"


def megabytes(size: float) -> str:
    return f"{rounded(size / 1e6)} MB"


def verdict(met: bool) -> str:
    return "yes" if met else "**no**"


def faster(case: str, ours: float, other: float, name: str, target: float) -> Row:
    """A time that should beat another by a factor."""
    ratio = other / ours
    cells = [duration(ours), f"{name}: {duration(other)}", f"{rounded(ratio)}× as fast"]
    return [case, *cells, f"≥ {target:g}×", verdict(ratio >= target)]


def within(case: str, ours: float, other: float, name: str, target: float) -> Row:
    """A time that should stay below a multiple of another."""
    ratio = ours / other
    cells = [duration(ours), f"{name}: {duration(other)}", f"{ratio:.3g} of it"]
    return [case, *cells, f"≤ {target:.3g}", verdict(ratio <= target)]


def memory(case: str, size: float, target: float) -> Row:
    return [case, megabytes(size), "", "", f"< {megabytes(target)}", verdict(size < target)]


def memory_within(case: str, ours: float, other: float, name: str, target: float) -> Row:
    """A size that should stay below a multiple of another."""
    row = within(case, ours, other, name, target)
    return [case, megabytes(ours), f"{name}: {megabytes(other)}", *row[3:]]


def table(header: Row, rows: Iterable[Row]) -> str:
    lines = ["| " + " | ".join(row) + " |" for row in [header, *rows]]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def targets(rows: Iterable[Row]) -> str:
    return table(["Case", "orthopadic", "Beside", "Ratio", "Target", "Met"], rows)


def without_targets(text: str) -> str:
    """The manual gives the figures alone, so a table loses its last two columns."""
    if "| Target | Met |" not in text:
        return text
    # These yardsticks set a target, but do another job, so the manual gives the time alone.
    unrelated = r"(?:FLINT's )?`rref`|PARI's first row|PARI on E5|Sage, on the row above"
    text = re.sub(rf"\| (?:{unrelated}): [^|]*\|[^|]*\|", "|  |  |", text)
    return re.sub(r"(?m)^(\|.*\|)[^|\n]*\|[^|\n]*\|$", r"\1", text)


def cpu_field(name: str) -> str:
    """An entry of /proc/cpuinfo, or nothing on a system without it."""
    path = Path("/proc/cpuinfo")
    found = re.search(rf"^{name}\s*: (.*)$", path.read_text() if path.exists() else "", re.M)
    return found[1] if found else ""


def machine() -> str:
    flags = cpu_field("flags").split()
    vectors = "AVX-512 IFMA" if "avx512ifma" in flags else "AVX2" if "avx2" in flags else ""
    if kernel := os.environ.get("ORTHOPADIC_KERNEL"):
        vectors = f"`ORTHOPADIC_KERNEL={kernel}`"
    parts = [cpu_field("model name") or platform.machine(), vectors, f"{os.cpu_count()} CPUs"]
    return f"Measured on {', '.join(filter(None, parts))}; {versions()}."


def replace_section(page: Path, name: str, text: str) -> None:
    """Puts the text between the section's two comments."""
    start, end = f"<!-- benchmark {name} -->\n", "<!-- end -->"
    before, found, rest = page.read_text(encoding="utf-8").partition(start)
    if not found or end not in rest:
        raise SystemExit(f"{page} has no place marked {start.strip()} … {end}")
    draft = page.with_suffix(".new")
    draft.write_text(f"{before}{start}{text}\n{rest[rest.index(end) :]}", encoding="utf-8")
    draft.replace(page)
