"""Values as each release stored them, also with cloudpickle, which stores closures as bytecode.

With a release on the path, `python tests/compatibility/stored_by_releases.py` writes its file.
"""

import io
import json
import lzma
import pickle
import sys
from contextlib import suppress
from pathlib import Path

import cloudpickle

import holobij as hb
from holobij import catalog

FOLDER = Path(__file__).parent
B, M, Z = hb.binary_trees, hb.motzkin_trees, hb.Z


def path_of(version):
    return FOLDER / f"stored_by_{version}.json.xz"


def renamed(phi, name):
    if hasattr(phi, "named"):
        return phi.named(name)
    phi.name = name
    return phi


class Runs(hb.CombinatorialClass):
    """Its attributes have names that holobij once used elsewhere."""

    def __init__(self):
        self._trees, self._terms, self._kind = "ab", 2, "runs"
        super().__init__("R", self.listed, size=len)

    def listed(self, size):
        return sorted({letter * size for letter in self._trees[: self._terms]})


def kinds():
    values = {
        name: value
        for module in (hb, catalog)
        for name in module.__all__
        if isinstance(value := getattr(module, name), hb.Bijection | hb.CombinatorialClass)
    }
    up = hb.Bijection(B, Z * B, lambda t: t, lambda t: t, size_map=lambda n: n + 1, name="up")
    one_way = hb.Bijection(hb.Sum(a=B, b=M), B + M, lambda c: hb.Case(int(c.name == "b"), c.value))
    to_dyck, terms = catalog.binary_to_dyck, hb.Expressions({0: ["x"], 1: ["s"], 2: ["+"]})
    terms.count_by_operators(3), terms.sample(5)
    values |= {
        "up": up,
        "halving": hb.Bijection(B, to_dyck.codomain, to_dyck, size_map=lambda n: n // 2),
        "by cases": hb.Bijection(hb.Sum(a=B), B, {"a": lambda t: t}, lambda t: hb.Case("a", t)),
        "one way": one_way,
        "F, then repointing": hb.F.then(hb.repoint_binary),
        "a composition that changes sizes": up.inverse.then(catalog.mirror(B)).then(to_dyck),
        "sum": hb.F + hb.G,
        "product": to_dyck * to_dyck,
        "product of sums": hb.F * hb.G,
        "renamed": renamed(hb.F.then(hb.repoint_binary), "step"),
        "mirror": catalog.mirror(M),
        "mirror of all trees": catalog.mirror(hb.plane_trees),
        "cycle lemma": hb.cycle_lemma(M),
        "a built-in map under another name": hb.Bijection(
            B, B, catalog.mirror(B), catalog.mirror(B), name="mirror"
        ),
    }
    if hb.__version__ != "1.0.0":
        values |= maps_since_1_1_0()
    for name, phi in list(values.items()):
        if isinstance(phi, hb.Bijection):
            cases = [*phi.cases[-1:], *["H3"] * (phi is hb.H)]
            own = {name: phi} | {f"{name}[{case}]": phi[case] for case in cases}
            for key, each in own.items():
                values |= {key: each, f"{key}: domain": each.domain}
                values |= {f"{key}: codomain": each.codomain, f"{key}: check": each.check(5)}
                if name not in ("one way", "halving", "refuted"):
                    values[f"{key}: inverse"] = each.inverse
    if hb.__version__ != "1.0.0":
        values |= others_since_1_1_0()
    for name, phi in [("G", hb.G), ("H", hb.H), ("graft", catalog.balanced_graft)]:
        values |= {f"{name}: the term {case}": term for case, term in phi.domain.terms.items()}
    return values | {
        "a failed check": values["mirror"]
        .then(values["mirror"])
        .check(3, statistics={"no": (len, str)}),
        "a subclass": Runs(),
        "a subclass, pointed": Runs().pointed(),
        "Forest": hb.Forest(["2100", "0"]),
        "Expressions": terms,
        "ExpressionBatch": terms.sample_batch(5, count=3, rng=1),
        "where": B.where(lambda tree: len(tree) > 1),
    }


def maps_since_1_1_0():
    grammar = hb.Grammar("T = leaf | fork(T, T)")["T"]
    turn = "leaf -> leaf; fork(l, r) -> fork({}(r), l)"
    flip = hb.Bijection(B, B, rules=turn.format("self"), name="flip", statistics=["height"])
    mutual = hb.Bijection.mutual(
        f=dict(domain=B, codomain=B, rules=turn.format("g")),
        g=dict(domain=B, codomain=B, rules=turn.format("h"), using={"h": flip.inverse}),
    )
    to_dyck = "leaf -> empty; fork(l, r) -> arch(self(l), self(r))"
    dyck = catalog.dyck_words
    return {
        "flip": flip,
        "mirror, renamed": renamed(catalog.mirror(M), "flipped"),
        "mutual": mutual["f"],
        "refuted": hb.Bijection(B, B, rules="x -> leaf"),
        "rules on a line": hb.Bijection(grammar, Z * B, rules="x -> x", size_map=lambda n: n + 1),
        "rules that halve": hb.Bijection(B, dyck, rules=to_dyck, size_map=lambda n: n // 2),
        "rules, composed": flip.then(mutual["g"].inverse).then(catalog.binary_to_dyck),
        "rules, added": flip + flip + mutual["f"],
        "an involution": hb.Bijection(B, B, catalog.mirror(B), involution=True),
        "by statistics": hb.Bijection(
            B,
            dyck,
            dyck.from_tree,
            dyck.to_tree,
            size_map=lambda n: n // 2,
            statistics=[("left_leaves", "peaks")],
        ),
    }


def others_since_1_1_0():
    classes = [getattr(catalog, name) for name in catalog.__all__] + [
        B,
        hb.weighted_trees,
        hb.Grammar("T = a | b(T) {u=2}")["T"],
    ]
    pairs = hb.Grammar({"s": ["a,b", "c", "({s},{s})"]})["s"]
    return {
        "at a name with a comma": pairs.pointed(at=["a,b", "c"]),
        "at any node": pairs.pointed(at="*", places=2),
        "at a star": hb.Grammar({"s": ["*", "a", "({s} {s})"]})["s"].pointed(at="*"),
        "at forks": M.pointed(at="fork"),
        "marked by name": catalog.permutations.marked(q="inversions"),
        "proofs": [phi.prove() for phi in (hb.H, hb.F * hb.F, catalog.binary_to_plane)],
    } | {
        f"statistics of {cls}": (cls, dict(cls.statistics))
        for cls in classes
        if isinstance(cls, hb.CombinatorialClass)
    }


def assigned():
    """What only a release could make, each with the attributes that were assigned."""
    total, pairs, phi = B + M, B * B, hb.F.then(hb.repoint_binary)
    total.name, pairs.equation, phi.statistics = "S", "C = z^2 (1 + C)^2", {"one": (bool, bool)}
    return total, pairs, phi


def use(value):
    """Fill its caches."""
    with suppress(ValueError):
        if isinstance(value, hb.Bijection):
            value.check(4), value.inverse, value.sample(5), value.grow(5)
        elif isinstance(value, hb.CombinatorialClass):
            value.name, value.marks, getattr(value, "statistics", None)
            value.rank(value.sample(max(range(6), key=value.count)))


class Pickler(cloudpickle.Pickler):
    """It leaves out where the source lies."""

    def reducer_override(self, value):
        if isinstance(value, type(kinds.__code__)) and value.co_filename:
            return self.dispatch_table[type(value)](value.replace(co_filename=""))
        return super().reducer_override(value)


if __name__ == "__main__":
    values, pins = kinds() | {"assigned": assigned()}, {}
    for module in list(sys.modules.values()):
        if module.__name__.startswith(("holobij", "__main__")):
            vars(module).pop("__file__", None)
    for state in ("new", "used"):
        for name, value in values.items():
            Pickler(file := io.BytesIO()).dump(value)
            pins[f"{name}; {state}; cloudpickle"] = file.getvalue().hex()
            with suppress(pickle.PicklingError, AttributeError):  # it holds a closure
                if b"__main__" not in (data := pickle.dumps(value)):
                    pins[f"{name}; {state}; pickle"] = data.hex()
        for value in values.values():
            use(value)
    unique = {name: data for data, name in {data: name for name, data in pins.items()}.items()}
    path_of(hb.__version__).write_bytes(lzma.compress(json.dumps(unique).encode(), preset=9))
