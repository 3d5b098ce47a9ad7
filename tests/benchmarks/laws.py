"""Offspring with no largest arity, forests and taxa: python tests/benchmarks/laws.py"""

import os
import time
import timeit

import holobij as hb

NODES = 10**6
LAWS = {
    "stable offspring, alpha = 3/2": lambda n: hb.random_tree(n, offspring="stable", alpha=1.5),
    "weights (k + 1)^-2.5": lambda n: hb.random_tree(n, weights=lambda k: (k + 1) ** -2.5),
    "weights (k + 1)^-4, which condense": lambda n: hb.random_tree(
        n, weights=lambda k: (k + 1) ** -4.0
    ),
    "a Motzkin forest of 1,000 trees": lambda n: hb.random_forest(n, trees=1000, weights=[1, 1, 1]),
    "a binary tree on taxa": lambda n: hb.random_binary_tree(taxa=range(n // 2)),
}


def report():
    print("\n| A million nodes | seconds, with set-up | seconds after that |\n| --- | --- | --- |")
    for name, draw in LAWS.items():
        draw(2000)  # compiles
        start = time.perf_counter()
        draw(NODES)
        first = time.perf_counter() - start
        later = min(timeit.repeat(lambda draw=draw: draw(NODES), number=1, repeat=3))
        print(f"| {name} | {first:#.3g} | {later:#.3g} |")


if __name__ == "__main__":
    os.environ["HOLOBIJ_COMPILE"] = "always"
    report()
