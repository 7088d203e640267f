"""Arithmetic in a field of degree 10^6, beside the construction of that field."""

from . import report, timing
from .programs import Programs, Run

UNIT = "(1 + t^777 + pi*t^9001)"


def field(programs: Programs, q: int) -> Run:
    return programs.construct(2, q, 10, "--precision=32")


def evaluate(programs: Programs, built: Run, expression: str, form: str = "tower") -> Run:
    flags = ["--field", built.output, "--precision=32", f"--form={form}"]
    return programs.command("eval", *flags, expression)


def measure(programs: Programs) -> str:
    large, small = field(programs, 100043), field(programs, 10067)
    unit = UNIT.replace("9001", "90001")
    power, inverse = (evaluate(programs, large, text) for text in (f"{unit}^30", f"1/{unit}"))
    in_x, shorter = evaluate(programs, large, "t*pi", "x"), evaluate(programs, small, f"1/{UNIT}")
    one = evaluate(programs, large, f"{unit}^30 * (1/{unit})^30").json()["tower"]
    timing.agree(one[0][0] == "1" and sum(row.count("0") for row in one) == 1000419, "a · 1/a")
    timing.agree(in_x.json()["valuation"] == "1/10", "the valuation of t*pi")
    rows = []
    for case, run, target in [
        ("`(1 + t^777 + pi*t^90001)^30`", power, 5),
        ("The inverse of that sum", inverse, 15),
        ("`t*pi`, written in x", in_x, 20),
    ]:
        rows.append(report.within(case, run.seconds, large.seconds, "`construct`", target))
        peaks = run.peak_bytes, large.peak_bytes
        rows.append(report.memory_within("The same, peak memory", *peaks, "`construct`", 2))
    rows.append(report.within("The inverse", inverse.seconds, shorter.seconds, "q = 10067", 16))
    return report.targets(rows)
