"""A verdict covers all that was declared, and a refuted map gives nothing that a bijection does."""

import copy
import functools
import math
import pickle

import pytest

import holobij as hb
from holobij import Bijection, Sum, Z, catalog
from holobij.catalog import dyck_words
from tests.oracles import rule_examples as ex

B = hb.binary_trees
MIRROR = "leaf -> leaf; fork(l, r) -> fork(self(r), self(l))"
TWIST = "empty -> empty; arch(p, q) -> arch(self(q), p)"


def first_type(text):
    return hb.Grammar(text)[text.split()[0]]


def identity(cls, **options):
    return Bijection(cls, cls, rules="v -> v", **options)


@pytest.mark.parametrize(
    ("claims", "law"),
    [
        ({"involution": True}, "involution"),
        ({"statistics": [("returns", "area")]}, "statistic"),
        ({"sign": lambda word: 1}, "sign"),
        ({"involution": True, "statistics": [("returns", "area")]}, "involution"),
    ],
)
def test_a_false_claim_refutes_a_bijection(claims, law):
    phi = Bijection(dyck_words, dyck_words, rules=TWIST, **claims)
    for proof in phi.prove(), phi.inverse.prove():
        assert (proof.verdict, proof.ok) == ("refuted", False)
        assert law in [failure.law for failure in proof.failures]
    assert all(failure.witness in dyck_words for failure in proof.failures)


def test_a_claim_that_fails_past_any_check_is_not_proved():
    late = Bijection(B, B, rules=MIRROR, statistics={"s": lambda t: len(t) > 999 and str(t)})
    for proof in late.prove(), identity(B, sign=lambda tree: 1 + (len(tree) > 999)).prove():
        assert (proof.verdict, proof.failures) == ("not proved", [])
        assert "only checked" in proof.reason and "Proved:" not in str(proof)
    assert "left_inverse" in late.prove().lean()


def test_the_command_fails_on_a_false_claim(cli, tmp_path):
    (path := tmp_path / "twist.py").write_text(
        "import holobij as hb\nD = hb.catalog.dyck_words\n"
        f"phi = hb.Bijection(D, D, rules={TWIST!r}, involution=True)\n"
    )
    assert "Refuted: involution" in cli("prove", f"{path}:phi", status=1)


def test_an_involution_is_proved_where_its_rules_read_alike_backwards():
    def verdict(rules, cls=B, **options):
        return Bijection(cls, cls, rules=rules, involution=True, **options).prove().verdict

    assert verdict(MIRROR) == verdict("leaf -> leaf; fork(a, b) -> fork(b, a)") == "proved"
    turn = "a -> a; f(x, y, z) -> f({}); g(x) -> g(x) "
    big = first_type("T = a | g(T) | f(T, T, T) {size=500}")
    assert verdict(turn.format("self(z), y, self(x)"), big) == "proved"
    for image in "y, z, x", "self(z), y, x", "self(self(z)), y, self(x)":
        assert verdict(turn.format(image), big) == "not proved"
    lent = Bijection(big, big, rules=turn.format("y, z, x"))
    assert verdict("x -> h(x)", big, using={"h": lent}) == "not proved"


def test_a_built_in_map_says_that_its_statistics_are_only_checked():
    proof = catalog.binary_to_dyck.prove()
    assert proof and "are checked, and are no part" in proof.argument[-1]
    with pytest.raises(TypeError):
        catalog.binary_to_dyck.statistics["mine"] = len, len


def built_on_a_refuted_graft(size):
    A = first_type(f"W = e | a(W) | b(W) | c {{size={size}}}")
    terms, rules = Sum(s=Z, x=Z * A, y=Z * A), "s -> e; x(t) -> a(t); y(t) -> b(t)"
    graft = Bijection(terms, A, rules=rules, name="graft")
    calling = Bijection.mutual(
        f=dict(domain=terms, codomain=A, rules="t -> g(t)"),
        g=dict(domain=terms, codomain=A, rules=rules),
    )
    return {
        "itself": graft,
        "followed": graft.then(identity(A)),
        "following": identity(terms).then(graft),
        "inverted": graft.then(identity(A)).inverse,
        "before a function": graft.then(Bijection(A, A, copy.copy)),
        "lent": Bijection(terms, A, rules="t -> f(t)", using={"f": graft}),
        "lent in a composition": Bijection(
            terms, A, rules="t -> f(t)", using={"f": graft.then(identity(A))}
        ),
        "called": calling["f"],
        "added": graft + identity(A),
        "multiplied": identity(A) * graft,
    }


@pytest.mark.parametrize("size", [12, 400])
@pytest.mark.parametrize("name", built_on_a_refuted_graft(12))
def test_the_refutation_of_a_part_reaches_the_whole(name, size):
    phi = built_on_a_refuted_graft(size)[name]
    proof = phi.prove()
    assert proof.verdict == "refuted" and "Expression c>" in str(proof.failures[0])
    for draw in phi.grow, phi.sample:
        with pytest.raises(ValueError, match="no sampler, since it is refuted.*Expression c>"):
            draw(size, rng=hb.BitSource.from_bytes(b""))


