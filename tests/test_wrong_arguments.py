"""Every public call, with each argument in turn replaced by junk: a clear error, or a result."""

import numpy as np
import pytest
from lark import Lark

import holobij as hb
from holobij.holonomic import derive, guess, recurrence_of

JUNK = [
    None,
    -1,
    0,
    1.5,
    float("nan"),
    True,
    10**30,
    "",
    "junk",
    b"\xff",
    [],
    [-1],
    [[]],
    {},
    {1: None},
    object(),
    np.zeros((2, 2)),
]
TREE, TREES = hb.Tree("22000"), hb.motzkin_trees
TERMS = hb.Expressions({0: ["x"], 2: ["+"]})
GRAMMAR = hb.Grammar("T = x | f(T*) {u=1}")
TYPE, LARK = GRAMMAR["T"], Lark("start: A+\nA: /a/")
SERIES, BITS = derive("y = z + z y^2"), hb.BitSource(1)
CALLS = [
    (hb.Tree, ["200"], {}),
    (hb.Forest, [["0"]], {}),
    (hb.Bijection, [TREES, TREES], {"rules": "x -> x", "states": hb.Sum(s=TREES), "using": {}}),
    (hb.Bijection, [TREES, TREES], {"rules": "x -> x", "size_map": abs, "name": "same"}),
    (hb.Bijection.mutual, [], {"f": {"domain": TREES, "codomain": TREES, "rules": "x -> x"}}),
    (hb.draw, [hb.F], {"rules": True}),
    (TREES.pointed, ["leaf"], {}),
    (hb.Tree.from_children, [[TREE]], {}),
    (hb.Tree.from_text, ["200", "word"], {}),
    (hb.Tree.from_newick, ["a;"], {}),
    (hb.Tree.from_nested, [[]], {}),
    (hb.Tree.from_parents, [[-1]], {}),
    (hb.Tree.from_networkx, [TREE.to_networkx(), 0], {}),
    (TREE.subtree, [1], {"point": 2}),
    (TREE.replace, [1, TREE], {"point": 0}),
    (TREE.children, [0], {}),
    (TREE.to_text, ["json"], {}),
    (TREE.to_newick, [], {"permute": True, "rng": 1}),
    (hb.LabelledTree, [TREE, "abcde", [1] * 5], {"comments": []}),
    (hb.read_newick, [b"a;"], {"encoding": "ascii"}),
    (hb.write, [TREE, "out", "word"], {}),
    (hb.BitSource.from_bytes, [b""], {}),
    (BITS.bits, [1], {}),
    (BITS.below, [2], {}),
    (BITS.coin, [1, 2], {}),
    (BITS.choice, [[1]], {}),
    (BITS.retry, [id], {}),
    (hb.exact_law, [lambda bits: 1], {"max_runs": 5}),
    (hb.random_binary_trees, [5], {"count": 2, "internal": None, "method": "cycle", "rng": 1}),
    (hb.random_binary_trees, [3], {"count": 2, "internal": 1, "taxa": ["a", "b"], "rng": 1}),
    (hb.random_binary_tree, [], {"taxa": ["a", "b"], "method": "remy"}),
    (hb.random_motzkin_trees, [5], {"count": 2, "unary_weight": 2, "unary": None}),
    (hb.random_motzkin_tree, [], {"internal": 3, "unary": 1}),
    (hb.random_trees, [5], {"count": 1, "weights": [1, 1, 1]}),
    (hb.random_tree, [], {"internal": 2, "weights": [1, 1, 1]}),
    (hb.random_tree, [5], {"offspring": "poisson"}),
    (hb.random_tree, [None], {"arity_counts": {0: 1}}),
    (hb.try_binary_tree, [3], {}),
    (hb.try_motzkin_tree, [3], {"unary_weight": 2}),
    (hb.PlaneTrees, [[0, 2], "T"], {}),
    (hb.CombinatorialClass, ["C", range], {"size": abs, "equation": "y = z"}),
    (hb.Sum, [{"a": TREES}], {}),
    (hb.marker, ["a"], {}),
    (TREES.count, [3], {}),
    (TREES.count_by_internal, [3], {}),
    (lambda n: next(TREES.objects(n), None), [3], {}),
    (TREES.rank, [TREE], {}),
    (TREES.unrank, [3, 1], {}),
    (TREES.pointed, [hb.leaf_nodes, abs], {}),
    (TREES.where, [bool, "W"], {}),
    (TREES.marked, [], {"u": len}),
    (hb.weighted_trees.count, [3], {"u": 2}),
    (hb.weighted_trees.sample, [3], {"u": 2}),
    (hb.H.domain.sample, [3], {"u": 2}),
    (hb.plane_trees.sample, [3], {}),
    (hb.catalog.dyck_words.sample, [3], {}),
    (hb.catalog.balanced_words.count, [4], {}),
    (hb.leaf_nodes, [TREE], {}),
    (hb.unary_count, [TREE], {}),
    (hb.cycle_lemma, [TREES], {}),
    (
        hb.Bijection,
        [TREES, TREES, abs, abs],
        {"size_map": abs, "name": "a", "images": None, "statistics": [len]},
    ),
    *(
        (phi.forward, [None], {})
        for way in (
            hb.H,
            hb.repoint_binary,
            hb.subdivision,
            hb.catalog.binary_to_triangulation,
            hb.catalog.balanced_graft,
        )
        for phi in (way, way.inverse)
    ),
    (
        lambda **options: hb.F.check(3, **options),
        [],
        {"statistics": None, "random_sizes": [], "samples": 1, "executor": None, "progress": None},
    ),
    (hb.F.grow, [3], {}),
    (hb.F.sample, [3], {}),
    (hb.F.then, [hb.repoint_binary], {}),
    (hb.F.__getitem__, ["F1"], {}),
    (derive, ["y = z", [0]], {"values": {}, "unknown": "y", "variable": "z"}),
    (guess, [[1] * 9], {"spare": 3, "offset": 1, "egf": False}),
    (recurrence_of, [hb.F], {}),
    (SERIES.asymptotics().estimate, [3], {}),
    (SERIES.terms, [3], {}),
    (SERIES.satisfies, [hb.F.equation()], {"others": {}}),
    (hb.Expressions, [{0: ["x"]}], {}),
    (TERMS.sample_batch, [3], {"count": 1, "weights": {}}),
    (TERMS.from_tokens, [[0]], {"pad": -1}),
    (TERMS.sample_batch(3, count=1).tokens, [], {"width": 3, "pad": 2}),
    (TERMS.unrank(3, 0).infix, [{}], {}),
    (TERMS.unrank(3, 0).evaluate, [{"+": max}], {}),
    (TERMS.data_sets, [5], {"counts": [1], "shares": None, "weights": None, "rng": 1}),
    (hb.Grammar, ["T = x"], {}),
    (hb.Grammar.from_equations, ["T = Z"], {}),
    (hb.Grammar.from_lark, [LARK, {"A": "a"}], {}),
    (GRAMMAR.parse, ["x"], {}),
    (GRAMMAR.__getitem__, ["T"], {}),
    (TYPE.count, [3], {"u": 1}),
    (TYPE.unrank, [3, 1], {}),
    (TYPE.sample, [3], {"u": 2}),
    (TYPE.sample_batch, [3], {"count": 1, "weights": {}, "rng": 1}),
    (TYPE.data_sets, [5], {"counts": [1], "shares": None, "weights": None}),
    (TYPE.frequencies, [300], {"weights": None}),
    (TYPE.pointed, ["x", None], {}),
    (TYPE.parse, ["f([x])"], {}),
    (TYPE.from_tokens, [[0]], {"pad": -1}),
    (hb.Grammar("T = x")["T"].find_ambiguity, [3], {}),
    (TYPE.unrank(3, 0).infix, [{}], {}),
    (TYPE.unrank(3, 0).evaluate, [{"f": len}], {}),
    (hb.draw, [TREE], {"labels": None}),
    (hb.draw_run, ["binary", 3], {}),
    (hb.draw(TREE).save, ["out.svg"], {}),
    (
        hb.simulate,
        [hb.random_binary_tree, 3],
        {"count": 1, "statistics": ["size"], "rng": 1, "workers": 1, "executor": None},
    ),
]


