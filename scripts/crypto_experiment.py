#!/usr/bin/env python3
"""Times the schemes and their break at degree about 1000, as the residue degree grows.

Builds the release binary and prints a table. With --write, puts the table into
docs/cryptography.md and draws docs/cryptography.svg. Needs only Rust and Python, on Unix.
"""

import argparse
import json
import math
import platform
import re
import resource
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
P, DEGREE = 5, 1000
# P is a primitive root modulo each, so these are the paper's fields, with f = q - 1.
ORDERS = [2, 3, 7, 17, 23, 47, 107, 167, 263, 503]
GENERATORS = ["plain", "hidden"]
MESSAGE = bytes(range(32))
# The arguments of each step. The later ones use the recovered key, so each run tests the break.
STEPS = {
    "keygen": "keygen {field} --seed 1 --public pk --secret sk --force",
    "break": "break --public pk --secret stolen --force",
    "encrypt": "encrypt --public pk message -o ciphertext",
    "decrypt": "decrypt --secret stolen ciphertext -o decrypted",
    "sign": "sign --secret stolen message -o signature",
    "verify": "verify --public pk --signature signature message",
}
COLUMNS = ["keygen", "sign", "verify", "encrypt", "decrypt", "break"]


@dataclass
class Row:
    f: int
    e: int
    generator: str
    depth: int
    public_bytes: int
    secret_bytes: int
    seconds: dict[str, float]


def timed(command: list[str], folder: Path) -> float:
    """The CPU seconds of one run."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if done.returncode != 0:
        sys.exit(f"{' '.join(command)} exited with {done.returncode}:\n{done.stderr}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def measure(binary: Path, q: int, generator: str, runs: int) -> Row:
    f, e = q - 1, round(DEGREE / (q - 1))
    field = f"-p {P} -q {q} -e {e} --generator {generator}"
    with tempfile.TemporaryDirectory() as name:
        folder, seconds = Path(name), {}
        (folder / "message").write_bytes(MESSAGE)
        for step, line in STEPS.items():
            command = [str(binary), "crypto", *line.format(field=field).split(), "--threads", "1"]
            seconds[step] = min(timed(command, folder) for _ in range(runs))
        public, secret, stolen = ((folder / key).read_bytes() for key in ("pk", "sk", "stolen"))
        if stolen != secret or (folder / "decrypted").read_bytes() != MESSAGE:
            sys.exit(f"the break failed for {field}")
    return Row(f, e, generator, json.loads(public)["depth"], len(public), len(secret), seconds)


def processor() -> str:
    info = Path("/proc/cpuinfo")
    found = re.search(r"model name\s*: (.+)", info.read_text()) if info.exists() else None
    return found.group(1) if found else platform.machine()


def table(rows: list[Row], runs: int) -> str:
    head = ["ζ", "f", "e", "k", "Public key, kB", "Secret key, kB", *COLUMNS]
    lines = ["| " + " | ".join(head) + " |", "|---|" + "--:|" * (len(head) - 1)]
    for row in rows:
        sizes = [round(size / 1000) for size in (row.public_bytes, row.secret_bytes)]
        times = [round(1000 * row.seconds[step]) for step in COLUMNS]
        cells = [row.generator, row.f, row.e, row.depth, *sizes, *times]
        lines.append("| " + " | ".join(map(str, cells)) + " |")
    slowest = max(row.seconds["break"] for row in rows)
    return "\n".join(lines) + (
        f"\n\nTimes are milliseconds of CPU, the least of {runs} runs, on one core of an "
        f"{platform.machine()} machine\n({processor()}). The slowest break took {slowest:.2f} s.\n"
    )


def plot(rows: list[Row]) -> str:
    """Times against f on logarithmic axes, with a panel for each generator."""
    colours = ["#0072b2", "#009e73", "#56b4e9", "#e69f00", "#cc79a7", "#d50000"]
    logarithms = [math.log10(time) for row in rows for time in row.seconds.values()]
    low, high = math.floor(min(logarithms)), math.ceil(max(logarithms))
    width, height, top = 320, 240, 36
    parts = ['<rect width="100%" height="100%" fill="white"/>']

    def text(x: float, y: float, words: str, anchor: str = "middle") -> None:
        parts.append(f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{words}</text>')

    def line(points: list[tuple[float, float]], colour: str, thickness: float = 1) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        style = f'fill="none" stroke="{colour}" stroke-width="{thickness}"'
        parts.append(f'<polyline points="{path}" {style}/>')

    def across(f: int) -> float:
        return width * math.log(f) / math.log(ORDERS[-1] - 1)

    def down(logarithm: float) -> float:
        return top + height * (high - logarithm) / (high - low)

    for left, generator in zip((64, 424), GENERATORS, strict=True):
        text(left + width / 2, 22, f"{generator.capitalize()} generator, degree about {DEGREE}")
        text(left + width / 2, top + height + 38, "residue degree f")
        for power in range(low, high + 1):
            line([(left, down(power)), (left + width, down(power))], "#ddd")
            if generator == GENERATORS[0]:
                text(left - 8, down(power) + 4, f"{10.0**power:g} s", "end")
        for f in (1, 3, 10, 30, 100, 500):
            line([(left + across(f), top), (left + across(f), top + height)], "#ddd")
            text(left + across(f), top + height + 18, str(f))
        for step, colour in zip(COLUMNS, colours, strict=True):
            own = [row for row in rows if row.generator == generator]
            points = [(left + across(row.f), down(math.log10(row.seconds[step]))) for row in own]
            line(points, colour, 3.5 if step == "break" else 1.5)
    for place, (step, colour) in enumerate(zip(COLUMNS, colours, strict=True)):
        y = top + 10 + 22 * place
        line([(764, y), (788, y)], colour, 3.5 if step == "break" else 1.5)
        text(794, y + 4, step, "start")
    opening = '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 860 326" width="860"'
    return "\n".join([f'{opening} font-family="sans-serif" font-size="13">', *parts, "</svg>\n"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", type=Path, help="use this binary, and build nothing")
    parser.add_argument("--runs", type=int, default=3, choices=range(1, 100), metavar="N")
    parser.add_argument("--write", action="store_true", help="update the manual")
    options = parser.parse_args()
    if options.binary is None:
        subprocess.run(["cargo", "build", "--release"], cwd=ROOT, check=True)
    binary = (options.binary or ROOT / "target/release/orthopadic").resolve()
    if not binary.is_file():
        sys.exit(f"there is no binary at {binary}; name it with --binary")
    rows = [measure(binary, q, kind, options.runs) for kind in GENERATORS for q in ORDERS]
    figures = table(rows, options.runs)
    print(figures, end="")
    if options.write:
        page, start, end = ROOT / "docs/cryptography.md", "<!-- experiment -->\n", "<!-- end -->"
        before, rest = page.read_text(encoding="utf-8").split(start)
        page.write_text(before + start + figures + rest[rest.index(end) :], encoding="utf-8")
        page.with_suffix(".svg").write_text(plot(rows), encoding="utf-8")


if __name__ == "__main__":
    main()
