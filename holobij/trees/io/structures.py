"""Trees as other data structures: nested tuples, parent arrays and graphs."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from holobij._base.extras import needing
from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.kernels.traversals import word_of_parents
from holobij.trees import words
from holobij.trees.words import Word, WordBatch, as_integers

COUNTED_FROM_ONE = "a parent array counted from 1: count the nodes from 0, with -1 for the root"


def to_nested(word: Word) -> tuple[Any, ...]:
    stack: list[tuple[Any, ...]] = []
    for arity in reversed(word.tolist()):
        stack.append(tuple(stack.pop() for _ in range(arity)))
    return stack[0]


def from_nested(nested: Any) -> Word:
    word: list[int] = []
    path = [(None, iter([nested]))]
    on_path: set[int | None] = set()
    while path:
        if (node := next(path[-1][1], path)) is path:
            on_path.discard(path.pop()[0])
        elif not isinstance(node, tuple | list):
            raise TypeError(
                f"each node must be a tuple or a list of its children, not {brief(node)}"
            )
        elif id(node) in on_path:
            raise ValueError("a list that holds itself is no tree")
        else:
            word.append(len(node))
            on_path.add(id(node))
            path.append((id(node), iter(node)))  # type: ignore[arg-type]
    return np.array(word)


def from_parents(parents: Iterable[int]) -> Word:
    array = as_integers(parents, "parents").astype(np.int64)
    try:
        return _from_parents(array)
    except ValueError as error:
        try:
            _from_parents(array - (array != -1))
        except ValueError:
            raise error from None
    raise ValueError(f"this is {COUNTED_FROM_ONE}")


def _from_parents(array: Word) -> Word:
    if len(strays := np.flatnonzero((array < -1) | (array >= len(array)))):
        raise ValueError(f"node {strays[0]} has the parent {array[strays[0]]}, which is no node")
    if len(roots := np.flatnonzero(array == -1)) != 1:
        raise ValueError(f"a tree has one root, whose parent is -1, but this has {len(roots)}")
    word, *links = np.zeros((3, len(array)), np.int32)
    if run(word_of_parents, array, int(roots[0]), word, *links, work=len(array)) < len(array):
        raise ValueError("some nodes are their own ancestors, so this is no tree")
    return word


def to_networkx(word: Word) -> Any:
    with needing("networkx", "to_networkx"):
        import networkx

    graph = networkx.DiGraph()
    graph.add_nodes_from(range(len(word)))
    graph.add_edges_from(zip(words.parents(word)[1:].tolist(), range(1, len(word)), strict=True))
    return graph


def from_networkx(graph: Any, root: Any) -> Word:
    with needing("networkx", "from_networkx"):
        import networkx

    if not isinstance(graph, networkx.Graph):
        raise TypeError(f"{brief(graph)} is not a networkx graph")
    if not (len(graph) and networkx.is_tree(graph)):
        raise ValueError("the graph is no tree: it is empty, is in pieces, or has a cycle")
    if root is None and graph.is_directed():
        root = next(node for node, degree in graph.in_degree if degree == 0)
    if root not in graph:
        raise ValueError("root= must be a node of the graph, and an undirected one needs it")
    word, pending = [], [(root, None)]
    while pending:
        node, parent = pending.pop()
        children = [(child, node) for child in graph[node] if child != parent]
        word.append(len(children))
        pending += reversed(children)
    if len(word) < len(graph):
        raise ValueError(f"not every edge of the graph leads away from the root, {brief(root)}")
    return np.array(word)


def write_dot(batch: WordBatch) -> Iterator[bytes]:
    for word in batch:
        yield b"digraph {\n  ordering=out;\n  0;\n"
        for node, parent in enumerate(words.parents(word)[1:].data, 1):
            yield b"  %d -> %d;\n" % (parent, node)
        yield b"}\n"
