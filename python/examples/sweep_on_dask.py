"""The table of sweep.py, computed on a Dask cluster.

    python sweep_on_dask.py [ADDRESS]

Without the address of a scheduler, it starts a cluster on this machine. Every worker needs the
package.
"""

import sys
from collections import Counter
from fractions import Fraction

from dask.distributed import Client, LocalCluster

import orthopadic as op


def build(seed: int) -> op.Element:
    """G'(π) in a field of degree 16 over Q_2. Its pickle carries the field's definition."""
    field = op.construct(p=2, q=3, e=8, seed=seed)
    g = field.eisenstein
    return sum((k * field(g[k]) * field.pi ** (k - 1) for k in range(1, len(g))), field(0))


def measure(different: op.Element) -> tuple[int, Fraction | float]:
    return different.field.discriminant_valuation, different.valuation()


def sweep(client: Client) -> None:
    # The workers already fill the cores, so each call keeps to one thread.
    client.run(op.set_threads, 1)
    results = client.map(measure, client.map(build, range(100)))
    counts: Counter[tuple[int, Fraction | float]] = Counter(client.gather(results))
    print("discriminant  different  fields")
    for (discriminant, different), count in sorted(counts.items()):
        print(f"{discriminant:12}  {different!s:>9}  {count:6}")


def main() -> None:
    if len(sys.argv) > 1:
        with Client(sys.argv[1]) as client:
            sweep(client)
    else:
        with (
            LocalCluster(n_workers=2, dashboard_address=None) as cluster,
            Client(cluster) as client,
        ):
            sweep(client)


if __name__ == "__main__":
    main()