def test_one_case_of_a_refuted_map_is_not_proved_and_gives_no_sampler():
    late = ex.mirror(ex.on_a_spine(30, "fork(x, x)"))
    case = (late + ex.mirror())[0]
    assert case.prove().verdict == "not proved"
    with pytest.raises(ValueError, match="refuted"):
        case.sample(63)


def test_a_failed_check_is_remembered_until_one_passes():
    broken = {"from": 15}

    def forward(tree):
        return B.unrank(len(tree), 0) if len(tree) >= broken["from"] else tree

    phi = Bijection(B, B, forward, forward)
    earlier, twice = identity(B).then(phi), phi.then(phi)
    assert phi.sample(3, rng=1) and not phi.check(15) and phi.check(13)
    for each in phi, phi.inverse, earlier, phi * phi:
        with pytest.raises(ValueError, match="fails its check: injective, at size 15"):
            each.sample(16)
    assert not twice.check(15)
    broken["from"] = math.inf
    assert phi.check(15) and earlier.sample(15, rng=1) == B.sample(15, rng=1)
    for each in twice.then(phi), copy.deepcopy(twice):
        with pytest.raises(ValueError, match="fails its check"):
            each.sample(15)


def test_only_a_check_that_passes_at_its_size_clears_a_failure():
    turn = Bijection(B, B, rules="leaf -> leaf; fork(l, r) -> fork(self(r), l)")
    broken = {"from": 15}
    phi = Bijection(B, B, lambda t: B.unrank(len(t), 0) if len(t) >= broken["from"] else turn(t))
    assert not phi.check(15) and not phi.check(15, involution=True)
    with pytest.raises(ValueError, match="injective"):
        phi.sample(15)
    broken["from"] = 51
    assert phi.check(15) and not phi.check(5, random_sizes=[51])
    broken["from"] = math.inf
    assert phi.check(5, random_sizes=[51]) and phi.sample(51, rng=1)


def test_a_statistic_that_is_not_carried_leaves_the_sampler():
    phi = Bijection(B, B, rules=MIRROR)
    assert not phi.check(7, statistics=[str]) and not phi.check(7, statistics=[abs])
    assert len(phi.sample(21, rng=1)) == 21


@pytest.mark.parametrize("size", [10, 400])
def test_maps_that_do_not_meet_give_no_sampler(size):
    g = hb.Grammar(f"W = e | a(W) | b(W); X = W | c {{size={size}}}")
    with pytest.raises(ValueError, match="only the second has <Expression c>"):
        identity(g["W"]).then(identity(g["X"]))
    assert not ex.joined(identity(g["W"]), identity(g["X"])).prove()
    marked = identity(hb.weighted_trees).then(identity(hb.motzkin_trees))
    assert marked.sample(9, rng=1) == hb.weighted_trees.sample(9, rng=1)


def test_a_declared_image_is_part_of_the_claim():
    N, terms = first_type("N = o | s(N)"), {"rules": "a -> o; b(t) -> s(t)"}
    wrong = Bijection(Sum(a=Z, b=Z * N), N, images={"b": N}, **terms)
    assert wrong.prove().verdict == "refuted" and "in phi[b]" in wrong.check(3).failures[0].message
    right = Bijection(Sum(a=Z, b=Z * N), N, images={"b": N.where(lambda t: len(t) > 1)}, **terms)
    assert right.prove().verdict == "not proved" and right.check(9)


def test_a_lent_map_that_loses_a_mark_is_not_proved():
    N = first_type("N = o | s(N)")
    adding = Bijection(N, hb.U * N, rules="x -> x")
    phi = Bijection(hb.U * N, N, rules="x -> f(x)", using={"f": adding.inverse})
    assert phi.prove().verdict == "not proved" and len(phi.sample(3)) == 3


GAPS = first_type("A = a | b {size=2} | d(K, K, K) {size=1000}; K = k {size=1000}")


@pytest.mark.parametrize(
    ("cls", "size_map", "size"),
    [
        (GAPS, lambda n: n + (n >= 3000), 4000),
        (GAPS + Z * GAPS, lambda n: n + (n > 4000), 4001),
        (GAPS, lambda n: int(str(n)) + (n >= 3000), 4000),
        (B, lambda n: n + (n == 7777), 7777),
        (B, lambda n: n + 2 * (type(n) is int and 20 < n < 100), 21),
    ],
)
def test_a_size_map_that_is_wrong_late_is_refuted(cls, size_map, size):
    (failure,) = identity(cls, size_map=size_map).prove().failures
    assert (failure.law, failure.size, cls.size(failure.witness)) == ("size", size, size)


@pytest.mark.parametrize(
    "size_map",
    [
        lambda n: n + (n == 10**30 + 1),
        lambda n: n + n // 10**15,
        lambda n: n + 2 * (isinstance(n, int) and 20_000 < n < 30_000),
        lambda n: n if n < 20_000 else math.floor(n / 49 * 49),
        lambda n: min(n, 123_456_789),
        lambda n: n + (len(str(n)) == 9),
        lambda n: {987_654_321: 0}.get(n, n),
    ],
)
def test_a_size_map_that_is_wrong_past_any_witness_is_not_proved(size_map):
    proof = identity(B, size_map=size_map).prove()
    assert proof.verdict == "not proved" and "size_map" in proof.reason


