"""The statistics that a class knows by name: those of its objects, and its marks."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from holobij.structure.family import Family, Statistic
from holobij.structure.members import marks_of
from holobij.structure.nodes import Filter, Marked, Named, Node, Shifted
from holobij.structure.walking import bottom_up
from holobij.support.arguments import function
from holobij.support.text import brief


@bottom_up()
def statistics_of(node: Node) -> Mapping[str, Statistic]:
    """Sums, products and pointings make objects of a new kind, and so keep only the marks."""
    if isinstance(node, Marked):
        return {**statistics_of(node.base), **node.statistics}
    if isinstance(node, Named | Filter):
        return statistics_of(node.base)
    marks = {mark: _Mark(node, mark) for mark in node.marks}
    if isinstance(node, Shifted):
        return {**statistics_of(node.base), **marks}
    return {**node.statistics, **marks} if isinstance(node, Family) else marks


def by_their_names(*functions: Statistic) -> dict[str, Statistic]:
    return {each.__name__: each for each in functions}


def looked_up(statistic: Any, cls: Any, role: str) -> Statistic:
    """A function as it is, or the one that has this name in the `statistics` of a public class."""
    if not isinstance(statistic, str):
        return function(statistic, role)
    if statistic not in cls.statistics:
        known = ", ".join(cls.statistics) or "none"
        raise ValueError(f"{cls} has no statistic {brief(statistic)}; its statistics: {known}")
    return cls.statistics[statistic]


@dataclass(frozen=True)
class _Mark:
    node: Node
    __name__: str

    def __call__(self, value: Any) -> int:
        return marks_of(self.node, value)[self.__name__]
