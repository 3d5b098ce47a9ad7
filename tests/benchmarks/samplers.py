"""The tree samplers against release 1.0.0 and at 21 nodes, and the statistics of a large tree."""

from measuring import measure
from programs import ANY_ARITY, BINARY, MOTZKIN, statistics_of
from release import ROOT, answer, run_on, source_of_the_release

import holobij as hb

LARGE, SMALL = 10**7 + 1, 21
MAIN = [f"{family}, {method}" for family in ("binary", "Motzkin") for method in ("graft", "cycle")]
BY_NAME = {program.name: program for program in BINARY + MOTZKIN + ANY_ARITY}


def main_samplers():
    found = measure([BY_NAME[name] for name in MAIN], LARGE)
    return {name: result.nanoseconds for name, result in found.items()}


def against_the_release():
    with source_of_the_release() as old:
        rounds = [[run_on(source, __file__) for source in (old, ROOT)] for _ in range(7)]
    for name in MAIN:
        before, after = (min(each[side][name] for each in rounds) for side in (0, 1))
        yield f"{name}: speed against release 1.0.0", before / after


def small_trees():
    ours = [program for program in BY_NAME.values() if program.counts_bits]
    found = measure([*ours, BY_NAME["Rémy in Python"]], SMALL, rounds=25)
    peer, graft = found.pop("Rémy in Python").nanoseconds, found.pop(MAIN[0]).nanoseconds
    slowest = max(result.nanoseconds for result in found.values())
    yield f"{MAIN[0]}, one tree of {SMALL} nodes: time against Rémy in Python", graft / peer
    yield "the same for the slowest other sampler", slowest / peer


def statistics():
    tree = hb.random_binary_tree(LARGE, rng=1)
    found = measure([BY_NAME[MAIN[0]], *statistics_of(tree)], LARGE)
    graft = found.pop(MAIN[0]).nanoseconds
    for name, result in found.items():
        yield f"`{name}`: time against {MAIN[0]}", result.nanoseconds / graft


if __name__ == "__main__":
    answer(main_samplers)
