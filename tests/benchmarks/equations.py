"""The time of `derive`: python tests/benchmarks/equations.py"""

import sys
import timeit

from processes import ROOT, answer, run_on

ROUNDS = 3
EQUATIONS = [
    "y = z(1 + uy + y^2)",
    "y = z(1 + y^2 + y^5)",
    "y = z + z^2 y^2 + z^3 y^5 + z y^8",
    "y = z(1 + y^2 + y^5 + y^12)",
]


def seconds(equation):
    """Each process derives its equation once, so no cache helps. Imports are left out."""
    from holobij.holonomic import derive

    derive("y = 1 + z y^2")
    return timeit.timeit(lambda: derive(equation), "gc.enable()", number=1)


def rows():
    for equation in EQUATIONS:
        yield f"`{equation}`", min(run_on(ROOT, __file__, equation) for _ in range(ROUNDS))


def report():
    from grammars import print_table

    print_table(["`derive` of", "seconds"], rows())


if __name__ == "__main__":
    if sys.argv[1:]:
        answer(seconds)
    else:
        report()
