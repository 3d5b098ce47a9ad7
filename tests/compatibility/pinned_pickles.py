"""Values whose pickles are pinned. Each pickle must open in every later release."""

from functools import cache

import sympy
from lark import Lark

import holobij as hb
from holobij import catalog, holonomic
from tests.compatibility.pinned_classes import HIGH, RULES, TERMS, WORDS, A, B, M, U, V, Z
from tests.oracles.classical import CLASSES as STANDARD

CLASSICAL = (
    "rsk", "foata", "foata_fundamental", "lehmer", "prufer", "glaisher", "conjugation", "franklin",
    "zeta", "kreweras",
)  # fmt: skip


def stored():
    """Values that users keep as pickles."""
    tree = hb.Tree("2100")
    return [
        tree,
        hb.Forest([tree, "0"]),
        hb.Case("a", hb.Pointed(tree, 1)),
        hb.ColorPointed(tree, 1, "green"),
        TERMS.unrank(3, 1),
        hb.LabelledTree(tree, "abcd"),
    ]


class Runs(hb.CombinatorialClass):
    def __init__(self):
        super().__init__("R", self.of_length, size=len, equation="R = 1 + zR")

    def of_length(self, length):
        return ["r" * length]


def longer(case):
    return case.value + "r" if case.name else ""


def shorter(run):
    return hb.Case(1, run[1:]) if run else hb.Case(0)


def one(_):
    return 1


def range_of(tree):
    return range(len(tree))


def size(n, u):
    return n


def error_of(function, argument):
    try:
        function(argument)
    except ValueError as error:
        return error


@cache
def equations():
    derive, guess = holonomic.derive, holonomic.guess
    marked = derive("y = z(1 + uy + y^2)")
    return {
        "AlgebraicSeries": derive("y = z + y^2", [0]),
        "AlgebraicSeries, with a parameter": marked,
        "AlgebraicSeries, with irrational terms": derive("y^2 = 2 + z", [sympy.sqrt(2)]),
        "AlgebraicSeries of a class": derive(B),
        "AlgebraicSeries of a system": derive("M = E + zEM; E = 1 + z^2 E^2"),
        "LinearODE": marked.ode,
        "Recurrence": marked.recurrence,
        "Conjecture": guess([1, 2, 6, 22, 90, 394, 1806, 8558, 41586, 206098]),
        "Conjecture, with no recurrence": guess(derive("y = z(1 + y^2 + y^3)").terms(14)),
        "Conjecture, with an offset": guess("1, 2, 6, 24, 120, 720, 5040", offset=1, egf=True),
        "Asymptotics": marked.asymptotics(),
    }


