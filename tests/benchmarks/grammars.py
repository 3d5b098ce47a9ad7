"""The benchmark of grammars: python tests/benchmarks/grammars.py. It prints Markdown."""

import os
import subprocess
import sys
import time
import timeit
from importlib.util import find_spec

from measuring import memory_status

import holobij as hb

MOTZKIN = "M = leaf | unary(M) | fork(M, M)"
TYPED = """
    Num  = x | one | neg(Num) | add(Num, Num) | ite(Bool, Num, Num)
    Bool = yes | lt(Num, Num) | all(Bool+)
"""
PROGRAMS = """
    Block = block(Stmt*)
    Stmt  = set(Name, Num) | while(Bool, Block) | if(Bool, Block, Block) | call(Name, Num*)
    Num   = one | get(Name) | neg(Num) | add(Num, Num) | pick(Bool, Num)
    Bool  = yes | not(Bool) | and(Bool, Bool)
    Name  = x | prime(Name)
"""
GRAMMARS = {"Motzkin, 1 product": MOTZKIN, "typed, 3": TYPED, "programs, 10": PROGRAMS}
TERMS = hb.Expressions({0: ["x", "y", "1"], 1: ["sin", "-"], 2: ["+", "*"], 3: ["if"]})


def fresh(rules):
    """The first type of a grammar that has no table yet."""
    grammar = hb.Grammar(rules)
    return grammar[grammar.types[0]]


def best(job, rounds=5):
    return min(timeit.repeat(job, number=1, repeat=rounds))


def peak_megabytes(rules, size):
    """Of a whole process, with Python, NumPy and numba."""
    command = [sys.executable, __file__, rules, str(size)]
    return float(subprocess.run(command, check=True, capture_output=True).stdout)


def large_objects():
    """The set-up is the time of the first sample, less that of a later one."""
    for name, rules in GRAMMARS.items():
        first, later, unit = [], [], []
        for seed in range(5):
            cls = fresh(rules)
            first.append(best(lambda cls=cls, seed=seed: cls.sample(10**6, rng=seed), 1))
            later.append(best(lambda cls=cls, seed=seed: cls.sample(10**6, rng=seed), 1))
            unit.append(best(lambda seed=seed: hb.random_motzkin_tree(10**7, rng=seed), 1))
        set_up, huge = min(first) - min(later), best(lambda r=rules: fresh(r).sample(10**7), 1)
        peaks = peak_megabytes(rules, 10**6), peak_megabytes(rules, 10**7)
        yield name, set_up, set_up / min(unit), min(later) / min(unit), peaks[0], huge, peaks[1]


def by_rejection(size, count):
    """The mean time of usainboltz for a Motzkin tree of an exact size, without its set-up."""
    from usainboltz import Atom, Generator, Grammar, RuleName
    from usainboltz.generator import rng_seed

    z, tree = Atom(), RuleName("M")
    generator = Generator(Grammar({tree: z + z * tree + z * tree * tree}), tree, singular=True)
    sys.setrecursionlimit(10 * size)
    rng_seed(1)
    start = time.perf_counter()
    for _ in range(count):
        generator.sample((size, size))
    return (time.perf_counter() - start) / count


def other_figures():
    yield (
        "programs: all counts up to size 2,000, seconds",
        best(lambda: fresh(PROGRAMS).count(2000), 3),
    )
    marked = MOTZKIN.replace("unary(M)", "unary(M) {u=1}")
    for size, value in (2000, 3), (300, 100):
        seconds = best(lambda n=size, u=value: fresh(marked).count(n, u=u), 3)
        yield f"Motzkin: the count at size {size:,} with {value} unary nodes, seconds", seconds
    if find_spec("lark"):
        from lark import Lark

        parser = Lark.open_from_package("lark", "python.lark", ["grammars"], start="file_input")
        seconds = best(lambda: str(hb.Grammar.from_lark(parser)["file_input"].sample(10**5)), 3)
        yield "Lark's Python grammar: the text of 100,000 tokens, with set-up, seconds", seconds
    if find_spec("usainboltz"):
        ours = best(lambda: fresh(MOTZKIN).sample(10_000), 20)
        yield (
            "Motzkin at 10,000, with set-up: speed against usainboltz",
            by_rejection(10_000, 20) / ours,
        )
    for name, cls in ("expressions", TERMS), ("typed", fresh(TYPED)):
        plain = best(lambda cls=cls: cls.sample_batch(20, count=10**6))
        for label, counts, shares in [
            ("one part, with the whole class", [10**6], [1]),
            ("parts of 9 to 1, with those shares", [900_000, 100_000], [9, 1]),
            ("parts of 9 to 1, with the default shares", [900_000, 100_000], None),
        ]:
            seconds = best(lambda c=cls, k=counts, s=shares: c.data_sets(20, counts=k, shares=s))
            yield (
                f"{name}, a million distinct of size 20 in {label}: time against sampling",
                seconds / plain,
            )


def print_table(header, rows):
    print(f"\n| {' | '.join(header)} |\n|{' --- |' * len(header)}")
    for name, *values in rows:
        cells = (f"{value:,.0f}" if value >= 100 else f"{value:#.3g}" for value in values)
        print(f"| {name} | {' | '.join(cells)} |", flush=True)


def report():
    header = ["set-up, s", "set-up", "a sample", "peak MB", "ten million, s", "its peak MB"]
    print_table(["Grammar", *header], large_objects())
    print_table(["Measure", "Value"], other_figures())


if __name__ == "__main__":
    os.environ["HOLOBIJ_COMPILE"] = "always"
    if sys.argv[1:]:
        fresh(sys.argv[1]).sample(int(sys.argv[2]))
        print(memory_status("VmHWM") / 1e6)
    else:
        report()
