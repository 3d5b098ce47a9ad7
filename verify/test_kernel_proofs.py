"""The kernels' own source, proved on symbolic values; and the proofs' hypotheses can be met."""

import numpy as np
import pytest
import z3

import holobij as hb
from holobij._base import runtime
from holobij.kernels import flatten, grafts, stream
from tests.oracles import trees as oracles
from verify.symbolic.paths import explore
from verify.symbolic.theorem import PATIENCE
from verify.theorems import OF_TREES, THEOREMS, reading
from verify.theorems.carried import COLORS, rules_of
from verify.theorems.combs import FORKS, comb_word, combs
from verify.theorems.runs import RESULT, Runs
from verify.theorems.trees import ANYWHERE, SIZE, any_tree

PAPER = [hb.F, hb.G, hb.H, hb.repoint_binary, hb.repoint_motzkin]
OF_ONE_LEAF = [name for name in THEOREMS if name.endswith(("red(•leaf)", "blue(•leaf)"))]


def unflattened(word):
    links, last_child = [0] * (len(word) + 1), [0] * (len(word) + 1)
    flatten.unflatten(word, links, last_child)
    return links, last_child


@pytest.mark.parametrize("name", THEOREMS)
def test_proved(name):
    assert THEOREMS[name].prove().obligations > 0


@pytest.mark.parametrize("phi", PAPER, ids=lambda phi: phi.name)
def test_the_rules_that_the_kernels_perform_are_a_bijection(phi):
    """So each object matches one rule, from either side, and each run of repointing ends."""
    assert phi.prove().ok and len(rules_of(phi)) == phi.rules.count("->")


def test_each_operation_has_a_theorem_in_each_direction():
    for kernel in "graft", "ungraft":
        own = [each for each in OF_TREES if each.name.startswith(f"{kernel},")]
        assert {each.statement.args[1] for each in own} == set(range(grafts.OPERATION_COUNT))


def test_combs_of_every_size_meet_the_hypotheses_at_every_node():
    def statement(path):
        comb = combs()(path, in_preorder=True)
        path.require("it is a tree", comb.is_linked_at(ANYWHERE), comb.is_in_preorder_at(ANYWHERE))

    assert explore(statement, PATIENCE).obligations == 1


@pytest.mark.parametrize(("size", "forks"), [(1, 0), (4, 0), (7, 3), (9, 2)])
def test_the_formula_of_a_comb_is_what_unflatten_makes_of_its_word(size, forks):
    def statement(path):
        comb = combs(SIZE == size, FORKS == forks)(path, in_preorder=True)
        for node, (link, last) in enumerate(zip(*unflattened(word), strict=True)):
            node = z3.IntVal(node)
            path.require("they agree", comb.link(node) == link, comb.last_child(node) == last)

    word = comb_word(size, forks)
    assert explore(statement, PATIENCE).obligations == size + 1


@pytest.mark.parametrize("name", [each.name for each in OF_TREES if each.name not in OF_ONE_LEAF])
def test_each_theorem_applies_to_a_tree_of_the_largest_size(name):
    """A theorem whose hypotheses cannot be met is not proved."""
    is_binary = [SIZE == 2 * FORKS + 1] * ("repoint-binary" in name)
    largest = combs(SIZE >= grafts.MAX_NODES - 1, *is_binary)
    assert THEOREMS[name].prove(trees=largest).finished > 0


@pytest.mark.parametrize("size", range(1, 7))
def test_unflatten_meets_the_hypotheses_and_they_settle_where_repointing_goes(size):
    def statement(path):
        tree = any_tree(path, in_preorder=True)
        runs = Runs(path, hb.repoint_motzkin, tree, arities=(0, 1, 2))
        path.assume(SIZE == size)
        for node, (link, last) in enumerate(zip(*unflattened(word), strict=True)):
            runs.learn(node := z3.IntVal(node))
            path.assume(tree.link(node) == link, tree.last_child(node) == last)
        for index, arity in enumerate(word):
            path.require("the arity is the word's", tree.arity(z3.IntVal(index + 1)) == arity)
            for color in {0: ["red", "blue"], 1: ["green"], 2: []}[arity]:
                found = oracles.repointed(nested, index, color)
                start = z3.IntVal(index + 1 + (color == "green"))
                end = z3.IntVal(grafts.TOP if found is None else found + 1)
                path.require(
                    "the run is the oracle's",
                    runs.end((color,), start) == end,
                    runs.start(RESULT, end) == start,
                    runs.color(RESULT, end) == COLORS[color],
                )

    for nested in oracles.nested_trees(size, (0, 1, 2)):
        word = oracles.word_of(nested)
        assert explore(statement, PATIENCE).obligations == 2 * size + 1


@pytest.mark.parametrize("is_finite", [False, True])
def test_a_new_bit_source_meets_the_hypotheses(is_finite):
    source = hb.BitSource.from_bytes(b"abc") if is_finite else hb.BitSource(1)
    state = source._view.state
    words = [z3.BitVecVal(entry, reading.Word.SORT) for entry in state]
    assert z3.is_true(z3.simplify(reading.is_sound(words, is_finite)))
    assert [state[entry] for entry in range(stream.VALUE, stream.NEXT_SPAN + 1)] == [0, 0, 1, 1]
    assert source._largest_total < 2 ** (state[stream.POOL_WIDTH] - state[stream.GUARD])


def test_compiled_code_agrees_with_the_proved_source_at_the_last_nodes(tmp_path, monkeypatch):
    """numba is trusted. If its types differ from the proof's, that shows in the largest links."""
    monkeypatch.setenv(runtime.MODE_VARIABLE, "always")
    end = grafts.MAX_NODES + 2
    # Sparse files: only the last page of each is touched.
    links, last_child = (np.memmap(tmp_path / n, np.uint32, "w+", shape=end) for n in "ab")
    word = [2, 0, 1, 1, 1, 2, 1, 0, 0]
    offset = end - 3 - len(word)  # so that a fork and its leaf just fit

    def outcome(call, kernel, *arguments):
        own_links, own_last = unflattened(word)
        links[offset:] = [link + 4 * offset for link in own_links] + [0, 0]
        last_child[offset:] = [last and last + offset for last in own_last] + [0, 0]
        arrays = [links, last_child][: 1 + (kernel in (grafts.ungraft, grafts.unrepoint))]
        return call(kernel, *map(np.asarray, arrays), *arguments), links[offset:].tolist()

    leaf, only_child, size = offset + 8, offset + 4, offset + len(word)
    calls = [
        *((grafts.graft, size, leaf, grafts.RED, case) for case in range(grafts.START_RED)),
        (grafts.graft, size, only_child, grafts.GREEN, grafts.G1),
        *((grafts.repoint, leaf, color) for color in (grafts.RED, grafts.BLUE)),
        *((grafts.unrepoint, offset + node) for node in range(1, len(word) + 1)),
        *((grafts.ungraft, offset + n, grafts.RED, g1) for n in (2, 8, 9) for g1 in (False, True)),
    ]
    for call in calls:
        compiled = outcome(lambda *all: runtime.run(*all, work=1), *call)
        assert compiled == outcome(runtime.interpret, *call)
