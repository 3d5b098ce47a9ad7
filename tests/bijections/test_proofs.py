"""The prover on chosen rules: what it must prove, must refute, and must not prove."""

from copy import copy

import pytest

import holobij as hb
from holobij import Bijection, Case, Sum, U, Z
from holobij.bijections.bijection import claim_of
from holobij.bijections.checker import row_check
from holobij.bijections.rules import conditions, machine
from holobij.bijections.rules.patterns import constant_on
from holobij.bijections.rules.program import program_of
from holobij.classes.combinatorial_class import node_of
from holobij.classes.counts import census
from holobij.classes.sides import side_of
from holobij.kernels import rewriting as op
from tests.oracles import rule_examples as ex
from tests.oracles.random_grammars import accepted
from tests.oracles.rule_examples import EXAMPLES, B, M, P, T

N = hb.Grammar("N = zero {size=0} | succ(N)")["N"]
A = hb.weighted_trees
SWAP = "leaf -> leaf; fork(l, r) -> fork(r, l)"


def one_more(n):
    return n + 1


def laws(phi):
    proof = phi.prove()
    assert proof.verdict == "refuted" and not proof
    return {failure.law: failure.witness for failure in proof.failures}


@pytest.mark.parametrize("name", EXAMPLES)
def test_what_is_proved_passes_the_check(name):
    phi = EXAMPLES[name]()
    assert phi.prove().verdict == phi.inverse.prove().verdict == "proved"
    phi.check(8).raise_if_failed()
    sizes = ex.twice_less_one if name.startswith(("rotation", "forests")) else None
    as_functions = Bijection(
        phi.domain, phi.codomain, phi.forward, phi.inverse.forward, size_map=sizes
    )
    as_functions.check(6).raise_if_failed()


@pytest.mark.parametrize(
    ("phi", "expected"),
    [
        (
            ex.graft(ex.GRAFT.replace("F4(C[•x])  -> blue", "F4(C[•x]) -> red")),
            "injective surjective",
        ),
        (ex.graft(ex.GRAFT.replace("fork(•leaf, x)", "fork(•leaf, leaf)")), "size"),
        (ex.graft(ex.GRAFT.replace("red(C[fork(x, •leaf)])", "red(fork(x, •leaf))")), "size"),
        (
            ex.schroeder(ex.SCHROEDER.replace("L2(•leaf)            -> none", "")),
            "exception surjective",
        ),
        (ex.schroeder(ex.SCHROEDER.replace("x:N", "x")), "function"),
        (ex.schroeder(ex.SCHROEDER.replace("one(x, •leaf)])\n", "two(•leaf, x)])\n")), "image"),
        (ex.repoint(ex.CLIMB.replace("-> bare(x)", "-> node(•x)")), "injective surjective"),
        (ex.repoint(ex.CLIMB.replace("up_red(•x)              -> node(•x)", "")), "exception"),
        (ex.mirror("leaf -> leaf; fork(l, r) -> fork(self(l), self(l))"), "size"),
        (ex.rotation(ex.ROTATION.replace("self(x)", "leaf")), "size"),
        (Bijection(B, Z * B, rules="x -> x"), "size"),
        (Bijection(B, M, rules="x -> x"), "surjective"),
        (Bijection(M, B, rules="x -> x"), "image"),
        (Bijection(U * A + A, A + U * A, rules="0(x) -> 0(x); 1(x) -> 1(x)"), "marks"),
    ],
)
def test_faults_are_refuted_at_the_size_where_the_check_finds_them(phi, expected):
    assert laws(phi).keys() >= set(expected.split())
    assert phi.prove().failures[0].size == phi.check(9).failures[0].size


@pytest.mark.parametrize("last", ["fork(x, x)", "fork(x, leaf)"])
def test_a_witness_far_past_any_check(last):
    assert ex.mirror(ex.on_a_spine(98)).prove().ok
    phi = ex.mirror(ex.on_a_spine(98, last))
    witness = laws(phi)["size"]
    assert len(witness) == 201 and len(phi(witness)) != 201 and phi.check(11).ok


