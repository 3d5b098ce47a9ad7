"""The statistics that a class knows by name: those of its objects, and its marks."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import update_wrapper
from typing import Any, TypeAlias

from holobij._base.arguments import function
from holobij._base.text import brief, function_name
from holobij.classes.family import Family, Statistic
from holobij.classes.members import marks_of, require
from holobij.classes.nodes import Filter, Marked, Named, Node, Shifted
from holobij.classes.walking import bottom_up
from holobij.pickling import Recipe, is_built_in

Statistics: TypeAlias = Mapping[str, Any] | Iterable[Any]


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


def by_name(statistics: Statistics) -> dict[str, Any]:
    """Name each entry of a list after its function. A dict is named already."""
    if isinstance(statistics, Mapping):
        return dict(statistics)
    if isinstance(statistics, str) or not isinstance(statistics, Iterable):
        raise TypeError(f"statistics must be a dict or a list, not {brief(statistics)}")
    named: dict[str, Any] = {}
    for number, entry in enumerate(statistics, 1):
        first = entry[0] if isinstance(entry, tuple) and entry else entry
        name = first if isinstance(first, str) else function_name(first, "")
        if isinstance(entry, tuple) and entry and all(isinstance(each, str) for each in entry):
            name = " to ".join(entry)
        named[name if name and name not in named else f"statistic {number}"] = entry
    return named


def by_their_names(*functions: Statistic) -> dict[str, Statistic]:
    return {each.__name__: each for each in functions}


def looked_up(statistic: Any, cls: Any, role: str) -> Statistic:
    """A function as it is, or the one that has this name in the `statistics` of a public class."""
    if not isinstance(statistic, str):
        return function(statistic, role)
    if statistic not in cls.statistics:
        known = ", ".join(cls.statistics) or "none"
        raise ValueError(f"{cls} has no statistic {brief(statistic)}; its statistics: {known}")
    found = cls.statistics[statistic]
    return found.function if isinstance(found, _Screened) else found  # it will meet only members


def screened(statistic: Statistic, node: Node, recipe: Recipe) -> Statistic:
    """A built-in statistic trusts its argument, so users get one that tests it first."""
    is_a_method = "." in getattr(statistic, "__qualname__", "")  # and so right on its whole type
    if is_a_method or isinstance(statistic, _Screened) or not is_built_in(statistic):
        return statistic
    while isinstance(node, Marked | Named | Filter | Shifted):
        node = node.base
    return update_wrapper(_Screened(statistic, node, recipe), statistic, updated=())


@dataclass(unsafe_hash=True)
class _Screened:
    function: Statistic
    node: Node = field(compare=False)
    recipe: Recipe = field(compare=False)

    def __call__(self, value: Any) -> Any:
        require(self.node, value, thorough=False)
        return self.function(value)

    def __reduce__(self) -> tuple[Any, ...]:
        return self.recipe.reduced()

    def __repr__(self) -> str:
        return f"<statistic {function_name(self, '')} of {self.node}>"


@dataclass(frozen=True)
class _Mark:
    node: Node
    __name__: str

    def __call__(self, value: Any) -> int:
        return marks_of(self.node, value)[self.__name__]
