"""Bijections by rules that several tests and the benchmarks share."""

import holobij as hb
from holobij import Bijection, Sum, Z
from holobij.bijections.bijection import bijection_of, claim_of
from holobij.bijections.combining import composition
from holobij.pickling import Recipe
from holobij.trees.families.plane_trees import LeafNodes

B = hb.Grammar("B = leaf | fork(B, B)")["B"]
M = hb.Grammar("M = leaf | unary(M) | fork(M, M)")["M"]
T = hb.Grammar("T = leaf | N;  N = one(T, T) {size=0} | two(T, N) {size=0}")["T"]
P = hb.Grammar("P = node(P*)")["P"]

GRAFT = """
    start_red  -> red(•leaf)
    start_blue -> blue(•leaf)
    F1(C[•x])  -> red(C[fork(x, •leaf)])
    F2(C[•x])  -> blue(C[fork(x, •leaf)])
    F3(C[•x])  -> red(C[fork(•leaf, x)])
    F4(C[•x])  -> blue(C[fork(•leaf, x)])
"""
CLIMB = """
    red(C[•leaf])           -> up_red(C[•leaf])
    up_red(C[fork(•x, r)])  -> up_red(C[•fork(x, r)])
    up_red(C[fork(l, •x)])  -> node(C[fork(l, •x)])
    up_red(•x)              -> node(•x)
    blue(C[•leaf])          -> up_blue(C[•leaf])
    up_blue(C[fork(l, •x)]) -> up_blue(C[•fork(l, x)])
    up_blue(C[fork(•x, r)]) -> node(C[fork(•x, r)])
    up_blue(•x)             -> bare(x)
"""
CLIMB_UNARY = f"""{CLIMB}
    up_red(C[unary(•x)])  -> up_red(C[•unary(x)])
    up_blue(C[unary(•x)]) -> up_blue(C[•unary(x)])
    green(C[•unary(x)])   -> node(C[unary(•x)])
"""
MOTZKIN = """
    start_red         -> red(•leaf)
    start_blue        -> blue(•leaf)
    G1r(C[•leaf])     -> red(C[unary(•leaf)])
    G1b(C[•leaf])     -> blue(C[unary(•leaf)])
    G1g(C[•unary(x)]) -> red(C[fork(x, •leaf)])
    G2(C[•x])         -> green(C[•unary(x)])
    G3(C[•x])         -> blue(C[fork(x, •leaf)])
    G4(C[•x])         -> red(C[fork(•leaf, x)])
    G5(C[•x])         -> blue(C[fork(•leaf, x)])
"""
SCHROEDER = """
    start                -> larger(•leaf)
    L1(C[•x])            -> larger(C[one(•leaf, x)])
    R1(C[•x])            -> larger(C[one(x, •leaf)])
    L2(C[•x:N])          -> larger(C[two(•leaf, x)])
    L2(C[one(•leaf, x)]) -> larger(C[two(x, one(•leaf, leaf))])
    L2(C[one(x, •leaf)]) -> larger(C[two(x, one(leaf, •leaf))])
    L2(C[two(•leaf, x)]) -> smaller(C[•x])
    L2(•leaf)            -> none
"""
MIRROR = "leaf -> leaf\nfork(l, r) -> fork(self(r), self(l))"
ROTATION = "node([]) -> leaf\nnode([x, *rest]) -> fork(self(x), self(node(rest)))"


def colored(trees):
    tip = trees.pointed(at="leaf")
    if trees.count(2) == 0:
        return Sum(red=tip, blue=tip)
    return Sum(red=tip, blue=tip, green=trees.pointed(at="unary"))


def graft(rules=GRAFT, trees=B):
    steps = dict.fromkeys(["F1", "F2", "F3", "F4"], Z**2 * trees.pointed(at="*"))
    return Bijection(Sum(start_red=Z, start_blue=Z, **steps), colored(trees), rules=rules, name="F")


def remy(trees=B, left="x", using=None):
    """Its codomain is a pointed class, with no case around it."""
    step = Z**2 * trees.pointed(at="*")
    rules = f"start -> •leaf; l(C[•x]) -> C[fork(•leaf, {left})]; r(C[•x]) -> C[fork(x, •leaf)]"
    domain = Sum(start=Z, l=step, r=step)
    return Bijection(domain, trees.pointed(at="leaf"), rules=rules, using=using)


