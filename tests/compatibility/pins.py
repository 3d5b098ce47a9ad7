"""What a release promises to keep. `python -m tests.compatibility.pins` adds what is new.

It changes no entry of pins.json but the "seeds of this version", which need a line in
docs/changelog.md. Delete another by hand only where that page gives its upgrade step.
"""

import hashlib
import importlib
import inspect
import json
import re
from fractions import Fraction
from functools import cache, partial
from math import isqrt
from pathlib import Path

import click

import holobij as hb
from holobij import catalog
from holobij.catalog.permutation_classes import Permutations
from holobij.pickling import is_built_in
from holobij.tools.cli import main
from tests.compatibility.pinned_classes import COMPOUNDS, HARD_GRAMMARS, MAPS, NUM, TERMS
from tests.oracles.classical import CLASSES as STANDARD
from tests.oracles.rule_examples import EXAMPLES

PATH = Path(__file__).with_name("pins.json")
MODULES = ["holobij", "holobij.catalog", "holobij.holonomic", "holobij.strategies"]
EVEN = catalog.balanced_words, catalog.perfect_matchings


def parameters(function):
    """Each parameter, with its place if it may be positional, and its default."""
    described = {}
    for place, (name, parameter) in enumerate(inspect.signature(function).parameters.items()):
        where = "keyword" if parameter.kind >= parameter.KEYWORD_ONLY else f"place {place}"
        has_default = parameter.default is not parameter.empty
        described[name] = f"{where} = {parameter.default!r}" if has_default else where
    return described


def public_values():
    public = {}
    for module in map(importlib.import_module, MODULES):
        public |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    public["holobij.catalog.permutations.avoiding"] = Permutations.avoiding
    for path, cls in list(public.items()):
        if inspect.isclass(cls) and not issubclass(cls, Exception):
            own = [
                name
                for base in cls.__mro__
                if is_built_in(base)
                for name in [*vars(base), *inspect.get_annotations(base)]
            ]
            public |= {f"{path}.{name}": getattr(cls, name, None) for name in own if name[0] != "_"}
    for name in (
        "Bijection",
        "BitSource",
        "CombinatorialClass",
        "Expressions",
        "Forest",
        "Grammar",
        "PlaneTrees",
        "Sum",
        "Tree",
    ):
        public[f"holobij.{name}.__init__"] = getattr(hb, name).__init__
    return public


@cache
def words_of_the_manual():
    """Those in its code, and not those of its prose."""
    root = Path(__file__).parents[2]
    pages = [root / "README.md", *set(root.glob("docs/*.md")) - {root / "docs/architecture.md"}]
    code = (span for page in pages for span in re.findall(r"(?s)```.*?```|`.*?`", page.read_text()))
    return {"__init__", *re.findall(r"\w+", " ".join(code))}


def names():
    for path, value in public_values().items():
        if path.rpartition(".")[2] not in words_of_the_manual():
            continue
        yield path, "name"
        if inspect.isfunction(value) or inspect.ismethod(value):
            yield from ((f"{path}({name})", how) for name, how in parameters(value).items())
    for name in main.list_commands(None):
        for option in main.get_command(None, name).params:
            kind = "flag" if isinstance(option, click.Option) and option.is_flag else "value"
            yield from ((f"holobij {name} {flag}", kind) for flag in option.opts)


def digest(value):
    return hashlib.sha256(str(value).encode()).hexdigest()[:12]


