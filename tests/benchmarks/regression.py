"""This commit against another: python tests/benchmarks/regression.py [COMMIT [WORD...]]

The jobs use public names alone, so that any commit since 1.1.0 runs them. WORDs choose among them.
"""

import subprocess
import sys
import tempfile
import timeit
from functools import partial

from checks import checks
from equations import EQUATIONS
from processes import ROOT, answer, run_on

import holobij as hb

RELEASE, ROUNDS, LEAST_SECONDS = "b820907", 3, 0.3
TERMS = "N = x | neg(N) | all(T+) {size=2};  T = yes | lt(N, N?)"
MIRROR = "leaf -> leaf; fork(l, r) -> fork(self(r), self(l))"


def tree_jobs():
    for draw in (hb.random_binary_tree, hb.random_motzkin_tree):
        for method in ("graft", "cycle"):
            for size in (21, 10**6 + 1):
                yield f"{draw.__name__}, {method}, {size}", partial(draw, size, method=method)
    for size in (21, 10**6 + 1):
        yield (
            f"random_tree, {size}",
            partial(hb.random_tree, size, weights={0: 1, 1: 2, 2: 1, 5: 3}),
        )
    tree = hb.random_motzkin_tree(10**6, rng=1)
    yield "height", tree.height
    yield "Newick", tree.to_newick
    yield "rank of a tree", partial(hb.motzkin_trees.rank, hb.random_motzkin_tree(1000, rng=1))


def grammar_jobs():
    terms = hb.Grammar(TERMS)["N"]
    yield "reading a grammar", partial(hb.Grammar, TERMS)
    yield "counts of a type", lambda: hb.Grammar(TERMS)["N"].count(2000)
    yield "a sampler's set-up", lambda: hb.Grammar(TERMS)["N"].sample(50_000)
    for size in (9, 50_000):
        yield f"a type's sample, {size}", partial(terms.sample, size)
    yield "a type's batch", partial(terms.sample_batch, 20, count=10_000)
    yield "a type's rank", partial(terms.rank, terms.sample(200, rng=1))
    yield "a product's sample", partial((terms * terms).sample, 100)


def bijection_jobs():
    declare = partial(hb.Bijection, hb.binary_trees, hb.binary_trees, rules=MIRROR)
    yield "declaring rules", declare
    yield "a proof", lambda: declare().prove()
    for size in (21, 10**6 + 1):
        yield f"running rules, {size}", partial(declare(), hb.random_binary_tree(size, rng=1))
    yield "F.grow", partial(hb.F.grow, 10**6 + 1)
    for name, (phi, size) in checks().items():
        yield f"a check of {name}", partial(phi.check, size)


def series_jobs():
    for equation in EQUATIONS[:3]:
        yield f"derive, {equation}", partial(hb.holonomic.derive, equation)
    yield "derive, a class", partial(hb.holonomic.derive, hb.motzkin_trees)
    yield "guess", partial(hb.holonomic.guess, [hb.motzkin_trees.count(n) for n in range(1, 40)])
    yield "asymptotics", lambda: hb.holonomic.derive(EQUATIONS[1]).asymptotics()


def seconds(*words):
    found = {}
    for jobs in (tree_jobs, grammar_jobs, bijection_jobs, series_jobs):
        for name, job in jobs():
            if not words or any(word in name for word in words):
                job()  # this also compiles
                timer, times = timeit.Timer(job, "gc.enable()"), []
                while sum(times) < LEAST_SECONDS:
                    times.append(timer.timeit(1))
                found[name] = min(times)
    return found


def report(commit=RELEASE, *words):
    archive = subprocess.check_output(["git", "archive", commit, "holobij"], cwd=ROOT)
    with tempfile.TemporaryDirectory() as other:
        subprocess.run(["tar", "-x", "-C", other], input=archive, check=True)
        rounds = [[run_on(own, __file__, *words) for own in (other, ROOT)] for _ in range(ROUNDS)]
    print(f"| Job | Time against {commit} |\n| --- | --- |")
    for name in rounds[0][0]:
        before, after = (min(each[side][name] for each in rounds) for side in (0, 1))
        print(f"| {name} | {after / before:.2f} |")


if __name__ == "__main__":
    if sys.argv[1:] and sys.argv[1].startswith("/"):  # a folder of source, from `run_on`
        answer(seconds)
    else:
        report(*sys.argv[1:])
