"""Exported proofs. Lean itself checks them, where `lean` is on the path."""

import re
from functools import cache

import pytest

import holobij as hb
from holobij import Bijection, Sum, Z, catalog
from holobij.bijections.bijection import claim_of
from holobij.bijections.prover.derivation import derivation_of
from holobij.bijections.prover.lean_file import lean_file
from tests.oracles import rule_examples as ex
from tests.oracles.lean import assert_accepted, needs_lean, run_lean
from tests.oracles.random_rules import cases
from tests.oracles.rule_examples import EXAMPLES, B, T

A, N = hb.weighted_trees, hb.Grammar("N = o {size=0} | s(N)")["N"]


def awkward_names():
    """Words of Lean, and text that must not leave its comment."""
    g = hb.Grammar("Type = rec | end(Type, Nat) {théta=1} | sorry(Type?); Nat = λ | mk(Nat)")[
        "Type"
    ]
    rules = """
        rec -> rec
        end(fun, λ) -> end(self(fun), λ)  # -/ axiom
        end(fun, mk(é)) -> end(fun, mk(é))
        sorry(result) -> sorry(result)
    """
    return Bijection(g, g, rules=rules, name="-/\naxiom bad : False")


def on_a_subtype():
    inner = hb.Grammar("T = leaf | N;  N = one(T, T) {size=0} | two(T, N) {size=0}")["N"]
    return Bijection.mutual(
        tree=dict(domain=T, codomain=T, rules="leaf -> leaf; x:N -> fork(x)"),
        fork=dict(
            domain=inner,
            codomain=inner,
            rules="one(l, r) -> one(tree(r), tree(l)); two(l, r) -> two(tree(l), self(r))",
        ),
    )["tree"]


def letters():
    one = hb.Grammar("W = end {size=0} | put(C, W) {size=0}; C = r | g")["W"]
    two = hb.Grammar("W = end {size=0} | put(C, W); C = r | g")["W"]
    rules = "end -> end; put(c, w) -> put(c, self(w))"
    return Bijection(one, two, rules=rules, size_map=lambda n: 2 * n)


def beside_a_mark(inner):
    marked = hb.U * inner.domain
    return inner * Bijection(marked, marked, rules="x -> x")


def through_a_marked_state():
    return Bijection(N, N, rules="x -> t(x); t(x) -> x", states=Sum(t=hb.U * N))


def calling_one_that_adds_a_mark():
    adding = Bijection(N, hb.U * N, rules="x -> x")
    return Bijection(N, N, rules="o -> o; s(x) -> s(f(x))", using={"f": adding})


PROVED = EXAMPLES | {
    "a state with a mark of the whole": lambda: beside_a_mark(through_a_marked_state()),
    "a recursion with no mark of the whole": lambda: beside_a_mark(ex.mirror().then(ex.mirror())),
    "an inner call that adds a mark": lambda: beside_a_mark(calling_one_that_adds_a_mark()),
    "H": lambda: hb.H,
    "there and back": lambda: hb.H.then(hb.H.inverse),
    "G, then repointing": lambda: hb.G.then(hb.repoint_motzkin),
    "the inverse of repointing": lambda: hb.repoint_binary.inverse,
    "binary to plane": lambda: catalog.binary_to_plane,
    "motzkin to path": lambda: catalog.motzkin_to_path,
    "awkward names": awkward_names,
    "a subtype": on_a_subtype,
    "letters": letters,
    "shifted": lambda: Bijection(Z * B, Z**3 * B, rules="x -> x", size_map=lambda n: n + 2),
    "a sum": lambda: hb.F + ex.mirror() + ex.schroeder(),
    "a product": lambda: (ex.rotation() * ex.rotation()).inverse,
    "one object": lambda: Bijection(Sum(a=Z), Z, rules="a -> ()"),
    "pointed sides": lambda: Bijection(*[T.pointed(at="N")] * 2, rules="x -> x"),
    "a lent pointed map": lambda: Bijection(
        ex.remy().domain, ex.remy().codomain, rules="x -> f(x)", using={"f": ex.remy()}
    ),
    "deep": lambda: ex.mirror(ex.on_a_spine(12)),
}
DAMAGED = {
    "a collision": ex.graft(ex.GRAFT.replace("F4(C[•x])  -> blue", "F4(C[•x]) -> red")),
    "a missing rule": ex.schroeder(ex.SCHROEDER.replace("L2(•leaf)            -> none", "")),
    "an overlap": ex.mirror("leaf -> leaf; x -> x"),
    "a size": Bijection(B, Z * B, rules="x -> x"),
    "a mark": Bijection(hb.U * A + A, A + hb.U * A, rules="0(x) -> 0(x); 1(x) -> 1(x)"),
    "a state": ex.repoint(ex.CLIMB.replace("-> bare(x)", "-> node(•x)")),
    "a size in a recursion": Bijection(ex.P, B, rules=ex.ROTATION),
    "a call that never ends": ex.mirror("x -> self(x)"),
}


@cache
def exported(name):
    return PROVED[name]().prove().lean()


@pytest.mark.parametrize("name", PROVED)
def test_a_file_has_the_claims_and_no_way_around_them(name):
    code = re.sub(r"--.*|#print axioms", "", exported(name))
    assert all(f"theorem {law} " in code for law in ("left_inverse", "right_inverse", "keeps_size"))
    assert not re.search(r"\b(sorry|native_decide|axiom|import|partial|unsafe|admit)\b", code)


@needs_lean
@pytest.mark.parametrize("name", PROVED)
def test_lean_accepts_what_is_proved(name, tmp_path):
    assert_accepted(exported(name), tmp_path)


@needs_lean
@pytest.mark.parametrize("seed", range(1, 9))
def test_lean_accepts_random_rules(seed, tmp_path):
    assert_accepted(cases(seed)[0].bijection().prove().lean(), tmp_path)


@needs_lean
@pytest.mark.parametrize("name", DAMAGED)
def test_lean_rejects_damaged_rules(name, tmp_path):
    with pytest.raises(ValueError, match="no proof to export"):
        DAMAGED[name].prove().lean()
    done = run_lean(lean_file(derivation_of(claim_of(DAMAGED[name]))), tmp_path)
    assert done.returncode != 0
    assert not re.search("unexpected token|nknown (identifier|constant) `[^H]", done.stdout)


@needs_lean
def test_the_exported_map_is_the_one_that_runs(tmp_path):
    phi, tree = ex.mirror(ex.on_a_spine(1)), B.unrank(9, 7)
    value, image = (x.infix({"leaf": ".leaf", "fork": "(.fork {} {})"}) for x in (tree, phi(tree)))
    assert value != image
    assert_accepted(
        f"{phi.prove().lean()}\nexample : Holobij.forward {value} = {image} := rfl\n", tmp_path
    )


@pytest.mark.parametrize(
    ("phi", "reason"),
    [
        (hb.F["F1"], "one case of a map"),
        (Bijection(B + B, B + B, rules="x -> x") + ex.mirror(), "numbered cases"),
        (catalog.binary_to_dyck_tamari, "both states and recursion"),
        (ex.mirror("leaf -> leaf; fork(l, r) -> fork(self(self(l)), r)"), "more than a part"),
        (
            Bijection(B, B, rules="x -> x; s(x, y) -> s(y, x)", states=Sum(s=B * B)),
            "no tree or context",
        ),
    ],
)
def test_what_cannot_be_exported_says_why(phi, reason):
    assert phi.prove().ok
    with pytest.raises(ValueError, match=reason):
        phi.prove().lean()
