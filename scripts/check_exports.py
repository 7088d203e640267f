"""Load the GP and Sage exports in PARI and Sage, and check identities on what they define.

    pip install -r scripts/sage-requirements.txt
    python scripts/check_exports.py target/release/orthopadic

It needs no other Sage or GP. The exit status is 0 if all hold, 1 if not, and 2 for bad usage.
"""

import argparse
import importlib
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

EXAMPLE = "-p 3 --poly x^4-4x^2+16"
TOWER = "F(zeta) == 0 and K.absolute_e() == e and K.absolute_f() == f"
ROOTS = f"{TOWER} and theta_x(zeta) == theta and pi_x(zeta) == pi"
GP_ROOTS = "subst(H, t, Mod(theta_x, F)) == 0 && substvec(G, [t, x], Mod([theta_x, pi_x], F)) == 0"

# The arguments, then what must hold in GP and in Sage.
CASES = [
    ("construct -p 7 --generators", GP_ROOTS, ROOTS),
    ("construct -p 2 -e 5 --generators", GP_ROOTS, ROOTS),
    ("construct -p 2 -q 5 --generators", GP_ROOTS, ROOTS),
    ("construct -p 3 --root-order 13 -e 2 --generators", GP_ROOTS, ROOTS),
    ("construct -p 2^127-1 -f 2 -e 2 --precision 3 --generators", GP_ROOTS, ROOTS),
    ("construct -p 3 -q 5 -e 2 --generator random --generators", GP_ROOTS, ROOTS),
    ("construct -p 3 --unramified t^2+1 --eisenstein x^3+3t --generators", GP_ROOTS, ROOTS),
    (
        "construct -p 2 -q 5 -e 3 --basis --generators -o K.json",
        "#basis == 12 && basis[6][1] == 1/3 && Mod(basis[6][2] - theta_x * pi_x, F) == 0",
        "basis[5]['valuation'] == 1/3 and basis[5]['element'](zeta) == theta * pi",
    ),
    (
        "construct -p 2 -q 107 -e 100",
        "subst(F, x, 0) == polresultant(G, subst(H, t, -x))",
        "F.degree() == 10600 and K.absolute_e() == 100",
    ),
    (
        "analyze -p 3 x^9-135 --basis",
        "valuation(norm(Mod(uniformizer, F)), p) == 1 && index == 12 && #basis == 9",
        "F(zeta) == 0 and (1 / uniformizer(zeta)).norm().valuation() == -1 and len(basis) == 9",
    ),
    ("analyze -p 3 x^3+3x+3", "e == 3 && frame[1] == [1/3, x]", TOWER),
    ("analyze -p 3 x^2+1", "f == 2 && irreducible", TOWER),
    ("analyze -p 3 2x-1/3", "F == 2*x - 1/3", "zeta == 1/6"),
    (
        "analyze -p 3 x^2+3+O(3^9)",
        "padicprec(polcoef(F, 0), p) == 9",
        "F[0].precision_absolute() == 9 and zeta^2 == -3",
    ),
    (
        "analyze -p 5 x^3-1/5^3 --precision 6",
        "factors[1][5] * factors[2][5] == F",
        "factors[0]['polynomial'] * factors[1]['polynomial'] == F",
    ),
    ("analyze -p 3 x^9-135 --method round2", "index == 12", "index == 12"),
    (
        "analyze --batch table.jsonl --basis",
        r'#rows == 2 && mapget(rows[1], "label") == "a\"); quit(\\" && mapget(rows[2], "e") == 2',
        r"""rows[0]['label'] == 'a"); quit(\\' and rows[1]['basis'][1]['valuation'] == 1/2""",
    ),
    (
        f"eval {EXAMPLE} x/(x+3) --norm --trace --charpoly --residue --teichmuller 5",
        "element_norm == norm(Mod(element, F)) && element_charpoly == charpoly(Mod(element, F))"
        " && Mod(teichmuller_lift, F)^8 == 1",
        "element(zeta) * (zeta + 3) == zeta and element_charpoly(element(zeta)) == 0",
    ),
    (
        "eval --field K.json (pi+O(2^9))/4 --coordinates --norm",
        "coordinates[5] == 1/4 && element_valuation == -5/3",
        "element(zeta) == pi / 4 and coordinates[4] == 1/4 and element_norm.valuation() == -20",
    ),
    (
        f"eval {EXAMPLE} 1+x+O(3^23) --norm",
        "Mod(element, F) == 1 + x && padicprec(element, p) >= 22",
        "element(zeta) == 1 + zeta and element.base_ring() is Q_p",
    ),
    (
        "eval -p 3 --poly x^2-3 1/9+x+O(3^23) --norm",
        "padicprec(element, p) == 23",
        "element(zeta) == 1/9 + zeta and element(zeta).precision_absolute() == 46",
    ),
    (
        "eval -p 3 --poly x^2-3+O(3^5) 5+3^10+O(3^15)",
        "padicprec(element, p) == 15",
        "element[0].lift() == 5 + 3^10 and element(zeta).precision_absolute() == 30"
        " and zeta^2 == 3 and zeta.precision_absolute() == pi.precision_absolute() <= 9",
    ),
    (
        "eval -p 3 --poly x^4-3x^2+18+O(3^8) 5+3^10+O(3^15) --norm",
        "padicprec(element_norm, p) == 15",
        "element_norm.precision_absolute() == 15 and F(zeta) == 0"
        " and zeta.precision_absolute() <= 13",
    ),
    (
        "eval --field K.json 1+x+O(2^31)",
        "padicprec(element, p) == 31",
        "element(zeta) == 1 + zeta and element(zeta).precision_absolute() == 93",
    ),
    (
        "eval -p 3 --poly 9x^2-3 x+O(3^30)",
        "Mod(element, F)^2 == 1/3",
        "element(zeta)^2 == 1/3",
    ),
    (
        "crypto keygen -p 3 -q 5 --eisenstein x^4+3t --public pk --secret sk --force",
        "padicprec(F, p) == prec",
        "F[0].precision_absolute() == prec",
    ),
    (
        "crypto break --public pk --secret stolen --force",
        f"padicprec(G, p) == prec && {GP_ROOTS}",
        "G[0][1].precision_absolute() == prec and H(theta_x) % F == 0",
    ),
    (
        f"check {EXAMPLE} 1 x x^2 x^3",
        "!orthogonal && valuation(norm(Mod(Polrev(witness), F)), p) > 0",
        "not orthogonal and valuations == [0] * 4 and len(witness) == 4",
    ),
    (
        "lattice orthogonalize --field K.json 1 x x^4+x^3+x^2+x+1/3",
        "rank == 3 && basis[3][2] == basis[3][3] * [1, x, x^4+x^3+x^2+x+1/3]~",
        "all(b['element'](zeta).valuation() == 3 * b['valuation'] for b in basis)",
    ),
    (
        f"lattice lvp {EXAMPLE} 1 x x^2 --precision 7",
        "element == Polrev(coefficients) && element_valuation == 1/2",
        "element == QQ['x'](coefficients) and element_valuation == 1/2",
    ),
    (
        f"lattice cvp {EXAMPLE} 1 x --target x/2",
        "distance_valuation == +oo && coefficients == [0, 1/2]",
        "distance_valuation == Infinity and coefficients == [0, 1/2]",
    ),
    (
        "lattice hermite -p 3 [1,-2,9;0,6,-1/2]",
        "M == [1, 1, 35/4; 0, 3, -1/4] && rank == 2",
        "M == matrix(QQ, [[1, 1, 35/4], [0, 3, -1/4]]) and M.base_ring() is QQ",
    ),
    (
        "lattice dual -p 3 --weights 0,1/2 [1,2;0,9]",
        "valuation(matdet(M), p) == -2 && weights == [0, -1/2]",
        "M.det().valuation(p) == -2 and weights == [0, -1/2]",
    ),
    (
        "lattice orthogonalize -p 3 [1,2,0] --precision 25",
        "matsize(M) == [1, 3] && M == Mat([1, 2, 0]) && padicprec(M, p) == 25",
        "M.list() == [1, 2, 0] and M[0, 2].precision_absolute() == 25",
    ),
    (
        "lattice intersect -p 3 [1,0] --other [1,1]",
        "matsize(M) == [0, 2]",
        "M.dimensions() == (0, 2)",
    ),
    (
        "lattice compare -p 3 [1,0;0,1] --other [3,6;9,45]",
        "contains && !equal && elementary_divisors == [1, 3]",
        "contains and not equal and elementary_divisors == [1, 3]",
    ),
    (
        "lattice orthogonalize --field K.json 1+t pi*t^2 --form tower --precision 4",
        "M[2, 7] == 1 && matsize(M) == [2, 12] && padicprec(M, p) == 4",
        "M[1, 6] == 1 and basis[1]['tower'][1](theta) == theta^2",
    ),
    ("matrix inverse -p 3 [1,0;0,3]", "M[2, 2] == 1/3", "M[1, 1] == 1/3"),
    ("units -p 2 -n 2", "orders == [2, 2, 2] && #generators == 3", "orders == [2, 2, 2]"),
    ("hilbert -p 2 -1 -1", "element == -1 && order == 2", "element == -1 and order == 2"),
    (
        "fields -p 2 --degree 2",
        '#rows == 7 && mapget(rows[7], "family") == "2.1.2.3a"',
        "len(rows) == 7 and rows[6]['family'] == '2.1.2.3a'",
    ),
    (
        "analyze -p 2 x^4+2x+2 --canonical --subfields",
        "canonical == F && subfield_degrees == [1, 4]",
        "canonical == F and subfield_degrees == [1, 4]",
    ),
    (
        "analyze -p 2 x^4+2x+2 --galois-group",
        'mapget(galois_group, "order") == 24',
        "",  # Sage's permutation groups need GAP, which the tests do not install.
    ),
]
TABLE = r"""{"label": "a\"); quit(\\", "p": 3, "poly": "x^2 + 1"}
{"p": 3, "poly": "x^2 - 3"}
"""


