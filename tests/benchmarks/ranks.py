"""Ranks of large trees: python tests/benchmarks/ranks.py

Each figure has a process of its own, so no count is ready.
"""

import sys
import timeit

from measuring import memory_status
from processes import ROOT, answer, run_on

import holobij as hb

SIZE = 100_001
FAMILIES = "binary_trees", "motzkin_trees"


def rank(name):
    trees = getattr(hb, name)
    tree = trees.sample(SIZE, rng=1)
    return timeit.timeit(lambda: trees.rank(tree), number=1)


def unrank(name):
    trees = getattr(hb, name)
    seconds = timeit.timeit(lambda: trees.unrank(SIZE, trees.count(SIZE) * 4 // 7), number=1)
    return seconds, memory_status("VmHWM") / 1e6


def report():
    from grammars import print_table

    def measured(job, name):
        return run_on(ROOT, __file__, job.__name__, name)

    rows = [(f"`{name}`", measured(rank, name), *measured(unrank, name)) for name in FAMILIES]
    heads = "`rank`, seconds", "`unrank`, seconds", "`unrank`, peak MB"
    print_table([f"A tree of {SIZE:,} nodes", *heads], rows)


if __name__ == "__main__":
    if sys.argv[2:]:
        answer(lambda job, *arguments: globals()[job](*arguments))
    else:
        report()