def draws():
    """Samplers by name. Each size stands for a range in which the code takes another path."""
    laws = [
        *((hb.random_binary_tree, {"method": m}) for m in ("graft", "cycle", "restart", "remy")),
        *(
            (hb.random_motzkin_tree, {"method": m, "unary_weight": u})
            for m in ("graft", "cycle", "restart")
            for u in (1, "5/2")
        ),
        *((hb.random_motzkin_tree, {"method": m, "unary": 4}) for m in ("graft", "cycle")),
        *((hb.random_tree, {"weights": w}) for w in ([4, 2, 0, 1], [6, 3, 2, 2], [1] * 20)),
        *((hb.random_tree, {"offspring": law}) for law in ("poisson", "geometric")),
    ]
    for size in (21, 61, 301, 70_001):
        for draw, options in laws:
            yield f"{draw.__name__}({size}, {options})", partial(draw, size, **options)
        yield f"motzkin, {size} internal", partial(hb.random_motzkin_tree, internal=size)
        yield f"any, {size} internal", partial(hb.random_tree, internal=size, weights=[6, 3, 2, 2])
        yield f"expression, {size}", partial(TERMS.sample, size)
        yield (
            f"expression, {size} operators",
            partial(TERMS.sample, operators=size, weights={"x": 3}),
        )
    by_halving = {
        "stable": {"offspring": "stable", "alpha": "3/2"},
        "a power law that condenses": {"weights": lambda k: Fraction(1, (k + 1) ** 4)},
        "400 weights": {"weights": [1] * 400},
    }
    for size in (21, 301, 20_001):
        for name, options in by_halving.items():
            yield f"{name}, {size}", partial(hb.random_tree, size, **options)
        for options in [
            *({"weights": w} for w in ([1, 0, 1], [1, 1, 1], [6, 3, 2, 2])),
            *({"offspring": law} for law in ("poisson", "geometric")),
            by_halving["stable"],
        ]:
            yield f"forest, {size}, {options}", partial(words_of_a_forest, size, **options)
    steep = {"weights": lambda k: Fraction(1, 2 ** isqrt(16 * k))}
    yield "weights that need direct products", partial(hb.random_tree, 5000, **steep)
    for size in (9, 301, 70_001):
        yield f"grammar, {size}", partial(NUM.sample, size, weights={"neg": "1/4"})
    for text, weights, size in HARD_GRAMMARS:
        yield text, partial(hb.Grammar.from_equations(text)["S"].sample, size, weights=weights)
    for cls in (TERMS, NUM):
        yield f"{cls}.data_sets", partial(last_of_data_sets, cls)
    yield "counts", partial(hb.random_tree, arity_counts={0: 141, 1: 9, 2: 20, 4: 40})
    yield "permuted", partial(hb.Tree("2200200").to_newick, permute=True)
    for method in ("graft", "cycle", "restart", "remy"):
        for leaves in (5, 301):
            yield f"{leaves} taxa, {method}", partial(newick_on_taxa, leaves, method)
    yield (
        "bits",
        lambda rng: [
            rng.bits(70),
            rng.below(7),
            rng.below(10**30),
            rng.coin(1, 3),
            rng.choice([10**30] * 9),
        ],
    )
    for phi in (hb.F, hb.G, hb.H, catalog.balanced_graft):
        yield f"{phi.name}.grow", partial(phi.grow, 30 if phi is catalog.balanced_graft else 31)
    for cls in classes():
        yield f"{cls}.sample", partial(cls.sample, 31 + (cls in EVEN))
    for name, (cls, size, *markings) in COMPOUNDS.items():
        for marks in [{}, *markings]:
            yield f"{name}, size {size}, {marks}", partial(several, cls.sample, size, **marks)
    for pattern in (123, 132, 213, 231, 312, 321):
        yield f"Av({pattern}).sample", partial(catalog.permutations.avoiding(pattern).sample, 31)
    for phi, size in MAPS:
        yield f"{phi.name}.sample", partial(several, phi.sample, size)
    yield "F, then repointing", partial(hb.F.then(hb.repoint_binary).grow, 31)
    yield "F.grow, large", partial(hb.F.grow, 100_001)
    for name in ("graft", "graft, then repoint", "motzkin", "schroeder"):
        yield f"rules: {name}", partial(EXAMPLES[name]().grow, 301)
    yield "H.sample, u = 2", partial(several, hb.H.sample, 9, u=2)
    yield "H.grow, u = 4", partial(several, hb.H.grow, 15, u=4)


