"""From what a user passes to `Bijection` to records, with errors that name the argument."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any

from holobij._base.arguments import function, instance
from holobij._base.text import brief, function_name
from holobij.bijections.checker.self_maps import require_self_map
from holobij.bijections.claim import ByCases, Claim, Map
from holobij.bijections.rules.rule_sets import SELF, Declaration
from holobij.bijections.rules.syntax import Rule
from holobij.bijections.size_maps import SAME_SIZE, SizeMap, size_map_of
from holobij.classes.combinatorial_class import CombinatorialClass, Sum, node_of
from holobij.classes.nodes import Node
from holobij.classes.statistics import looked_up

_REQUIRED, _OPTIONAL = ("domain", "codomain", "rules"), ("size_map", "states", "using")


def claim_by_functions(
    name: str | None,
    domain: CombinatorialClass[Any],
    codomain: CombinatorialClass[Any],
    forward: Map | Mapping[Any, Map] | None,
    inverse: Map | None,
    size_map: Callable[[int], float] | None,
) -> Claim:
    start, end, sizes = _sides_and_sizes(domain, codomain, size_map)
    if forward is None or isinstance(forward, str):
        raise TypeError("a bijection needs a function as forward, or else a text as rules=")
    there = _by_cases(domain, forward) if isinstance(forward, Mapping) else forward
    there, back = (
        function(there, "forward"),
        None if inverse is None else function(inverse, "inverse"),
    )
    return Claim(name or function_name(there, "phi"), start, end, there, back, sizes)


def claim_on_one_class(
    claim: Claim,
    domain: CombinatorialClass[Any],
    involution: bool | None,
    sign: Callable[[Any], int] | str | None,
) -> Claim:
    """Add what is said of a map from a class to itself. None leaves the claim as it was."""
    if involution is not None:
        claim = replace(claim, is_involution=instance(involution, bool, "involution="))
    if sign is not None:
        claim = replace(claim, sign=looked_up(sign, domain, "the sign"))
    if claim.is_involution or claim.sign is not None:
        require_self_map(claim, "involution=" if claim.is_involution else "sign=")
    return claim


def declaration(
    name: str,
    domain: CombinatorialClass[Any],
    codomain: CombinatorialClass[Any],
    rules: str | Sequence[Rule],
    size_map: Callable[[int], float] | None = None,
    states: CombinatorialClass[Any] | None = None,
    using: Mapping[str, Claim] | None = None,
) -> Declaration:
    start, end, sizes = _sides_and_sizes(domain, codomain, size_map)
    middle = None if states is None else node_of(instance(states, CombinatorialClass, "states="))
    for key in using or ():
        if not (isinstance(key, str) and key.isidentifier()):
            raise ValueError(f"using= takes each map by a name, not by {brief(key)}")
    is_built = isinstance(rules, tuple) and rules and all(isinstance(r, Rule) for r in rules)
    rules = rules if is_built else instance(rules, str, "rules=")
    return Declaration(name, start, end, rules, sizes, middle, using or {})


def mutual_declaration(name: str, given: Mapping[str, Any]) -> Declaration:
    if name == SELF or not name.isidentifier():
        raise ValueError(f"maps that call each other need names of their own, not {brief(name)}")
    if missing := [key for key in _REQUIRED if key not in given]:
        raise TypeError(f"the declaration of {name} lacks {missing[0]!r}")
    if unknown := [key for key in given if key not in _REQUIRED + _OPTIONAL]:
        known = ", ".join(_REQUIRED + _OPTIONAL)
        raise TypeError(f"the declaration of {name} has {brief(unknown[0])}, and takes: {known}")
    return declaration(name, **given)


def _sides_and_sizes(
    domain: CombinatorialClass[Any],
    codomain: CombinatorialClass[Any],
    size_map: Callable[[int], float] | None,
) -> tuple[Node, Node, SizeMap]:
    start = node_of(instance(domain, CombinatorialClass, "the domain"))
    end = node_of(instance(codomain, CombinatorialClass, "the codomain"))
    if isinstance(size_map, SizeMap | None):
        return start, end, size_map or SAME_SIZE
    return start, end, size_map_of(function(size_map, "size_map"), start)


def _by_cases(domain: CombinatorialClass[Any], maps: Mapping[Any, Map]) -> Map:
    if not isinstance(domain, Sum) or set(maps) != set(domain.terms):
        raise ValueError(f"forward= needs one function for each case of the domain, {domain}")
    return ByCases({case: function(each, f"the map of {case}") for case, each in maps.items()})