def test_a_deep_collision_and_a_deep_gap():
    lines = ex.on_a_spine(60).split("\n")
    left, right = lines[60].split(" -> ")
    lost = laws(ex.mirror("\n".join(lines[:60] + lines[61:])))
    assert len(lost["exception"]) == len(lost["surjective"]) == 121
    assert left == right
    two = Sum(a=B, b=B)
    rules = [f"{c}({line.replace(' -> ', f') -> {c}(')})" for c in "ab" for line in lines]
    rules[60] = f"a({left}) -> b({right})"
    first, second = laws(phi := Bijection(two, two, rules="\n".join(rules)))["injective"]
    assert first != second and phi(first) == phi(second) and len(first.value) == 121


def test_a_deep_fault_in_the_states():
    lines = [line.split(" -> ") for line in ex.on_a_spine(40).split("\n")]
    rules = ["x -> s(x)", *(f"s({left}) -> {right}" for left, right in lines)]
    assert Bijection(B, B, rules="\n".join(rules), states=Sum(s=B)).prove().ok
    del rules[41]
    assert len(laws(Bijection(B, B, rules="\n".join(rules), states=Sum(s=B)))["exception"]) == 81


W = hb.Grammar("W = wrap(N) {size=0}; N = zero {size=0} | succ(N)")["W"]
TRAPS = {
    "a call that never ends": Bijection(
        N, N, rules="x -> s(wrap(x)); s(wrap(x)) -> t(wrap(self(x))); t(wrap(x)) -> x",
        states=Sum(s=W, t=W),
    ),
    "a start that never leaves the states": Bijection(
        Sum(start=Z**0, keep=N), Sum(out=Z * N), states=Sum(s=N), size_map=one_more,
        rules="start -> s(zero); s(x) -> s(succ(x)); keep(x) -> out(x)",
    ),
    "doubled sizes": Bijection(
        N, N, rules="zero -> succ(zero); succ(x) -> succ(succ(self(x)))", size_map=one_more
    ),
    "only itself": Bijection(B, B, rules="x -> self(x)"),
    "each other": Bijection.mutual(
        f=dict(domain=B, codomain=B, rules="x -> g(x)"),
        g=dict(domain=B, codomain=B, rules="x -> f(x)"),
    )["f"],
    "a cycle that shrinks on one turn and grows on the other": Bijection.mutual(
        f=dict(domain=Z * N, codomain=Z * N, rules="x -> g(x)"),
        g=dict(domain=N, codomain=N, rules="x -> f(x)"),
    )["f"],
    "a call on part of the domain": Bijection(
        N, N, rules="zero -> zero; succ(zero) -> succ(zero); succ(succ(x)) -> succ(self(succ(x)))"
    ),
    "a lent map that never gets its smallest object": Bijection(
        Z * N, N, rules="x -> f(succ(x))", using={"f": Bijection(N, N, rules="x -> x")}
    ),
    "a lent map that gets only a subtype": Bijection(
        hb.Grammar("T = leaf | N; N = one(T, T) {size=0} | two(T, N) {size=0}")["N"], T,
        rules="x -> f(x)", using={"f": Bijection(T, T, rules="x -> x")},
    ),
    "a lent map that adds a mark": Bijection(
        hb.motzkin_trees + A, A + A, rules="0(x) -> 0(f(x)); 1(x) -> 1(x)",
        using={"f": Bijection(hb.motzkin_trees, A, rules="x -> x")},
    ),
    "a size_map that is wrong far out": Bijection(
        B, B, rules=SWAP, size_map=lambda n: n + 2 * (n > 10**6)
    ),
    "a size_map that is wrong past any check": Bijection(
        B, B, rules=SWAP, size_map=lambda n: n + 2 * (n > 500)
    ),
    "a wrong count of points": Bijection(
        *[hb.binary_trees.pointed(hb.leaf_nodes, lambda n: min(n + 1, 20) / 2)] * 2, rules="x -> x"
    ),
    "a lent function": Bijection(B, B, rules="x -> f(x)", using={"f": Bijection(B, B, copy)}),
    "a lent case, whose image is not the whole codomain": Bijection(
        B, B + B, rules="x -> f(x)", using={"f": Bijection(B + B, B + B, rules="x -> x")[0]}
    ),
    "a lent case, which is not the whole domain": Bijection(
        hb.repoint_binary.domain, hb.repoint_binary.codomain, rules="x -> f(x)",
        using={"f": hb.repoint_binary["red"]},
    ),
    "a lent map that is refuted": Bijection(
        B, B, rules="x -> f(x)", using={"f": ex.mirror(ex.on_a_spine(30, "fork(x, x)"))}
    ),
    "a lent map that loses a mark": Bijection(
        A, A, rules="x -> f(x)", using={"f": Bijection(hb.motzkin_trees, A, rules="x -> x")}
    ),
    "a filter": Bijection(*[B.where(lambda tree: len(tree) != 99)] * 2, rules=SWAP),
    "a mark of the user's": Bijection(*[B.marked(h=lambda tree: len(tree) > 99)] * 2, rules=SWAP),
    "other sizes under the same names": Bijection(
        hb.Grammar("B = leaf | fork(B, B) | big(B) {size=500}")["B"],
        hb.Grammar("B = leaf | fork(B, B) | big(B) {size=501}")["B"],
        rules="x -> x",
    ),
    "other objects in the middle": ex.joined(ex.mirror(), ex.mirror(trees=hb.binary_trees)),
    "fewer objects in the middle": ex.joined(ex.mirror(), Bijection(M, M, rules="x -> x")),
    "other sizes in the middle": ex.joined(ex.mirror(), Bijection(Z * B, Z * B, rules="x -> x")),
    "a part that is refuted": ex.mirror() * ex.mirror(ex.on_a_spine(30, "fork(x, x)")),
    "a mark that one part may change": Bijection(A, A, rules="x -> x")
    + Bijection(hb.motzkin_trees, A, rules="x -> x"),
    "the inverse of a map onto more marks": Bijection(hb.motzkin_trees, A, rules="x -> x").inverse,
    "a case onto a declared image": hb.H["H3"],
}  # fmt: skip


