"""Opens the pickles of releases 1.0.0 and 1.1.0, which stored attributes under private names.

A name that is gone loads as a plain `Record`. A class or a bijection is declared again, from what
its records say. cloudpickle also stored some closures of holobij's own: each is known by its name,
and built again from the values that it had closed over.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial, reduce
from importlib import import_module
from importlib.machinery import ModuleSpec
from inspect import getclosurevars, isfunction
from operator import is_
from types import MethodType, ModuleType
from typing import Any

import holobij as hb
from holobij._base.arguments import refuse_overrides
from holobij._base.stored import Stored, made_by
from holobij.bijections.bijection import DEFINING, bijection_of, claim_of
from holobij.bijections.combining import composition
from holobij.bijections.size_maps import SAME_SIZE, Affine
from holobij.classes.combinatorial_class import Monomial, node_of, pairs
from holobij.classes.points import Points
from holobij.grammars.grammar_type import restored_type
from holobij.grammars.layout import Break
from holobij.grammars.typed_vocabulary import restored_vocabulary
from holobij.grammars.vocabulary import Vocabulary
from holobij.pickling import Recipe, is_built_in
from holobij.trees.families.plane_trees import LeafNodes, UnaryCount, family_of
from holobij.trees.forests import forest_of_arrays

# All paths are below `holobij`. These are gone, with any module within them.
_RETIRED = """
    algebra checking claims classical drawing expressions families formats framework proving
    randomness rules sampling simulation structure support words
    bijections.balanced_words bijections.catalog_rules bijections.cycle_lemma bijections.paper
    bijections.subdivision bijections.tree_maps grammars.building grammars.constructors
    grammars.equations grammars.family grammars.lark_rules grammars.point_counts grammars.pointing
    grammars.rows grammars.solver grammars.writing holonomic.evaluation holonomic.moments
    holonomic.ode holonomic.origins holonomic.recurrence holonomic.resultants holonomic.system
    kernels.runtime trees.forest trees.formats trees.labelled trees.shapes
