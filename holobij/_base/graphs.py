"""Walks over a graph that is given by the successors of each node. None of them recurses."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from heapq import heappop, heappush
from itertools import count
from typing import TypeVar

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
    components = []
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
    alternatives: Iterable[tuple[Key, int, Sequence[Key]]],
) -> dict[Key, tuple[int, int]]:
    """An alternative makes a node from a size of its own and some parts, whose sizes add.

    Return the least size of each node that has one, and the number of the alternative that gives
    it. Each node follows those parts. This is Knuth's form of Dijkstra's method.
    """
    listed, turns = list(alternatives), count()
    least: dict[Key, tuple[int, int]] = {}
    waiting: dict[Key, list[int]] = {}
    offers: list[tuple[int, int, int]] = []

    def offer(number: int) -> None:
        _, size, parts = listed[number]
        for part in parts:
            if part not in least:
                return waiting.setdefault(part, []).append(number)
            size += least[part][0]
        return heappush(offers, (size, next(turns), number))

    for number in range(len(listed)):
        offer(number)
    while offers:
        size, _, number = heappop(offers)
        if (node := listed[number][0]) not in least:
            least[node] = size, number
            for user in waiting.pop(node, ()):
                offer(user)
    return least