@pytest.mark.parametrize("name", TRAPS)
def test_these_are_not_proved(name):
    proof = TRAPS[name].prove()
    assert not proof.ok and proof.reason and "Proved:" not in str(proof)
    with pytest.raises(hb.CheckFailedError):
        proof.raise_if_failed()


@pytest.mark.parametrize(
    "name", ["a call that never ends", "a call on part of the domain", "a filter"]
)
def test_a_failed_condition_alone_refutes_nothing(name):
    proof = TRAPS[name].prove()
    assert (proof.verdict, proof.failures) == ("not proved", [])


def test_a_wrong_size_map_has_a_witness():
    assert len(laws(TRAPS["a size_map that is wrong past any check"])["size"]) == 501


def test_combinations_of_proved_maps_are_proved():
    graft, turn = ex.graft(), ex.rotation()
    for phi, sizes in [
        (turn.then(ex.mirror()).then(turn.inverse), "n"),
        (turn * turn, "2n - 2"),
        (turn + turn, "2n - 1"),
        ((turn * turn).inverse, "(n + 2)/2"),
        ((graft + ex.schroeder()) * ex.mirror(), "n"),
        (hb.G.then(hb.repoint_motzkin), "n"),
        (graft["F2"], "n"),
        (graft["F2"].inverse, "n"),
        ((turn + turn)[1].inverse, "(n + 1)/2"),
        (Bijection(Z, Z, rules="() -> ()"), "n"),
    ]:
        assert phi.prove().argument[0].endswith(f"takes size n to {sizes}.")
        phi.check(5).raise_if_failed()


def test_a_type_with_no_object_gives_no_witness():
    never = B.pointed(at=ex.Nowhere()) * B
    assert Bijection(Sum(a=B, b=never), B, rules="a(x) -> x").prove().ok


@pytest.mark.parametrize("seed", range(60))
def test_a_measure_is_constant_only_if_no_object_differs(seed):
    rules, grammar = accepted(seed)
    for name in rules:
        trees, sort = grammar[name], side_of(node_of(grammar[name])).sort
        seen = [(n, marks) for n in range(25) for marks, _ in census(node_of(trees), n)]
        for measure in "", *trees.marks:
            values = {marks[measure] if measure else n for n, marks in seen}
            assert constant_on(sort, measure) == (values.pop() if len(values) == 1 else None)


