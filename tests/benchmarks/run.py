"""The benchmark: python tests/benchmarks/run.py [--billion]. It prints Markdown, and needs gcc."""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import checks
import equations
import grammars
import laws
import programs
import ranks
import rules
import samplers
import standard
from measuring import measure

import holobij as hb
from holobij.trees.samplers.motzkin import motzkin_sampler

SIZES = [21, 1001, 10**5 + 1, 10**7 + 1, 10**8 + 1]
REFERENCE = 10**7 + 1


def table(header, rows):
    print(
        "", *(f"| {' | '.join(row)} |" for row in [header, ["---"] * len(header), *rows]), sep="\n"
    )


def figure(value):
    return "" if value is None else f"{value:,.0f}" if value >= 100 else f"{value:#.3g}"


def confirm_trees(candidates):
    """A peer's time counts only if it makes a tree."""
    for program in candidates:
        if (
            program.name != "floor"
            and program.largest >= 100_001
            and "usainboltz" not in program.name
        ):
            assert len(hb.Tree(program.draw(100_001, hb.BitSource(1)))) == 100_001, program.name


def large_trees(sizes):
    candidates = programs.BINARY + programs.MOTZKIN + programs.ANY_ARITY
    confirm_trees(candidates)
    results = {size: measure(candidates, size, 3 if size > REFERENCE else 7) for size in sizes}
    rows = []
    for name in (program.name for program in candidates):
        times = [at[name].nanoseconds if name in at else None for at in results.values()]
        large = results[REFERENCE].get(name)
        rows.append(
            [name, *map(figure, [*times, large and large.peak_bytes, large and large.bits])]
        )
    table(["ns a node, at size", *(f"{size:,}" for size in sizes), "peak bytes", "bits"], rows)
    return results[REFERENCE]


def start_up_ratios():
    """Time whole processes. An empty cache folder makes each a first use."""
    script = Path(sys.executable).with_name("holobij")
    commands = {
        "numpy": [sys.executable, "-c", "import numpy"],
        "`import holobij`": [sys.executable, "-c", "import holobij"],
        "`holobij sample binary 21`": [script, "sample", "binary", "21"],
    }
    times = {name: [] for name in commands}
    for _ in range(15):
        for name, command in commands.items():
            with tempfile.TemporaryDirectory() as folder:
                environment = os.environ | {"NUMBA_CACHE_DIR": folder, "HOLOBIJ_COMPILE": "auto"}
                start = time.perf_counter()
                subprocess.run(command, env=environment, check=True, capture_output=True)
                times[name].append(time.perf_counter() - start)
    baseline = statistics.median(times.pop("numpy"))
    return {name: statistics.median(seconds) / baseline for name, seconds in times.items()}


def ratios(large, with_billion):
    for ours, peer in [
        ("binary, graft", "Rémy in C"),
        ("binary, cycle", "cycle lemma in C"),
        ("Motzkin, graft", "Motzkin, NumPy script"),
        ("Motzkin, cycle", "Motzkin, NumPy script"),
        ("four arities", "four arities, NumPy script"),
        ("poisson offspring", "poisson, NumPy script"),
    ]:
        yield f"{ours}: speed against {peer}", large[peer].nanoseconds / large[ours].nanoseconds
    yield (
        "binary, cycle: time against the floor",
        large["binary, cycle"].nanoseconds / large["floor"].nanoseconds,
    )
    yield (
        "geometric offspring: time against binary, cycle",
        large["geometric offspring"].nanoseconds / large["binary, cycle"].nanoseconds,
    )
    yield from samplers.small_trees()
    yield from samplers.statistics()
    bits, sampler = hb.BitSource(1), motzkin_sampler(10**6)
    entropy = sum(map(sampler.information, sampler.forest(50, bits)))
    yield (
        "Motzkin, graft, a million nodes: mean bits beyond the entropy",
        (bits.bits_used - entropy) / 50,
    )
    yield (
        "binary, graft: mean bits beyond 2 for each internal node",
        large["binary, graft"].bits * REFERENCE - (REFERENCE - 1),
    )
    for name, small in measure(programs.FORESTS, 21).items():
        one_tree = large[f"{name.split(',')[0]}, graft"]
        yield (
            f"{name}, a million trees of 21 nodes: time a node against one large tree by graft",
            small.nanoseconds / one_tree.nanoseconds,
        )
    for name, job in programs.EXPRESSION_JOBS.items():
        yield f"{name}: seconds", min(timeit.repeat(job, number=1, repeat=5))
    for name, ratio in start_up_ratios().items():
        yield f"{name}: time against `import numpy`", ratio
    yield from checks.ratios()
    for program in (programs.BINARY[0], programs.MOTZKIN[0]) if with_billion else ():
        huge = measure([program], 10**9 + 1, rounds=1)[program.name]
        assert len(hb.Tree(program.draw(10**9 + 1, hb.BitSource(2)).compact_arities)) == 10**9 + 1
        yield (
            f"{program.name}, a billion nodes: time a node against ten million",
            huge.nanoseconds / large[program.name].nanoseconds,
        )
        yield f"{program.name}, a billion nodes: peak GB", huge.peak_bytes


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--billion", action="store_true", help="also draw a billion nodes, in 12 GB"
    )
    parser.add_argument("--quick", action="store_true", help="only ten million nodes")
    parser.add_argument("--trees", action="store_true", help="leave out grammars and what follows")
    arguments = parser.parse_args()
    os.environ["HOLOBIJ_COMPILE"] = "always"
    large = large_trees([REFERENCE] if arguments.quick else SIZES)
    table(
        ["Measure", "Value"],
        [[name, figure(value)] for name, value in ratios(large, arguments.billion)],
    )
    laws.report()
    ranks.report()
    if arguments.trees:
        sys.exit()
    grammars.report()
    rules.report()
    equations.report()
    standard.report()
