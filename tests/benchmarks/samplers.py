"""The tree samplers at 21 nodes, and the statistics of a large tree."""

from measuring import measure
from programs import ANY_ARITY, BINARY, MOTZKIN, statistics_of

import holobij as hb

LARGE, SMALL = 10**7 + 1, 21
GRAFT = "binary, graft"
BY_NAME = {program.name: program for program in BINARY + MOTZKIN + ANY_ARITY}


def small_trees():
    ours = [program for program in BY_NAME.values() if program.counts_bits]
    found = measure([*ours, BY_NAME["Rémy in Python"]], SMALL, rounds=25)
    peer, graft = found.pop("Rémy in Python").nanoseconds, found.pop(GRAFT).nanoseconds
    slowest = max(result.nanoseconds for result in found.values())
    yield f"{GRAFT}, one tree of {SMALL} nodes: time against Rémy in Python", graft / peer
    yield "the same for the slowest other sampler", slowest / peer


def statistics():
    tree = hb.random_binary_tree(LARGE, rng=1)
    found = measure([BY_NAME[GRAFT], *statistics_of(tree)], LARGE)
    graft = found.pop(GRAFT).nanoseconds
    for name, result in found.items():
        yield f"`{name}`: time against {GRAFT}", result.nanoseconds / graft
