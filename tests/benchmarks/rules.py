"""The benchmark of rules: python tests/benchmarks/rules.py. It prints Markdown."""

import os
import sys
from functools import partial
from pathlib import Path

from grammars import best, print_table
from measuring import Program, measure

import holobij as hb

sys.path.insert(0, str(Path(__file__).parents[2]))
from tests.oracles import rule_examples as ex

LARGE = 10**7 + 1


def growth():
    """Each is a call that ends with the object, against the default sampler of binary trees."""
    maps = {
        "F, then repointing": ex.graft().then(ex.repoint()),
        "F alone, which is Rémy's algorithm": ex.graft(),
        "G, with two steps": ex.motzkin(),
    }
    programs = [Program("by hand", lambda size, bits: hb.random_binary_tree(size, rng=bits))]
    programs += [
        Program(name, lambda size, bits, phi=phi: phi.grow(size, rng=bits), counts_bits=True)
        for name, phi in maps.items()
    ]
    small, large = (measure(programs, size, rounds=5) for size in (10**6 + 1, LARGE))
    for name in maps:
        own = large[name]
        ratios = (
            own.nanoseconds / large["by hand"].nanoseconds,
            own.nanoseconds / small[name].nanoseconds,
        )
        yield name, own.nanoseconds * LARGE / 1e9, *ratios, own.peak_bytes, own.bits


def checks():
    dyck = hb.catalog.binary_to_dyck
    baseline = dyck.check(19).objects / best(partial(dyck.check, 19), rounds=9)
    for name, phi, size in [
        ("F", ex.graft(), 21),
        ("repointing", ex.repoint(), 21),
        ("F, then repointing", ex.graft().then(ex.repoint()), 21),
        ("Schröder trees", ex.schroeder(), 10),
        ("the mirror image, by recursion", ex.mirror(), 25),
        ("plane trees to binary trees, by recursion", ex.rotation(), 13),
        ("a product of two maps", ex.mirror() * ex.mirror(), 24),
    ]:
        rate = phi.check(size).objects / best(partial(phi.check, size), rounds=9)
        yield f"{name}, up to size {size}", rate, rate / baseline


def other_figures():
    phi, bits, runs = ex.graft().then(ex.repoint()), hb.BitSource(1), 20
    for _ in range(runs):
        phi.grow(LARGE, rng=bits)
    yield (
        "F, then repointing: mean bits beyond 2 for each fork",
        bits.bits_used / runs - (LARGE - 1),
    )
    yield "a Schröder tree of a million leaves: seconds", best(partial(ex.schroeder().grow, 10**6))
    yield "reading and proving its eight rules: seconds", best(lambda: ex.schroeder().prove())
    right, wrong = ex.on_a_spine(98), ex.on_a_spine(98, "fork(x, x)")
    yield "the same for 100 rules up to 99 deep: seconds", best(lambda: ex.mirror(right).prove())
    yield (
        "reading and refuting those, with a fault at the bottom: seconds",
        best(lambda: ex.mirror(wrong).prove()),
    )


def report():
    header = ["seconds", "against the sampler by hand", "a node, against a million nodes"]
    print_table(["Ten million nodes by", *header, "peak bytes a node", "bits a node"], growth())
    print_table(["A check of", "objects a second", "against `binary_to_dyck`"], checks())
    print_table(["Measure", "Value"], other_figures())


if __name__ == "__main__":
    os.environ["HOLOBIJ_COMPILE"] = "always"
    report()
