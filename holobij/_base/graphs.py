"""Walks over a graph that is given by the successors of each node. None of them recurses."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from heapq import heappop, heappush
from typing import Any, TypeVar

Item = TypeVar("Item")
Key = TypeVar("Key", bound=Hashable)


def parts_first(root: Item, below: Callable[[Item], Iterable[Item]]) -> list[Item]:
    """List each node that can be reached once. Unless there is a cycle, it follows its parts."""
    order, seen, path = [], {id(root)}, [(root, iter(below(root)))]
    while path:
        for part in path[-1][1]:
            if id(part) not in seen:
                seen.add(id(part))
                path.append((part, iter(below(part))))
                break
        else:
            order.append(path.pop()[0])
    return order


def strong_components(
    roots: Iterable[Key], below: Callable[[Key], Iterable[Key]]
) -> list[list[Key]]:
    """The nodes that lead to each other, after those that they lead to, by Tarjan's method."""
    lowest: dict[Key, float] = {}  # the earliest open node that each leads to
    opened: list[Key] = []
    components: list[list[Key]] = []
    path = [(0, iter(roots))]  # for each node, its place in `opened` and its successors
    while True:
        place, successors = path[-1]
        for node in successors:
            if node not in lowest:
                lowest[node] = len(opened)
                path.append((len(opened), iter(below(node))))
                opened.append(node)
                break
            if len(path) > 1:
                lowest[opened[place]] = min(lowest[opened[place]], lowest[node])
        else:
            path.pop()
            if not path:
                return components
            if (reached := lowest[opened[place]]) == place:
                components.append(opened[place:])
                lowest.update(dict.fromkeys(opened[place:], float("inf")))
                del opened[place:]
            else:
                parent = opened[path[-1][0]]
                lowest[parent] = min(lowest[parent], reached)


def least_sizes(
    graph: Iterable[tuple[Key, Iterable[tuple[int, Sequence[Key]]]]],
) -> dict[Key, tuple[int, int]]:
    """Each node comes with its alternatives, each a size of its own and parts whose sizes add.

    Return the least size of each node that has one, and the place of the alternative that gives
    it. Each node follows those parts. This is Knuth's form of Dijkstra's method.
    """
    least: dict[Key, tuple[int, int]] = {}
    waiting: dict[Key, list[tuple[Any, ...]]] = {}
    offers: list[tuple[int, int, int, Key]] = []

    def offer(order: int, place: int, node: Key, size: int, parts: Sequence[Key]) -> None:
        for part in parts:
            if part not in least:
                return waiting.setdefault(part, []).append((order, place, node, size, parts))
        return heappush(
            offers, (size + sum([least[part][0] for part in parts]), order, place, node)
        )

    for order, (node, alternatives) in enumerate(graph):
        for place, (size, parts) in enumerate(alternatives):
            offer(order, place, node, size, parts)
    while offers:
        size, _, place, node = heappop(offers)
        if node not in least:
            least[node] = size, place
            for user in waiting.pop(node, ()):
                offer(*user)
    return least
