"""The programs that the benchmark measures."""

from importlib.util import find_spec

import peers
from measuring import Program

import holobij as hb
from holobij.trees.samplers.binary import BINARY_METHODS
from holobij.trees.samplers.motzkin import MOTZKIN_METHODS


def ours(name, draw, largest=10**9 + 1, **options):
    return Program(
        name,
        lambda size, bits: draw(size, rng=bits, **options),
        largest,
        trees=options.get("count", 1),
        counts_bits=True,
    )


BINARY = [
    *(ours(f"binary, {m}", hb.random_binary_tree, method=m) for m in BINARY_METHODS),
    Program("Rémy in C", peers.remy_in_c),
    Program("cycle lemma in C", peers.cycle_in_c),
    Program("cycle lemma in C, tuned", peers.packed_cycle_in_c),
    Program("binary, NumPy script", peers.binary_in_numpy),
    Program("Rémy in Python", peers.remy_in_python, largest=100_001),
    Program("floor", peers.floor_in_c),
]
if find_spec("sage") and find_spec("sage.graphs"):
    BINARY.append(Program("binary, Sage", peers.binary_in_sage, largest=1001))
if find_spec("usainboltz"):
    BINARY.append(Program("binary, usainboltz", peers.binary_in_usainboltz, largest=100_001))

MOTZKIN = [
    *(ours(f"Motzkin, {m}", hb.random_motzkin_tree, method=m) for m in MOTZKIN_METHODS),
    *(
        ours(f"Motzkin, graft, u = {u}", hb.random_motzkin_tree, unary_weight=u)
        for u in ("1/100", 100)
    ),
    Program("Motzkin, NumPy script", peers.motzkin_in_numpy),
]

ANY_ARITY = [
    ours("four arities", hb.random_tree, weights=[6, 3, 2, 2]),
    Program("four arities, NumPy script", peers.four_arities_in_numpy),
    *(ours(f"{law} offspring", hb.random_tree, offspring=law) for law in ("geometric", "poisson")),
    Program("poisson, NumPy script", peers.poisson_in_numpy),
]


def statistics_of(tree):
    return [
        Program(name, lambda size, bits, name=name: getattr(tree, name)())
        for name in ("height", "depths", "parents", "subtree_sizes")
    ]


TERMS = hb.Expressions({0: ["x", "y", "1"], 1: ["sin", "-"], 2: ["+", "*"], 3: ["if"]})
EXPRESSION_JOBS = {
    "one expression of a million operators": lambda: TERMS.sample(operators=10**6),
    "the same, as infix text": lambda: TERMS.sample(operators=10**6).infix(),
    "a million expressions of 20 nodes, as tokens": lambda: TERMS.sample_batch(
        20, count=10**6
    ).tokens(),
}

FORESTS = [
    ours(f"{family}, {method}", draw, method=method, count=10**6)
    for family, draw in [("binary", hb.random_binary_trees), ("Motzkin", hb.random_motzkin_trees)]
    for method in ("graft", "cycle")
]
