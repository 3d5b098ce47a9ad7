"""The catalog's samplers, and the reach of a check: python tests/benchmarks/standard.py

Each figure has a process of its own, so no table is ready. `--deep` adds RSK at size 10.
"""

import sys
import timeit
from itertools import combinations
from math import comb, inf

from measuring import memory_status
from processes import ROOT, answer, run_on

import holobij as hb
from holobij import catalog
from holobij.bijections.checker import rank_check

sys.path.insert(0, str(ROOT))
from tests.oracles.classical import CLASSES
from tests.oracles.ternary import T, graft, ternary_graft


def sampler(name):
    draw = getattr(catalog, name).sample
    return [timeit.timeit(lambda: draw(1000), number=1) for _ in range(2)]


def check(size, method):
    if method == "held":
        rank_check.MOST_HELD = inf
    seconds = timeit.timeit(lambda: catalog.rsk.check(int(size)).raise_if_failed(), number=1)
    return seconds, memory_status("VmHWM") / 1e6


def growth(size, method):
    phi = ternary_graft()
    if method == "listed":
        pairs = T.pointed(lambda t: combinations(range(len(t) + 1), 2), lambda n: comb(n + 1, 2))
        phi = hb.Bijection(3 * hb.Z**3 * pairs, phi.codomain, graft)
    phi.grow(31)
    return timeit.timeit(lambda: phi.grow(int(size)), number=1)


def report(is_deep=False):
    from grammars import print_table

    def measured(job, *arguments):
        return run_on(ROOT, __file__, job.__name__, *map(str, arguments))

    rows = [(f"`{name}`", *measured(sampler, name)) for name in CLASSES]
    print_table(["One object of size 1,000", "seconds, with set-up", "seconds after that"], rows)
    checks = [(9, "held"), (9, "ranked"), *[(10, "ranked")] * is_deep]
    rows = [(f"up to size {size}, {how}", *measured(check, size, how)) for size, how in checks]
    print_table(["`rsk.check`", "seconds", "peak MB"], rows)
    growths = [(601, "listed"), (601, "by places"), (30_001, "by places")]
    rows = [(f"{size:,} nodes, {how}", measured(growth, size, how)) for size, how in growths]
    print_table(["A ternary tree from pairs of edges", "seconds"], rows)


if __name__ == "__main__":
    if sys.argv[2:]:
        answer(lambda job, *arguments: globals()[job](*arguments))
    else:
        report("--deep" in sys.argv)