""".split()  # noqa: SIM905

# Where the functions and the plain types of a module are now, under the same names.
_HOMES = {
    "bijections.balanced_words": "catalog.balanced",
    "bijections.cycle_lemma": "catalog.sampler_maps",
    "bijections.paper": "paper",
    "bijections.subdivision": "catalog.sampler_maps",
    "bijections.tree_maps": "catalog.tree_maps",
    "classical.arcs": "catalog.arcs",
    "classical.compositions": "catalog.integer_compositions",
    "classical.conjugation": "catalog.partition_maps",
    "classical.foata": "catalog.permutation_maps",
    "classical.franklin": "catalog.partition_maps",
    "classical.glaisher": "catalog.partition_maps",
    "classical.kreweras": "catalog.kreweras_complement",
    "classical.labelled_trees": "catalog.cayley_trees",
    "classical.lehmer": "catalog.permutation_maps",
    "classical.parking": "catalog.parking",
    "classical.partitions": "catalog.integer_partitions",
    "classical.permutation_statistics": "catalog.permutation_statistics",
    "classical.permutations": "catalog.permutation_classes",
    "classical.prufer": "catalog.cayley_trees",
    "classical.remaining": "catalog.remaining",
    "classical.rsk": "catalog.robinson_schensted",
    "classical.tableau_pairs": "catalog.robinson_schensted",
    "classical.tableaux": "catalog.young_tableaux",
    "classical.zeta": "catalog.zeta_map",
    "drawing.panels": "tools.drawing.panels",
    "drawing.shapes": "tools.drawing.shapes",
    "families.all_trees": "trees.families.all_trees",
    "families.path_statistics": "catalog.path_statistics",
    "families.paths": "catalog.paths",
    "families.plane_trees": "trees.families.plane_trees",
    "families.tree_statistics": "trees.families.tree_statistics",
    "families.triangulations": "catalog.polygons",
    "grammars.equations": "grammars.readers.equations",
    "grammars.lark_rules": "grammars.readers.lark_rules",
    "holonomic.ode": "holonomic.operators.ode",
    "holonomic.origins": "holonomic.branches.origins",
    "holonomic.recurrence": "holonomic.operators.recurrence",
    "holonomic.system": "holonomic.reading.system",
    "sampling.tree_sizes": "trees.samplers.tree_sizes",
    "structure.points": "classes.points",
    "trees.forest": "trees.forests",
    "trees.formats.newick": "trees.newick_trees",
    "trees.labelled": "trees.newick_trees",
    "words.batches": "trees.words",
}

# The private functions that 1.0.0 had in `catalog`.
_IN_THE_CATALOG = {
    "_backwards": "catalog.tree_maps:backwards",
    "_cherries": "trees.families.tree_statistics:cherries",
    "_ears": "catalog.polygons:ears",
    "_first_child_leaves": "trees.families.tree_statistics:left_leaves",
    "_leftmost_depth": "trees.families.tree_statistics:left_branch",
    "_mirrored": "catalog.tree_maps:mirrored",
    "_peaks": "catalog.path_statistics:peaks",
    "_returns": "catalog.path_statistics:returns",
    "_right_leaves": "trees.families.tree_statistics:right_leaves",
    "_rightmost_depth": "trees.families.tree_statistics:right_branch",
}

# The families of 1.1.0 that have no parameter, by the names of their types.
_FAMILIES = {
    "AllPermutations": "catalog.permutations",
    "_AnyArities": "plane_trees",
    "_Compositions": "catalog.compositions",
    "_LehmerCodes": "catalog.lehmer.codomain",
    "_Matchings": "catalog.perfect_matchings",
    "_Noncrossing": "catalog.noncrossing_partitions",
    "_ParkingFunctions": "catalog.parking_functions",
    "_PruferCodes": "catalog.prufer.codomain",
    "_SetPartitions": "catalog.set_partitions",
    "_StandardTableaux": "catalog.standard_tableaux",
    "_TableauPairs": "catalog.tableau_pairs",
    "_TriangulationFamily": "catalog.triangulations",
    "_WeightedFamily": "weighted_trees",
}

# The attributes of 1.0.0 that are gone, by one that tells who had them. A user may have the others.
_GONE = {
    "_generated": "_censuses _generated _given_count _given_rank _given_sample _given_unrank",
    "arities": "_censuses _counter",
    "_row_maps": "_cases _forward _inverse _row_maps _sizes",
    "_vocabulary": "_by_operators _censuses _counter _tokens _uniform_law _vocabulary",
}
_MADE_FROM = "at base colors degree factor formula formula_marks left powers predicate right"
_ONLY_BUILT_IN = "_arity_of _censuses _part_counts _rises _step_of _trees _unit"
_FORMER_TYPE = "the former type"


def spec_of_retired(name: str) -> ModuleSpec | None:
    path = name.removeprefix("holobij.")
    is_retired = any(path == old or path.startswith(f"{old}.") for old in _RETIRED)
    return ModuleSpec(name, _Loader(), is_package=True) if is_retired else None  # type: ignore[arg-type]


class _Loader:
    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        vars(module)["__getattr__"] = partial(_former, module.__name__.removeprefix("holobij."))


def former_private_name(module: str, name: str) -> Any:
    if name not in _IN_THE_CATALOG:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    return _shipped(_IN_THE_CATALOG[name])


@cache
def _former(module: str, name: str) -> Any:
    """What stands today for a name in a retired module."""
    if name.startswith("__"):
        raise AttributeError(name)
    if module != "structure.nodes":  # whose Sum and Product were not the public ones
        if name in _REPLACED:
            return _REPLACED[name]
        if name in _CLASS_TYPES:
            return type(name, (_StoredClass,), {})
        if name in dir(hb):
            return getattr(hb, name)
        found = module in _HOMES and getattr(import_module(f"holobij.{_HOMES[module]}"), name, None)
        if found and not (isinstance(found, type) and issubclass(found, hb.Family | Points)):
            return found
    is_an_error = name.endswith(("Error", "Fault", "NotExportable"))
    return ValueError if is_an_error else _RecordType(name, (Record,), {})


def _shipped(path: str) -> Any:
    """Such as "catalog.lehmer.codomain", or with a colon after a private module."""
    return Recipe(f"holobij.{path}" if ":" in path else f"holobij:{path}").make()


class _RecordType(type):
    def __getattr__(cls, name: str) -> Any:
        """Any method, since pickles name some. Only a map's is ever called."""
        if name.startswith("__"):
            raise AttributeError(name)

        def method(record: Record, value: Any) -> Any:
            return _map_of(MethodType(method, record))(value)

        method.__name__ = name
        return method