def test_a_variable_of_one_size_counts_as_a_constant():
    one = hb.Grammar("W = end {size=0} | put(C, W) {size=0}; C = r | g")["W"]
    two = hb.Grammar("W = end {size=0} | put(C, W); C = r | g")["W"]
    rules = "end -> end; put(c, w) -> put(c, self(w))"
    assert Bijection(one, two, rules=rules, size_map=lambda n: 2 * n).prove().ok


def test_the_hole_of_a_context_may_be_the_rest_of_a_list():
    at = P.pointed(at="*")
    phi = Bijection(
        at,
        Sum(root=P, last=at, inner=at),
        rules="•x -> root(x); C[[•x]] -> last(C[[•x]]); C[[•x, y, *r]] -> inner(C[[y, •x, *r]])",
    )
    assert "surjective" in laws(phi)
    assert phi(hb.Pointed(P.unrank(3, 0), 1)) == Case("inner", hb.Pointed(P.unrank(3, 0), 2))
    swap = "•x -> •x; C[[•x]] -> C[[•x]]; C[[•x, y, *r]] -> C[[•y, x, *r]]"
    assert Bijection(at, at, rules=swap).prove().ok and Bijection(at, at, rules=swap).check(7).ok


def test_only_rules_that_are_not_proved_to_end_are_given_up_on():
    with pytest.raises(ValueError, match="not proved to end"):
        TRAPS["a start that never leaves the states"](Case("start"))
    comb = hb.Tree("2" * 500 + "0" * 501)
    direction = claim_of(ex.mirror(trees=hb.binary_trees)).forward.direction
    runner = machine.Machine(program_of(direction))
    node = runner.load(direction.start.sort, direction.start.tokens(comb))
    op.start(runner.heap, runner.program.entry(), node)
    runner.finish(runner._execute, fuel=1, patience=1)
    assert runner.value(direction.end, runner.heap.cursor[op.RESULT]) == hb.Tree("20" * 500 + "0")


@pytest.mark.parametrize(
    ("phi", "law"),
    [
        (ex.mirror(ex.on_a_spine(4, "fork(x, y)")), None),
        (
            Bijection(T, T, rules="leaf -> leaf; one(x, y) -> one(y, x); two(x, y) -> two(x, y)"),
            None,
        ),
        (ex.graft(ex.GRAFT.replace("F4(C[•x])  -> blue", "F4(C[•x]) -> red")), "exception"),
        (ex.schroeder(ex.SCHROEDER.replace("one(x, •leaf)])\n", "two(•leaf, x)])\n")), "exception"),
        (Bijection(B, M, rules="x -> x"), "exception"),
        (Bijection(Z * B + B, B + Z * B, rules="0(x) -> 0(x); 1(x) -> 1(x)"), "size"),
        (Bijection(U * A + A, A + U * A, rules="0(x) -> 0(x); 1(x) -> 1(x)"), "marks"),
        (Bijection(U * A + A, A + U * A, rules="0(x) -> 1(x); 1(x) -> 0(x)"), None),
        (ex.rotation(), None),
        (ex.rotation() * ex.rotation(), None),
        (ex.mirror() + ex.graft() + Bijection(A, A, rules="x -> x"), None),
        (ex.mirror() * Bijection(B, M, rules="x -> x"), "exception"),
        (ex.rotation().inverse, None),
        (ex.graft().then(ex.repoint()), None),
    ],
)
def test_the_check_in_one_kernel_agrees_with_the_usual_one(phi, law, monkeypatch):
    usual = phi.check(7)
    monkeypatch.setattr(row_check, "SMALL_COUNT", -1)
    report = phi.check(7)
    assert report.ok == usual.ok == (law is None)
    if law is None:
        assert report.tallies == usual.tallies
    else:
        assert [(f.law, f.size) for f in report.failures] == [(law, usual.failures[0].size)]


def test_a_proof_that_is_interrupted_leaves_no_verdict_behind(monkeypatch):
    def interrupted(rules):
        raise KeyboardInterrupt

    phi = Bijection(B, B, rules="x -> self(x)")
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(conditions, "_endless_calls", interrupted)
        phi.prove()
    assert not phi.prove().ok
