"""The least size of a class, which is what lets families count by referring to each other."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from math import inf

from holobij.structure.family import Family
from holobij.structure.nodes import Node, Product, Shifted, Sum, specification_of
from holobij.structure.walking import BaseNode, parts_first

MAX_SPECIFIED = 10_000


def least_size(node: Node) -> int:
    """A size below which the class has no object. Specifications that cannot be counted are
    refused here: one that makes no object, or infinitely many of one size.
    """
    if least_size not in node.memo:
        _solve(node)
    return node.memo[least_size]


def _solve(root: Node) -> None:
    """Lower each size from infinity until none changes. Without a cycle, one round does it."""
    specified: list[Node] = []

    def unsolved_below(node: Node) -> Sequence[Node]:
        if least_size in node.memo:
            return ()
        if specification_of(node) is not None:
            _require_fitting(node)
            specified.append(node)
        if len(specified) > MAX_SPECIFIED:
            raise ValueError(
                f"the specification of {specified[0]} leads to over {MAX_SPECIFIED:,} families: "
                "it must refer to the same instances each time, and not make new ones"
            )
        return _below(node)

    nodes = parts_first(root, unsolved_below)
    sizes = {id(node): node.memo.get(least_size, inf) for node in nodes}
    unsolved = [node for node in nodes if least_size not in node.memo]
    while True:
        before = dict(sizes)
        for node in unsolved:
            sizes[id(node)] = _from_parts(node, [sizes[id(part)] for part in _below(node)])
        if not specified or sizes == before:
            break
    for family in specified:
        if sizes[id(family)] == inf:
            raise ValueError(f"the specification of {family} makes no object: it has no base case")
    if specified:
        _require_finite(unsolved, sizes)
    for node in unsolved:
        node.memo[least_size] = sizes[id(node)]


def _below(node: Node) -> Sequence[Node]:
    specification = specification_of(node)
    return node.parts if specification is None else [specification]


def _from_parts(node: Node, sizes: list[float]) -> float:
    if isinstance(node, Family) and not sizes:
        return node.least_size
    return min(sizes) if isinstance(node, Sum) else sum(sizes)


def _require_fitting(family: Node) -> None:
    if not isinstance(specification := specification_of(family), BaseNode):
        raise TypeError(f"the specification of {family} must be a node, as node_of gives")
    if strays := set(specification.marks) ^ set(family.marks):
        raise ValueError(f"{family} and its specification must both have the mark {min(strays)}")


def _require_finite(nodes: list[Node], sizes: Mapping[int, float]) -> None:
    """A count must never need itself, at the same size."""
    needs: dict[int, list[int]] = {}
    for node in nodes:
        parts = [id(part) for part in _below(node)]
        if isinstance(node, Product | Shifted):
            parts = [part for part, other in (parts, parts[::-1]) if sizes[other] == 0]
        needs[id(node)] = parts
    try:
        TopologicalSorter(needs).prepare()
    except CycleError as error:
        families = {id(node): node.name for node in nodes if isinstance(node, Family)}
        names = [families[each] for each in reversed(error.args[1][1:]) if each in families]
        raise ValueError(
            f"{names[0]} has infinitely many objects of one size, since nothing adds to the size "
            f"along {' → '.join([*names, names[0]])}; if a factor there has no object of size 0, "
            "give its family a least_size"
        ) from None