@pytest.mark.parametrize(
    ("call", "arguments", "options"),
    CALLS,
    ids=[f"{k} {getattr(c[0], '__name__', '')}" for k, c in enumerate(CALLS)],
)
def test_junk_is_refused_as_bad_input(call, arguments, options, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    refusals = []
    for junk in JUNK:
        variants = [
            ([*arguments[:k], junk, *arguments[k + 1 :]], options) for k in range(len(arguments))
        ]
        variants += [(arguments, options | {name: junk}) for name in options]
        for changed_arguments, changed_options in variants:
            try:
                call(*changed_arguments, **changed_options)
            except (ValueError, TypeError) as error:
                refusals.append(str(error))
    assert len(refusals) > len(JUNK) // 2 and all(refusals)


@pytest.mark.parametrize(
    ("call", "hint"),
    [
        (lambda: TYPE.sample(5, count=2), "use sample_batch"),
        (lambda: TYPE.sample(5, seed=1), "a seed is given as rng="),
        (lambda: TREES.sample(5, seed=1), "a seed is given as rng="),
        (lambda: TREES.sample(5, count=2), "sample draws one object"),
        (lambda: TYPE.pointed("x").pointed("x"), "several points on one object, places="),
        (lambda: hb.write("trees.txt", TREE), "the trees and then a path"),
        (lambda: hb.write(TYPE.unrank(3, 0), "trees.txt"), r"its shape is its \.tree"),
        (lambda: hb.write([TYPE.unrank(3, 0)], "trees.txt"), r"its shape is its \.tree"),
        (lambda: hb.Grammar("A = a(B); B = b")["A"].parse("b"), "not in A, which lacks 'b'"),
    ],
)
def test_a_likely_slip_is_told_what_to_write(call, hint):
    with pytest.raises((TypeError, ValueError), match=hint):
        call()