def kinds():
    """A value of each public type, and of each way to build a class or a map."""
    mirror, tree, runs = catalog.mirror(B), hb.Tree("2100"), Runs()
    broken = hb.Bijection(M, M, hb.Tree.from_children, name="broken").check(3)
    seeded, from_bytes = hb.BitSource(7), hb.BitSource.from_bytes(bytes(range(200)))
    seeded.below(1000), from_bytes.bits(11)
    grammar, sums = hb.Grammar(RULES), hb.Grammar({"s": ["1", "{s}+{s}"]})["s"]
    lines = Lark('start: "a" _NL [_INDENT start _DEDENT]\n_NL: "\\n"\n%declare _INDENT _DEDENT')
    turns = "leaf -> leaf; fork(l, r) -> fork({}(r), l)"
    maps = hb.Bijection.mutual(
        f=dict(domain=B, codomain=B, rules=turns.format("g")),
        g=dict(domain=B, codomain=B, rules=turns.format("f")),
    )
    return equations() | {
        "wide tree": hb.Tree([200] + [0] * 200),
        "labels read bare": hb.read_newick("(a_b:1,'c d')r;")[0],
        "monomial": Z**2 * U * V,
        "binary trees": B,
        "plane trees": hb.plane_trees,
        "weighted trees": A,
        "PlaneTrees": hb.PlaneTrees([0, 2, 3]),
        "CombinatorialClass": WORDS,
        "Expressions": TERMS,
        "Grammar": grammar,
        "GrammarType": grammar["Bool"],
        "GrammarType, pointed": grammar["Num"].pointed(at="neg"),
        "GrammarType, pointed by a formula": sums.pointed(at="1"),
        "a grammar's batch": grammar["Num"].sample_batch(9, count=3, rng=1),
        "a sentence": hb.Grammar.from_lark(lines)["start"].unrank(6, 0),
        "Ambiguity": sums.find_ambiguity(5),
        "Sum": hb.F.domain,
        "product": A * (B + U * M),
        "shifted": Z * U * A,
        "pointed": A.pointed(),
        "pointed at": M.pointed(at=hb.leaf_nodes),
        "marked": HIGH,
        "named": (B * B).named("C", equation="C = z^2*(1 + C)^2"),
        "where": M.where(hb.unary_count),
        "leaf_nodes": hb.leaf_nodes,
        "unary_count": hb.unary_count,
        "Bijection": hb.Bijection(WORDS, WORDS, tuple, tuple),
        "mirror": mirror,
        "inverse": mirror.inverse,
        "sum of maps": mirror + catalog.mirror(M),
        "product of maps": mirror * catalog.mirror(M),
        "rules": hb.Bijection(
            B, B, rules="x -> s(x); s(x) -> f(x)", states=hb.Sum(s=B), using=maps
        ),
        "rules that call each other": maps["f"],
        "trees, pointed by a constructor": A.pointed(at="leaf"),
        "Proof": maps["f"].prove(),
        "Proof, refuted": hb.Bijection(B, B, rules="x -> leaf").prove(),
        "Picture of rules": hb.draw(maps["f"]),
        "cycle lemma": hb.cycle_lemma(B),
        "Report": mirror.check(5, random_sizes=[21], samples=2),
        "Report, failed": broken,
        "Report, with marks": hb.subdivision.check(4),
        "Failure": broken.failures[0],
        "CheckFailedError": hb.CheckFailedError(broken),
        "OutOfBitsError": hb.OutOfBitsError("no bits are left"),
        "Distribution": M.distribution(hb.Tree.height, 5),
        "ExpressionBatch": TERMS.sample_batch(5, count=3, rng=1),
        "Picture": hb.draw([hb.Pointed(tree, 1), "to", hb.LabelledTree(tree, "abcd")]),
        "Picture of a map": hb.draw(mirror),
        "Simulation": hb.simulate(hb.random_binary_tree, 101, count=5, rng=1, workers=1),
        "BitSource": seeded,
        "BitSource of bytes": from_bytes,
        "pointed, with a count": A.pointed(range_of, size),
        "where, with a name": Z * M.where(hb.unary_count, "Unary"),
        "a user's subclass": runs * B,
        "Bijection with images": hb.Bijection(
            1 + Z * runs, runs, longer, shorter, images={0: Z**0}, statistics={"r": (one, one)}
        ),
        "functions": [hb.read, hb.write, hb.read_newick, hb.marker, hb.Tree.to_newick, hb.Sum],
        "standard classes": [getattr(catalog, name) for name in STANDARD],
        "avoiders": [catalog.permutations.avoiding(p) for p in (132, 1324)],
        "statistics": hb.CombinatorialClass("S", WORDS.objects, statistics=[len]),
        "pointed at places": [B.pointed("leaf", places=2), B.pointed(count=one)],
        "classical maps": [getattr(catalog, name) for name in CLASSICAL],
        "Orbits": catalog.kreweras.orbits(3),
        "Report on an involution": catalog.franklin.check(7),
        "Picture of diagrams": hb.draw(
            [(1, 0), "x_1", (2, 1), ((1, 3, 4), (2, 5)), ((1, 3), (2, 4))]
        ),
        "errors": [error_of(hb.F, 1), error_of(hb.F.__getitem__, 1), error_of(hb.read_newick, "(")],
    }


def behaviour(value):
    """What a user can get out of a value. It must be the same for one that was stored."""
    match value:
        case hb.CombinatorialClass():
            size = max(range(7), key=value.count)
            listed, marks = list(value.objects(size)), dict.fromkeys(value.marks[:1], 1)
            drawn = value.sample(size, rng=1)
            facts = value.count(size, **marks), value.rank(drawn), value.size(drawn), drawn in value
            return repr(value), value.equation, listed, drawn, facts, value.generating_function()
        case hb.Bijection():
            images = list(map(value, value.domain.objects(5)))
            reports = value.check(5), value.inverse.check(5)
            return images, reports, value.cases, value.equation(), value.sample(5, rng=1)
        case hb.Report():
            return value, repr(value), value.ok or hb.draw(value).text()
        case hb.Proof():
            return value.verdict, value.failures, value.ok and "left_inverse" in value.lean()
        case hb.CheckFailedError():
            return str(value), behaviour(value.report)
        case hb.BitSource():
            return value.bits_used, value.below(10**6), hb.random_binary_tree(21, rng=value)
        case hb.Picture():
            return value.text(), value.svg(), value.tikz()
        case hb.Simulation():
            return value, value.seed, value.limit_cdf("height", [20]).tolist()
        case hb.Expression():
            return value, str(value), value.tree
        case hb.LabelledTree():
            return value, value.to_newick()
        case holonomic.AlgebraicSeries():
            is_a_root = value.satisfies(value.polynomial)
            return repr(value), is_a_root, value.script(), behaviour([value.ode, value.recurrence])
        case holonomic.LinearODE():
            return value.latex(), value.homogeneous().text()
        case holonomic.Recurrence():
            return value.latex(), value.terms(9), repr(value.minimal())
        case holonomic.Conjecture():
            return repr(value), value.terms(15), value.offset, value.egf
        case list() if type(value) is list:
            return list(map(behaviour, value))
        case Exception():
            return type(value), value.args
    return type(value), value
