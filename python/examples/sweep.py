"""Tabulates the discriminants of random wildly ramified fields, on every core.

Each worker builds one field and sends it back whole, since fields and elements pickle.
"""

import multiprocessing
from collections import Counter

import orthopadic as op


def build(seed: int) -> tuple[op.Field, op.Element]:
    """A field of degree 16 over Q_2, with G'(π), which generates its different."""
    field = op.construct(p=2, q=3, e=8, seed=seed)
    g = field.eisenstein
    terms = (k * field(g[k]) * field.pi ** (k - 1) for k in range(1, len(g)))
    return field, sum(terms, field(0))


def main() -> None:
    # The processes already fill the cores, so each keeps to one thread.
    with multiprocessing.Pool(initializer=op.set_threads, initargs=(1,)) as pool:
        results = pool.map(build, range(100))
    counts = Counter((field.discriminant_valuation, d.valuation()) for field, d in results)
    print("discriminant  different  fields")
    for (discriminant, different), count in sorted(counts.items()):
        print(f"{discriminant:12}  {different!s:>9}  {count:6}")


if __name__ == "__main__":
    main()
