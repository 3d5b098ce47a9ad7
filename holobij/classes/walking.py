"""What every node has, and passes over the nodes that do not recurse."""

from collections.abc import Callable, Sequence
from functools import cached_property, wraps
from typing import Any, TypeVar

from holobij._base.graphs import parts_first


class BaseNode:
    """A class, as data. `nodes.Node` lists the kinds."""

    marks: tuple[str, ...] = ()
    depth = 0  # of the nodes below this one

    @property
    def parts(self) -> Sequence[Any]:
        """The nodes that this one is built from."""
        return ()

    @cached_property
    def memo(self) -> dict[Any, Any]:
        """What passes have worked out. Each uses a function of its own as the key."""
        return {}

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "memo"}


Visited = TypeVar("Visited", bound=BaseNode)
Fact = TypeVar("Fact")


def bottom_up(
    *, not_below: tuple[type, ...] = ()
) -> Callable[[Callable[[Visited], Fact]], Callable[[Visited], Fact]]:
    """Make a pass from a function that calls itself on `node.parts`.

    The parts are done first and remembered, so that each of those calls returns at once.
    """

    def make_pass(compute: Callable[[Visited], Fact]) -> Callable[[Visited], Fact]:
        def unfinished_parts(node: Visited) -> list[Visited]:
            parts = () if isinstance(node, not_below) else node.parts
            return [part for part in parts if compute not in part.memo]

        @wraps(compute)
        def fact(node: Visited) -> Fact:
            if compute not in node.memo:
                for each in parts_first(node, unfinished_parts):
                    each.memo[compute] = compute(each)
            return node.memo[compute]

        return fact

    return make_pass
