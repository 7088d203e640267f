"""Count the fields of degree 8 over Q_2, and the Galois ones, with a task for each discriminant.

    python fields_on_dask.py [ADDRESS]

Without the address of a scheduler, it starts a cluster on this machine. Every worker needs the
package.
"""

import sys
from contextlib import ExitStack

from dask.distributed import Client, LocalCluster

import orthopadic as op

P, DEGREE = 2, 8
# No discriminant has a valuation above n - 1 + n*v(n).
VALUATIONS = range(4 * DEGREE)


def survey(discriminant: int) -> tuple[int, int]:
    """Each worker lists its own fields, so only two numbers travel."""
    counts = [row.automorphisms for row in op.fields(P, DEGREE, discriminant=discriminant)]
    return len(counts), counts.count(DEGREE)


def main() -> None:
    with ExitStack() as stack:
        if len(sys.argv) > 1:
            client = stack.enter_context(Client(sys.argv[1]))
        else:
            cluster = stack.enter_context(LocalCluster(n_workers=2, dashboard_address=None))
            client = stack.enter_context(Client(cluster))
        # The workers already fill the cores, so each call keeps to one thread.
        client.run(op.set_threads, 1)
        results = client.gather(client.map(survey, VALUATIONS))
    print("discriminant  fields  Galois")
    for discriminant, (fields, galois) in zip(VALUATIONS, results, strict=True):
        if fields:
            print(f"{discriminant:12}  {fields:6}  {galois:6}")


if __name__ == "__main__":
    main()