class Record(metaclass=_RecordType):
    """An instance of a type that is gone, or the call of a function that is."""

    arguments: tuple[Any, ...]

    def __new__(cls, *arguments: Any) -> "Record":
        record = super().__new__(cls)
        record.arguments = arguments
        return record

    def __getattr__(self, name: str) -> Any:
        return MethodType(getattr(type(self), name), self)


def _kind(value: Any) -> str:
    """The former name of a record's type, of a function that is gone, or of a closure."""
    if isinstance(value, Record | _RecordType):
        return value.__name__ if isinstance(value, type) else type(value).__name__
    is_a_closure = isfunction(value) and value.__module__.startswith("holobij.framework")
    return value.__qualname__ if is_a_closure else ""


def _once(build: Callable[[Any], Any]) -> Callable[[Any], Any]:
    """A record may be a part of many others."""

    def built(record: Any) -> Any:
        if not isinstance(record, Record):
            return build(record)
        if "_built" not in vars(record):
            record._built = build(record)  # type: ignore[attr-defined]
        return record._built

    return built


class _Fields(tuple[Any, ...]):
    """A named tuple that is gone."""

    def __new__(cls, *fields: Any) -> "_Fields":
        return super().__new__(cls, fields)


def _grammar_vocabulary(constructors: Any, types: Any, layout: Any) -> Any:
    def stored(words: Any) -> list[list[Any]]:
        return [[[w.value] if isinstance(w, Break) else w for w in own] for own in words]

    own = [(*fields[:4], stored(fields[4]), fields[5]) for fields in constructors]
    return restored_vocabulary(own, types, *layout)


class _StoredClass(hb.CombinatorialClass[Any]):
    """A class of a type that 1.0.0 or 1.1.0 had, and whose name says how it was made."""

    def __setstate__(self, state: Any) -> None:
        kind = type(self).__name__
        today = {"_WeightedTrees": "weighted_trees", "_Triangulations": "catalog.triangulations"}
        cover = type(_shipped(today[kind])) if kind in today else hb.CombinatorialClass
        object.__setattr__(self, "__class__", cover)
        self.__setstate__(state | {_FORMER_TYPE: kind})


_CLASS_TYPES = """
    ColorPointedTrees MarkedClass NamedClass PointedClass PointedOrBare Product Shifted Subclass
    _Triangulations _WeightedTrees
""".split()  # noqa: SIM905


class _StoredProof(hb.Proof):
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__class__ = hb.Proof  # type: ignore[assignment]
        if claim := state.pop("_claim"):
            phi = hb.Bijection.__new__(hb.Bijection)
            phi.__setstate__({"_claim": claim})
            state["_again"] = Recipe(hb.Bijection.prove, phi)
        vars(self).update(state)


class _StoredReport(hb.Report):
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__class__ = hb.Report  # type: ignore[assignment]
        vars(self).update(state)
        if is_built_in(forward := state.get("_forward")) or isinstance(forward, partial):
            self._forward = lambda value: _map_of(forward)(value)


class _Mark(Record):
    """The statistic that gave a mark."""

    def __call__(self, value: Any) -> Any:
        return _statistic(self, None)(value)

    def __reduce__(self) -> Any:
        return _statistic(self, None).__reduce__()


class _StoredSimulation(hb.Simulation):
    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__class__ = hb.Simulation  # type: ignore[assignment]
        vars(self).update({"_peak_share": 0.0} | state)


class _StoredForest(hb.Forest):
    """cloudpickle stored the code of `_trusted`, which in 1.0.0 calls `_hold` on a new one."""

    __slots__ = ()
    _trusted = staticmethod(forest_of_arrays)

    def _hold(self, word: Any, offsets: Any) -> None:
        self.__class__ = hb.Forest  # type: ignore[assignment]
        forest = forest_of_arrays(word, offsets)
        self._word, self._offsets = forest._word, forest._offsets