def repoint(rules=CLIMB, trees=B):
    at = trees.pointed(at="*")
    states = Sum(up_red=at, up_blue=at)
    return Bijection(
        colored(trees), Sum(node=at, bare=trees), rules=rules, states=states, name="repoint"
    )


def motzkin(rules=MOTZKIN, trees=M):
    at, tip, unary = (Z * trees.pointed(at=name) for name in ("*", "leaf", "unary"))
    steps = dict(G1r=tip, G1b=tip, G1g=unary, G2=at, G3=Z * at, G4=Z * at, G5=Z * at)
    return Bijection(Sum(start_red=Z, start_blue=Z, **steps), colored(trees), rules=rules, name="G")


def schroeder(rules=SCHROEDER):
    step = Z * T.pointed(at="*")
    return Bijection(
        Sum(start=Z, L1=step, L2=step, R1=step),
        Sum(larger=T.pointed(at="leaf"), smaller=Z**2 * T.pointed(at="N"), none=Z**2),
        rules=rules,
    )


def mirror(rules=MIRROR, trees=B):
    return Bijection(trees, trees, rules=rules, name="mirror")


def twice_less_one(n):
    return 2 * n - 1


def twice_and_one(n):
    return 2 * n + 1


def rotation(rules=ROTATION, trees=P):
    return Bijection(trees, B, rules=rules, size_map=twice_less_one, name="rotation")


def through_states():
    """With a size_map, a lent map, and states that only follow each other."""
    rules = "x -> s(x); s(x) -> t(x); t(x) -> turn(x)"
    options = dict(using={"turn": rotation()}, size_map=twice_less_one)
    return Bijection(P, B, rules=rules, states=Sum(s=P, t=P), **options)


def on_forests():
    """Plane trees with their forests as a type of their own, by two maps that call each other."""
    g = hb.Grammar("Tree = root(Forest);  Forest = none {size=0} | more(Tree, Forest) {size=0}")
    return Bijection.mutual(
        tree=dict(
            domain=g["Tree"], codomain=B, size_map=twice_less_one, rules="root(f) -> forest(f)"
        ),
        forest=dict(
            domain=g["Forest"],
            codomain=B,
            size_map=twice_and_one,
            rules="none -> leaf\nmore(t, f) -> fork(tree(t), self(f))",
        ),
    )


def on_a_spine(depth, last="fork(y, x)"):
    """The identity, by cases on the left branch, but for a last rule at this depth."""

    def spine(levels, inner):
        return "fork(" * levels + inner + "".join(f", r{k})" for k in range(levels))

    rules = [f"{spine(k, 'leaf')} -> {spine(k, 'leaf')}" for k in range(depth + 1)]
    return "\n".join([*rules, f"{spine(depth, 'fork(x, y)')} -> {spine(depth, last)}"])


EXAMPLES = {
    "graft": graft,
    "graft on Tree": lambda: graft(trees=hb.binary_trees),
    "remy": remy,
    "repoint": repoint,
    "repoint with unary nodes": lambda: repoint(CLIMB_UNARY, hb.weighted_trees),
    "motzkin": motzkin,
    "schroeder": schroeder,
    "mirror": mirror,
    "rotation": rotation,
    "rotation on Tree": lambda: rotation(trees=hb.plane_trees),
    "rotation through states": through_states,
    "forests": lambda: on_forests()["tree"],
    "graft, then repoint": lambda: graft().then(repoint()),
    "lent": lambda: Bijection(
        B * B,
        B * B,
        rules="(a, b) -> (turn(back(b)), flip(a))",
        using={"flip": mirror(), "turn": rotation(), "back": rotation().inverse},
    ),
}


def joined(first, second):
    """A composition whose sides have not been held against each other, as `then` would."""
    claim = composition(claim_of(first), claim_of(second), None)
    return bijection_of(claim, first.domain, second.codomain, Recipe(None))


class Nowhere(LeafNodes):
    """An `at=` that rules can read, and that gives no point."""

    def __call__(self, tree):
        return []

    def on_rows(self, rows, which, points):
        return points < 0

    def tokens_in(self, family):
        return frozenset()