def main(binary: Path, folder: Path) -> int:
    sage: dict[str, Any] = {}
    # The first defines Integer as Python's int, which the others put right.
    for part in ("repl", "pari", "flint", "ntl", "modules"):
        sage |= vars(importlib.import_module(f"passagemath_{part}"))
    preparse = importlib.import_module("sage.repl.preparse")
    pari = sage["pari"]
    pari.allocatemem(10**9, silent=True)
    (folder / "table.jsonl").write_text(TABLE)

    def run(*words: str) -> None:
        done = subprocess.run([binary, *words, "--seed=1"], cwd=folder, capture_output=True)
        assert done.returncode in (0, 1), (words, done.stderr.decode())

    def holds_in_gp(claim: str) -> bool:
        pari(f'read("{folder / "out.gp"}");')
        return bool(pari(claim) == 1)

    def holds_in_sage(claim: str) -> bool:
        names = dict(sage)
        exec(preparse.preparse_file((folder / "out.sage").read_text("utf-8")), names)
        return bool(eval(preparse.preparse(claim), names))

    failures = 0
    for line, in_gp, in_sage in CASES:
        if " -o " in line:
            run(*line.split())
        for name in ("out.gp", "out.sage"):
            run(*line.partition(" -o ")[0].split(), "-o", name)
        checks = {"GP": (holds_in_gp, in_gp), "Sage": (holds_in_sage, in_sage)}
        for system, (holds, claim) in checks.items():
            try:
                fault = claim if claim and not holds(claim) else None
            except Exception as error:  # Either system may raise anything.
                fault = repr(error)[:300]
            if fault:
                print(f"wrong in {system}: {line}\n  {fault}")
                failures += 1
    print(f"{len(CASES)} cases, {failures} failures")
    return 1 if failures else 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Run the GP and Sage exports.")
    parser.add_argument("binary", type=Path, help="the orthopadic command")
    program = parser.parse_args().binary.resolve()
    with tempfile.TemporaryDirectory() as scratch:
        sys.exit(main(program, Path(scratch)))