_REPLACED: dict[str, Any] = {
    **dict.fromkeys(["Argument", "Constructor", "Functions", "Layout", "RowMaps"], _Fields),
    "Affine": Affine,
    "Break": Break,
    "CountOfArity": UnaryCount,
    "Forest": _StoredForest,
    "Monomial": Monomial,
    "NodesOfArity": LeafNodes,
    "NoOrbitsError": partial(hb.RefutedError, missing="orbits"),
    "Proof": _StoredProof,
    "Report": _StoredReport,
    "Simulation": _StoredSimulation,
    "Vocabulary": Vocabulary,
    "_Mark": _Mark,
    "constructors_of": _grammar_vocabulary,
}

# Pickles of 1.0.0 look these methods up, in parts that are then thrown away.
for _method in ("_is_inhabited", "_walk", "_is_path", "_draw"):
    setattr(hb.CombinatorialClass, _method, getattr(Record, _method))


def _arities_below(trees: hb.PlaneTrees, size: int) -> Sequence[int]:
    """cloudpickle stored the code of 1.0.0's strategy for trees, which calls this method."""
    return family_of(trees).arities_below(size)


hb.PlaneTrees._arities_below = _arities_below  # type: ignore[attr-defined]


def recipe_of_stored(value: Stored, state: dict[str, Any]) -> tuple[Recipe, dict[str, Any]]:
    """How a class or a bijection is made, and the attributes that a user had added to it."""
    gone = {_FORMER_TYPE, *(["_family"] if isinstance(value, hb.Expressions) else ())}
    if not {"_node", "_claim"} & state.keys():
        gone |= {name for key in _GONE.keys() & state.keys() for name in _GONE[key].split()}
    if is_built_in(type(value)):
        gone |= {*_MADE_FROM.split(), *_ONLY_BUILT_IN.split()}
    added = {k: each for k, each in state.items() if k not in gone and not value._is_own(k)}
    return Recipe(_stored_value, type(value), _Fields(state)), added


def _stored_value(cover: type, held: _Fields) -> Any:
    """Programs could assign to a few attributes, whose values are kept."""
    (state,), is_a_map = held, issubclass(cover, hb.Bijection)
    made = _stored_bijection(cover, state) if is_a_map else _stored_class(cover, state)
    names = () if is_a_map else ["name"] + ["equation"] * (cover is not hb.GrammarType)
    assigned = {k: state[k] for k in names if state.get(k) not in (None, getattr(made, k))}
    if state.get("statistics", {}).keys() - made.statistics.keys():
        assigned["_pairs" if is_a_map else "statistics"] = dict(state["statistics"])
    return with_assigned(made, assigned) if assigned else made


def with_assigned(made: Stored, assigned: dict[str, Any]) -> Any:
    changed = made_by(object.__new__(type(made)), "assigned", made, assigned)
    vars(changed).update(vars(made) | assigned | vars(changed))
    return changed


def _stored_class(cover: type, state: dict[str, Any]) -> Any:
    made: Any
    if issubclass(cover, hb.Sum):
        made = hb.Sum(state["_terms"])
    elif issubclass(cover, Monomial):
        made = Monomial(state["degree"], state["powers"])
    elif "_node" in state:
        made = _class_of(state["_node"])
    else:
        made = _class_of_release_1(cover, state)
    return _as_it_ships(made)


def _class_of_release_1(cover: type, state: dict[str, Any]) -> Any:
    base: Any = state.get("base")
    match state.get(_FORMER_TYPE) or cover.__name__:
        case "Product":
            return pairs(state["left"], state["right"])
        case "Shifted":
            return state["factor"] * base
        case "PointedClass":
            return base.pointed(state["at"], state["at"] and state["formula"])
        case "ColorPointedTrees" | "PointedOrBare":
            return _of_the_papers_classes(state["name"])
        case "NamedClass":
            return base.named(state["name"], equation=state["equation"])
        case "MarkedClass":
            return _marked(base, state["statistics"])
        case "Subclass" if _kind(state["predicate"]):
            held = _closed_over(state["predicate"])  # it tells the images of one case of a map
            return held["self"][held["case"]].codomain
        case "Subclass":
            return _filtered(base, state["predicate"], state["name"])
        case "_AllPlaneTrees":
            return hb.plane_trees
        case "_WeightedTrees":
            return hb.weighted_trees
        case "_Triangulations":
            return hb.catalog.triangulations
        case "Paths":
            return hb.catalog.dyck_words if state["_unit"] == 2 else hb.catalog.motzkin_paths
    if issubclass(cover, hb.PlaneTrees):
        return hb.PlaneTrees(state["arities"], state["name"])
    if issubclass(cover, hb.Expressions):
        return _expressions(state["_vocabulary"])
    kept = (getattr(state["_generated"], role) for role in ("generate", "measure", "contains"))
    given = (state[f"_given_{role}"] for role in ("count", "rank", "unrank", "sample"))
    return _declared(state["name"], [*kept, *given], state["equation"], {})


