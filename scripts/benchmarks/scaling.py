"""The time of the construction against its degree, beside PARI, as a plot."""

import math

from .construct import composed_sum
from .programs import ROOT, Programs

PLOT = ROOT / "docs" / "time-by-degree.svg"
# Pairs of q and e. The exact F stops earlier than F mod 2^32.
EXACT = [(11, 10), (19, 17), (59, 17), (59, 55), (107, 100)]
FINITE = [*EXACT, (1019, 100), (1019, 1000)]
LEFT, RIGHT, TOP, BOTTOM = 64, 612, 16, 316
DEGREES, SECONDS = (2, 6), (-4, 1)

Curve = tuple[str, str, list[tuple[int, float]]]


def place(degree: float, seconds: float) -> tuple[float, float]:
    across = (math.log10(degree) - DEGREES[0]) / (DEGREES[1] - DEGREES[0] + 0.1)
    up = (math.log10(seconds) - SECONDS[0]) / (SECONDS[1] - SECONDS[0] + 0.3)
    return round(LEFT + across * (RIGHT - LEFT), 1), round(BOTTOM - up * (BOTTOM - TOP), 1)


def text(x: float, y: float, words: str, anchor: str, colour: str = "#333") -> str:
    return f'<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{words}</text>'


def svg(curves: list[Curve]) -> str:
    parts = ['<rect width="640" height="360" fill="#fff"/>']
    for k in range(DEGREES[0], DEGREES[1] + 1):
        x = place(10**k, 1)[0]
        parts.append(f'<path d="M{x} {TOP}V{BOTTOM}" stroke="#ddd"/>')
        parts.append(text(x, BOTTOM + 18, f"{10**k:,}", "middle"))
    labels = ["0.1 ms", "1 ms", "10 ms", "100 ms", "1 s", "10 s"]
    for k, label in enumerate(labels, SECONDS[0]):
        y = place(100, 10.0**k)[1]
        parts.append(f'<path d="M{LEFT} {y}H{RIGHT}" stroke="#ddd"/>')
        parts.append(text(LEFT - 8, y + 4, label, "end"))
    parts.append(text((LEFT + RIGHT) / 2, BOTTOM + 38, "degree of the field", "middle"))
    for name, colour, figures in curves:
        points = [place(*figure) for figure in figures]
        path = " ".join(f"{x},{y}" for x, y in points)
        parts.append(f'<polyline points="{path}" fill="none" stroke="{colour}" stroke-width="2"/>')
        parts += [f'<circle cx="{x}" cy="{y}" r="3" fill="{colour}"/>' for x, y in points]
        x, y = points[-1]
        shift, anchor = (-6, "end") if x > 500 else (8, "start")
        parts.append(text(x + shift, y - 8, name, anchor, colour))
    size = 'viewBox="0 0 640 360" width="640" font-family="sans-serif" font-size="13"'
    return "\n".join([f'<svg xmlns="http://www.w3.org/2000/svg" {size}>', *parts, "</svg>\n"])


def measure(programs: Programs) -> str:
    exact = [(q, (q - 1) * e, programs.construct(2, q, e)) for q, e in EXACT]
    peer = [(n, composed_sum(run, q)) for q, n, run in exact]
    finite = [((q - 1) * e, programs.construct(2, q, e, "--precision=32")) for q, e in FINITE]
    programs.plots[PLOT] = svg(
        [
            ("PARI, exact F", "#b3541e", peer),
            ("orthopadic, exact F", "#1f5fa8", [(n, run.seconds) for _, n, run in exact]),
            ("orthopadic, F mod 2^32", "#2a7f4f", [(n, run.seconds) for n, run in finite]),
        ]
    )
    return f"![The time to construct a field, against its degree]({PLOT.name})"