def several(draw, size, rng, **marks):
    return [shown(draw(size, rng=rng, **marks)) for _ in range(8)]


def words_of_a_forest(size, **options):
    return list(map(str, hb.random_forest(size, trees=5, **options)))


def newick_on_taxa(leaves, method, rng):
    taxa = [f"taxon_{number}" for number in range(leaves)]
    return hb.random_binary_tree(taxa=taxa, method=method, rng=rng).to_newick()


def last_of_data_sets(cls, rng):
    return [str(part[-1]) for part in cls.data_sets(range(15), counts=[3000, 20], rng=rng)]


def classes():
    yield from (hb.binary_trees, hb.motzkin_trees, hb.weighted_trees, hb.plane_trees, TERMS)
    yield from (hb.PlaneTrees([0, 2, 3]), hb.F.domain, hb.G.domain, hb.H.domain, hb.H.codomain)
    yield from (hb.repoint_binary.codomain, hb.binary_trees * hb.motzkin_trees)
    yield from (
        catalog.dyck_words,
        catalog.motzkin_paths,
        catalog.triangulations,
        catalog.balanced_words,
    )
    yield from (getattr(catalog, name) for name in STANDARD)
    yield from (catalog.lehmer.codomain, catalog.prufer.codomain)


def shown(value):
    return sorted(value) if isinstance(value, frozenset) else value


def is_fixed(name):
    """The draws of `BitSource`, and the streams of the paper's own algorithms."""
    return bool(re.fullmatch(r"bits|random_.*'method': '(graft|restart|remy)'.*", name))


def streams(are_fixed):
    for name, draw in draws():
        if is_fixed(name) == are_fixed:
            bits = hb.BitSource(2024)
            yield name, digest([str(shown(draw(rng=bits))) for _ in range(2)])


def seeds():
    yield from streams(are_fixed=False)
    heights = hb.simulate(hb.random_motzkin_tree, 10_000, count=60, rng=2024, workers=1)["height"]
    yield "simulate", digest(heights.tolist())
    unsized = hb.simulate(
        TERMS.sample, operators=9, count=300, statistics=[len], rng=2024, workers=1
    )
    yield "simulate, with no size", digest(unsized["len"].tolist())


def ranks():
    for cls in classes():
        size = 12 if cls in EVEN else 41
        places = [cls.count(size) * k // 7 for k in range(7)]
        yield str(cls), digest([str(shown(cls.unrank(size, place))) for place in places])
    for name, (cls, size, *markings) in COMPOUNDS.items():
        values = [cls.unrank(size, cls.count(size) * k // 23) for k in range(23)]
        yield name, digest([values, list(map(cls.rank, values))])
        for marks in markings:
            yield (
                f"{name}, {marks}",
                digest([cls.count(size, **marks), *cls.objects(size, **marks)]),
            )


def honours(found, pinned):
    """A required parameter may gain a default, in its place. Nothing else may change."""
    is_required = pinned.startswith(("place", "keyword")) and " = " not in pinned
    return found == pinned or (is_required and (found or "").startswith(f"{pinned} = "))


def section(title):
    """What a section holds today. A class that took another's name would go unpinned."""
    found = {}
    for key, value in SECTIONS[title]():
        assert found.setdefault(key, value) == value, f"two of the {title} are called {key}"
    return found


SECTIONS = {
    "names": names,
    "fixed seeds": partial(streams, are_fixed=True),
    "seeds of this version": seeds,
    "ranks": ranks,
}

if __name__ == "__main__":
    pinned = json.loads(PATH.read_text())
    for title in SECTIONS:
        found, kept = section(title), pinned[title]
        pinned[title] = found if title == "seeds of this version" else found | kept
        for key in (key for key in kept if kept[key] != pinned[title].get(key)):
            print(f"For the changelog: another object for {key}")
    PATH.write_text(json.dumps(pinned, indent=0, sort_keys=True) + "\n")