@_once
def _class_of(node: Any) -> Any:
    """From a node of 1.1.0. Its `label` is a name that was assigned."""
    made = _compound(node) or _family(node)
    label = vars(node).get("label") if isinstance(node, Record) else None
    return _as_it_ships(made) if label is None or _kind(node) == "Sum" else made.named(label)


def _compound(node: Any) -> Any:
    match _kind(node):
        case "Sum":
            return hb.Sum({name: _class_of(term) for name, term in node.terms.items()})
        case "Product":
            return pairs(_class_of(node.left), _class_of(node.right))
        case "Shifted":
            return _class_of(node.factor) * _class_of(node.base)
        case "Pointing":
            return _pointed(_class_of(node.base), node.points, None)
        case "Named":
            return _class_of(node.base).named(node.name, equation=node.equation)
        case "Marked":
            return _marked(_class_of(node.base), node.statistics)
        case "Filter" if _kind(one_case := getattr(node.predicate, "__self__", None)):
            return _bijection_of(one_case.claim)[one_case.case].codomain  # type: ignore[union-attr]
        case "Filter":
            return _filtered(_class_of(node.base), node.predicate, node.name)
    return None


def _family(node: Any) -> Any:
    match kind := _kind(node):
        case "":  # a user's own
            return hb.FamilyClass(node)
        case "Atom":
            return Monomial(node.degree, node.powers)
        case "Declared":
            return _declared(node.name, node.given, node.equation, dict(node.named_statistics))
        case "TreeFamily":
            return hb.PlaneTrees(node.arities, node.name)
        case "ExpressionFamily":
            return _expressions(*node.arguments)
        case "TypeFamily":
            return restored_type(*node.solver.arguments[:2])
        case "Avoiders" | "CatalanAvoiders":
            return hb.catalog.permutations.avoiding(*node.patterns)
        case "_PathFamily":
            return hb.catalog.dyck_words if node.unit == 2 else hb.catalog.motzkin_paths
        case "_Partitions":
            prefix = "odd_" if node.are_odd else "distinct_" if node.are_distinct else ""
            return _shipped(f"catalog.{prefix}partitions")
        case "LabelledTrees":
            return hb.catalog.prufer.domain if node.least_size == 2 else hb.catalog.labelled_trees
    return _shipped(_FAMILIES[kind])


def _declared(name: str, given: Any, equation: str | None, statistics: dict[str, Any]) -> Any:
    objects = given[0]
    if objects is _shipped("catalog.balanced:_words"):
        return hb.catalog.balanced_words
    if getattr(objects, "func", None) is _shipped("catalog.sampler_maps:_words"):
        return hb.cycle_lemma(*objects.args).domain
    roles = "objects", "size", "contains", "count", "rank", "unrank", "sample"
    functions = dict(zip(roles, given, strict=True))
    return hb.CombinatorialClass(name, **functions, equation=equation, statistics=statistics)


def _expressions(vocabulary: Vocabulary) -> Any:
    by_arity: dict[int, list[str]] = {}
    for symbol, arity in zip(vocabulary.symbols, vocabulary.arities, strict=True):
        by_arity.setdefault(arity, []).append(symbol)
    return hb.Expressions(by_arity)


