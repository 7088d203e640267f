"""Measure orthopadic beside PARI and FLINT, and print each figure beside its target."""

import argparse
import sys
import tempfile
from pathlib import Path

from . import (
    analyze,
    beside_sage,
    cliffs,
    construct,
    crypto,
    extensions,
    galois,
    growth,
    lattice,
    matrix,
    naming,
    package,
    report,
    scaling,
    tower,
    units,
)
from .programs import ROOT, Programs

SECTIONS = {
    "construct": construct.measure,
    "scaling": scaling.measure,
    "tower": tower.measure,
    "analyze": analyze.measure,
    "cliffs": cliffs.measure,
    "extensions": extensions.measure,
    "batch": analyze.measure_batch,
    "growth": growth.measure,
    "lattice": lattice.measure,
    "matrix": matrix.measure,
    "units": units.measure,
    "naming": naming.measure,
    "galois": galois.measure,
    "crypto": crypto.measure,
    "python": package.measure,
    "sage": beside_sage.measure,
}
PAGE = ROOT / "docs" / "performance.md"


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/benchmark", description=__doc__)
    parser.add_argument(
        "sections", nargs="*", metavar="SECTION", help=f"any of {', '.join(SECTIONS)}; default: all"
    )
    parser.add_argument(
        "--table",
        type=Path,
        metavar="FILE",
        help='JSON Lines with "p" and a monic integer "poly" in x, which the section `batch` needs',
    )
    parser.add_argument(
        "--write", action="store_true", help="also put the tables in docs/performance.md"
    )
    args = parser.parse_args()
    names = args.sections or [name for name in SECTIONS if args.table or name != "batch"]
    if unknown := [name for name in names if name not in SECTIONS]:
        parser.error(f"no section is called {unknown[0]}; choose from {', '.join(SECTIONS)}")
    if "batch" in names and not (args.table and args.table.is_file()):
        parser.error("the section `batch` needs --table with a file")

    sys.set_int_max_str_digits(0)
    with tempfile.TemporaryDirectory() as scratch:
        programs = Programs(Path(scratch), args.table)
        machine = report.machine()
        for name in names:
            table = f"{SECTIONS[name](programs)}\n\n{machine}"
            print(f"### {name}\n\n{table}\n", flush=True)
            if args.write:
                report.replace_section(PAGE, name, report.without_targets(table))
                for path, picture in programs.plots.items():
                    path.write_text(picture, encoding="utf-8")


if __name__ == "__main__":
    main()