@pytest.mark.parametrize(
    ("cls", "size_map"),
    [
        (GAPS, lambda n: n + (n > 4000) + (2 < n < 4000)),
        (GAPS, {1: 1, 2: 2, 4000: 4000}.__getitem__),
        (B, lambda n: 2 * (n // 2) + 1),
        (B, lambda n: n if n % 2 else n - 1),
        (B, functools.cache(lambda n: 2 * math.ceil(n / 2) - 1)),
    ],
)
def test_a_size_map_matters_only_at_sizes_with_objects(cls, size_map):
    assert identity(cls, size_map=size_map).prove()


def test_a_size_map_that_rounds_states_an_equation_only_where_it_is_a_line():
    uneven = first_type(
        "A = a {size=2} | b {size=4} | c {size=6} | d {size=8} | L; L = e {size=11} | f(L) {size=2}"
    )
    sticks = first_type("S = o | s(S)")
    odd = hb.CombinatorialClass("Odd", lambda n: [n] * (n % 2))
    for cls in uneven, odd:
        phi = Bijection(cls, sticks, str, size_map=lambda n: n // 2)
        with pytest.raises(ValueError, match=r"not a\*n \+ b at every size.*\(n - 1\) / 2"):
            phi.equation()
        with pytest.raises(ValueError, match="multiplied only if"):
            phi * phi

    def halved(cls, size_map=lambda n: n // 2):
        return str(Bijection(cls, sticks, str, size_map=size_map).equation())

    assert halved(odd, lambda n: (n - 1) / 2) == "Eq(z*S(z**2), Odd(z))"
    assert halved(Z * B) == "Eq(S(z**2), z*B(z))"
    assert halved(catalog.balanced_words) == "Eq(S(z**2), W(z))"


def test_an_exact_size_map_claims_that_other_sizes_have_no_objects():
    to_dyck, line = catalog.binary_to_dyck, {"size_map": lambda n: (n - 1) / 2}
    assert Bijection(B, dyck_words, to_dyck, **line).check(9)
    assert Bijection(hb.motzkin_trees, dyck_words, to_dyck, **line).check(9).failures[0].size == 2


def test_a_count_of_points_must_be_right_at_every_size():
    def proof(trees, count):
        return identity(trees.pointed(hb.leaf_nodes, count)).prove()

    assert proof(B, lambda n: (n + 1) // 2) and proof(
        hb.weighted_trees, lambda n, u: (n - u + 1) / 2
    )
    assert not proof(B, lambda n: (n + 1) // 2 + (n > 10**6))
    assert not proof(hb.weighted_trees, lambda n, u: (n + 1 - u) / 2 + (u > 99))


@pytest.mark.parametrize("attribute", ["forward", "inverse", "rules", "statistics"])
def test_what_was_proved_cannot_be_assigned(attribute):
    phi = Bijection(B, B, rules=MIRROR)
    with pytest.raises(AttributeError, match=f"{attribute} cannot be assigned"):
        setattr(phi, attribute, identity(B))
    assert phi.inverse(hb.Tree("22000")) == hb.Tree("20200")


@pytest.mark.parametrize("method", ["objects", "count", "size", "__contains__", "unrank", "sample"])
def test_what_defines_a_class_cannot_be_replaced(method):
    mixin = type("Mixin", (), {method: print})
    for base in hb.PlaneTrees, hb.Sum, hb.Expressions, hb.CombinatorialClass:
        for bases, own in ((base,), {method: print}), ((mixin, base), {}):
            with pytest.raises(TypeError, match=f"Fewer cannot override {method}"):
                type("Fewer", bases, own)
    with pytest.raises(AttributeError, match="cannot be assigned"):
        setattr(hb.PlaneTrees([0, 2]), method.replace("__contains__", "rank"), print)


@pytest.mark.parametrize("method", ["__call__", "inverse"])
def test_a_subclass_cannot_replace_what_a_proof_is_of(method):
    with pytest.raises(TypeError, match=f"cannot override {method}"):
        type("Other", (Bijection,), {method: print})


def test_a_long_composition_that_changes_sizes_does_not_recurse():
    there = Bijection(B, Z * B, rules="x -> x", size_map=lambda n: n + 1)
    back = Bijection(Z * B, B, rules="x -> x", size_map=lambda n: 2 * (n // 2) - 1)
    phi, tree = functools.reduce(Bijection.then, [there, back] * 750), hb.Tree("200")
    assert phi(tree) == phi.inverse(tree) == phi.sample(3) == tree
    assert phi.prove() and phi.inverse.prove() and phi.check(3) and phi.equation().lhs


def test_a_chain_of_size_maps_is_pickled():
    phi = catalog.binary_to_dyck.then(catalog.binary_to_dyck.inverse)
    assert pickle.loads(pickle.dumps(phi)).check(7) == phi.check(7)