def _pointed(base: Any, points: Any, places: int | None) -> Any:
    match _kind(points):
        case "Several":
            return _pointed(base, points.single, points.places)
        case "Index":
            return base.pointed(places=places)
        case "Counted":
            return base.pointed(count=points.count, places=places)
        case "AtConstructors":
            return base.pointed(_names_of_points(points.family, node_of(base)), places=places)
        case "IndexOrNone":
            return _of_the_papers_classes(f"{base}• + {base}")
        case "_ColorPoints":
            return _of_the_papers_classes(f"{base}*" if points.colors[1:] else f"{base}^(green)")
    if isinstance(points.at, LeafNodes) and points.at.__name__ != "leaves":  # it had any arity
        return base.pointed(points.at.__name__, places=places)
    return base.pointed(points.at, points.count, places=places)


def _names_of_points(pointed: Any, base: Any) -> list[Any]:
    """Those that were given as `at=`, if their label still tells. A name may have a comma."""
    specification, tokens = base.specification, pointed.solver.arguments[2]
    names = pointed.label.split(",")
    named = (specification.tokens if k == "*" else specification.named(k) for k in names)
    if all(each := list(named)) and specification.tokens & set().union(*each) == tokens:
        return names
    own = (specification.by_token[token] for token in sorted(tokens))
    return [(c.name, len(c.arguments)) if c.name == "*" else c.name for c in own]


def _marked(base: Any, statistics: dict[str, Any]) -> Any:
    if statistics.get("u") is _shipped("catalog.sampler_maps:_places"):
        return hb.subdivision.domain
    return base.marked(**{mark: _statistic(each, base) for mark, each in statistics.items()})


def _filtered(base: Any, predicate: Any, name: str) -> Any:
    if getattr(predicate, "func", None) is _shipped("paper:_has_color"):
        repointing = hb.repoint_binary if base == hb.F.codomain else hb.repoint_motzkin
        return repointing[predicate.args[0]].domain
    plain = base.where(predicate)
    return plain if name in ("", plain.name) else base.where(predicate, name)


def _statistic(function: Any, cls: Any) -> Any:
    """A built-in one as its class offers it, so that a new pickle has no private name."""
    if _kind(function) == "_Mark":
        return _class_of(function.node).statistics[vars(function)["__name__"]]
    offered = cls.statistics.values() if is_built_in(function) else ()
    return next((s for s in offered if getattr(s, "function", None) == function), function)


@cache
def _shipped_maps() -> list[Any]:
    values = (getattr(module, name) for module in (hb, hb.catalog) for name in module.__all__)
    return [value for value in values if isinstance(value, hb.Bijection)]


@cache
def _shipped_classes() -> list[Any]:
    maps = [each for phi in _shipped_maps() for each in (phi, *map(phi.__getitem__, phi.cases))]
    sides = [side for phi in maps for side in (phi.domain, phi.codomain)]
    return [hb.binary_trees, hb.motzkin_trees, *sides]


def _of_the_papers_classes(name: str) -> Any:
    return next(cls for cls in _shipped_classes() if cls.name == name)  # H comes before repointing


def _as_it_ships(made: Any) -> Any:
    return next((cls for cls in _shipped_classes() if cls == made), made)


def _stored_bijection(cover: type, state: dict[str, Any]) -> Any:
    refuse_overrides(cover, DEFINING, "pass it to Bijection")
    declared = {name: state.get(name) for name in ("domain", "codomain", "statistics", "_images")}
    if "_claim" in state:
        return _redeclared(state["_claim"], **declared)
    forward, inverse, sizes = state["_forward"], state["_inverse"], state["_sizes"]
    made = _of_holobij(forward) or ((back := _of_holobij(inverse)) and back.inverse)
    size_map, is_inverted = None, state["name"].endswith("⁻¹") and inverse is not None
    if not made and _kind(sizes.image) != "_same":
        is_inverted = _kind(sizes.image) != "increasing.<locals>.image"
        size_map = _closed_over(_closed_over(sizes.image)["value"])["function"]
        if size_map.__module__ == "holobij.catalog":  # its functions were lambdas
            made = getattr(hb.catalog, state["name"].removesuffix("⁻¹").replace("-", "_"))
            made = made.inverse if is_inverted else made
    made = made or _among_the_shipped(forward, state["name"], state["domain"], state["codomain"])
    if not made:
        ways = {"forward": forward, "inverse": inverse, "size_map": size_map}
        made = _declared_map(state["name"], is_inverted, ways, **declared)
    return made if made.name == state["name"] else made.named(state["name"])


@_once
def _bijection_of(claim: Any) -> Any:
    return _redeclared(claim, None, None, None, None)


def _redeclared(claim: Any, domain: Any, codomain: Any, statistics: Any, _images: Any) -> Any:
    """From a claim of 1.1.0, and whatever its public bijection had beside that."""
    forward, sizes = _function(claim.forward), claim.sizes
    sides = domain or _class_of(claim.domain), codomain or _class_of(claim.codomain)
    images = _images or {case: _class_of(image) for case, image in claim.images.items()}
    is_inverted = _kind(sizes) == "_Inverted" or _kind(claim.inverse) == "ByCases"
    is_inverted |= claim.name.endswith("⁻¹") and claim.inverse is not None and sizes == SAME_SIZE
    options = {
        "involution": vars(claim).get("is_involution", False),
        "sign": vars(claim).get("sign"),
    }
    stated = vars(claim).get("stated")  # which has the name that a built-in map had at first
    made = _among_the_shipped(forward, claim.name, *sides)
    made = made or (stated and _among_the_shipped(forward, stated.name, *sides))
    if _kind(forward) == "RuleMap" and list(declarations := forward.group.arguments[0]) == ["self"]:
        own, is_inverted = declarations["self"], forward.is_backward
        ends = [_class_of(side) for side in (own.domain, own.codomain)][:: -1 if is_inverted else 1]
        ends = [
            old if node_of(old) == node_of(new) else new
            for old, new in zip(sides, ends, strict=True)
        ]
        name = f"{own.name}⁻¹" if is_inverted else own.name
        made = _declared_map(
            name, is_inverted, options | _rules_of(own), ends[0], ends[1], statistics, images
        )
    elif not (made := made or _of_holobij(forward)):
        inverse, size_map = _function(claim.inverse), _size_map(sizes)
        options |= {"forward": forward, "inverse": inverse, "size_map": size_map}
        made = _declared_map(claim.name, is_inverted, options, *sides, statistics, images)
    if (node_of(made.domain), node_of(made.codomain)) != tuple(map(node_of, sides)):
        made = _as_a_function(made, made.inverse if claim.inverse else None, *sides)  # assigned
    return made if made.name == claim.name else made.named(claim.name)


def _declared_map(
    name: str,
    is_inverted: bool,
    options: dict[str, Any],
    domain: Any,
    codomain: Any,
    statistics: Any,
    _images: Any,
) -> Any:
    """An inverse is declared the other way round. Its `size_map` is so already."""
    carried = {
        key: (_statistic(left, domain), _statistic(right, codomain))[:: -1 if is_inverted else 1]
        for key, (left, right) in (statistics or {}).items()
    }
    if not is_inverted:
        return hb.Bijection(
            domain, codomain, name=name, statistics=carried, images=_images, **options
        )
    options = options | {"forward": options.get("inverse"), "inverse": options.get("forward")}
    name = name.removesuffix("⁻¹")
    return hb.Bijection(codomain, domain, name=name, statistics=carried, **options).inverse


def _rules_of(declaration: Any) -> dict[str, Any]:
    states = declaration.states and _class_of(declaration.states)
    using = {name: _bijection_of(claim) for name, claim in declaration.using.items()}
    return {
        "rules": declaration.text,
        "size_map": _size_map(declaration.sizes),
        "states": states,
        "using": using,
    }


def _size_map(sizes: Any) -> Any:
    sizes = sizes.original if _kind(sizes) == "_Inverted" else sizes
    return sizes.function if _kind(sizes) == "Increasing" else sizes


@_once
def _mutual(group: Any) -> Any:
    maps = {
        key: dict(domain=_class_of(own.domain), codomain=_class_of(own.codomain), **_rules_of(own))
        for key, own in group.arguments[0].items()
    }
    return hb.Bijection.mutual(**maps)


def _of_holobij(forward: Any) -> Any:
    """The bijection of a map that holobij had built, or None for any other function."""
    if isinstance(forward, partial):
        match _kind(forward.func):
            case "_by_summand":
                return forward.args[0][0] + forward.args[0][1]
            case "_by_factor":
                return forward.args[0] * forward.args[1]
            case "_apply":
                return _of_the_paper(*forward.args[:2])
    if _kind(one_case := getattr(forward, "__self__", None)) == "_OnOneCase":
        phi = _bijection_of(one_case.claim)[one_case.case]  # type: ignore[union-attr]
        return phi if forward.__name__ == "forward" else phi.inverse
    match _kind(forward):
        case "RuleMap":
            maps = forward.group.arguments[0]
            phi = (
                _mutual(forward.group)[forward.key]
                if "self" not in maps
                else _by_rules(maps["self"])
            )
            return phi.inverse if forward.is_backward else phi
        case "InTurn":
            return reduce(_then, map(_bijection_of, forward.steps))
        case "BySummand":
            return _bijection_of(forward.left) + _bijection_of(forward.right)
        case "ByFactor":
            return _bijection_of(forward.left) * _bijection_of(forward.right)
        case "OnOneRow":
            return _of_the_paper(forward.row_map, _class_of(forward.domain))
        case "composition.<locals>.forward":
            return _then(_closed_over(forward)["first"], _closed_over(forward)["second"])
        case "Bijection.__getitem__.<locals>.forward":
            return _closed_over(forward)["self"][_closed_over(forward)["case"]]
    return None


def _by_rules(own: Any) -> Any:
    sides = _class_of(own.domain), _class_of(own.codomain)
    return hb.Bijection(*sides, name=own.name, **_rules_of(own))


def _map_of(forward: Any) -> Callable[[Any], Any]:
    if _kind(forward) == "ByCases":
        return lambda case: forward.functions[case.name](case.value)
    return _of_holobij(forward) or _function(forward)


def _function(stored: Any) -> Any:
    """A map as `Bijection` takes it."""
    if _kind(paths := getattr(stored, "__self__", None)) == "_PathFamily":
        return getattr(_class_of(paths), stored.__name__)
    return stored.functions if _kind(stored) == "ByCases" else stored


def _then(first: Any, second: Any) -> Any:
    try:
        return first.then(second)
    except ValueError as misfit:  # it still maps objects, but gives no sampler
        claim = composition(claim_of(first), claim_of(second), None)
        failure = hb.Failure("image", 0, None, str(misfit))
        claim.failed_checks.append(hb.Report(repr(claim), 0, (), False, [], [failure]))
        return bijection_of(claim, first.domain, second.codomain, Recipe(_then, first, second))


def _as_a_function(forward: Any, inverse: Any, domain: Any, codomain: Any) -> Any:
    sizes: Any = claim_of(forward).sizes
    return hb.Bijection(domain, codomain, forward, inverse, size_map=sizes, name=forward.name)


def _of_the_paper(row_map: Any, domain: Any) -> Any:
    maps = hb.F, hb.G, hb.H, hb.repoint_binary, hb.repoint_motzkin
    kernels: Any = {each: claim_of(each).row_maps for phi in maps for each in (phi, phi.inverse)}
    return next(
        phi
        for phi, own in kernels.items()
        if own.forward.args[0] is row_map.args[0] and str(phi.domain) == str(domain)
    )


def _among_the_shipped(forward: Any, name: str, domain: Any, codomain: Any) -> Any:
    """A built-in map, by its function. With a user's name, it is a user's map of that function."""
    if not is_built_in(forward) or isinstance(forward, Record):
        return None
    maps = list(_shipped_maps())
    if isinstance(domain, hb.PlaneTrees):
        maps.append(hb.catalog.mirror(domain))
    if name.startswith("cycle-lemma"):
        words = node_of(codomain if name.endswith("⁻¹") else domain)
        maps.append(hb.cycle_lemma(*words.given.objects.args))  # type: ignore[union-attr]
    named = next((each for phi in maps for each in (phi, phi.inverse) if each.name == name), None)
    functions = (getattr(f, "__func__", f) for f in (forward, named and claim_of(named).forward))
    return named if is_(*functions) else None


def _closed_over(function: Any) -> Any:
    return getclosurevars(function).nonlocals
