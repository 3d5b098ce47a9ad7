"""Trees as constructors, for rules to match."""

from collections.abc import Iterable, Mapping

import numpy as np

from holobij.classes.row_forms import Rows, Vector
from holobij.classes.specification.syntax import Shape, Syntax
from holobij.trees.tree import Tree, trusted_tree, word_of
from holobij.trees.words import contour_steps, from_contour_steps


def constructor_name(arity: int) -> str:
    return {0: "leaf", 1: "unary", 2: "fork"}.get(arity, f"node{arity}")


class ByArity(Syntax):
    """The constructors `leaf`, `unary`, `fork`, `node3` and so on. A token is an arity."""

    medium = Tree

    def __init__(self, name: str, arities: Iterable[int], marks: Mapping[int, str]) -> None:
        """`marks` names the mark that counts the nodes of an arity."""
        self.shapes = {
            arity: Shape(
                constructor_name(arity),
                ((name, ""),) * arity,
                marks=((marks[arity], 1),) if arity in marks else (),
            )
            for arity in arities
        }
        self.root, self.types = name, {name: list(self.shapes)}

    def tokens(self, value: Tree) -> Vector:
        return word_of(value)

    def value(self, tokens: Vector) -> Tree:
        return trusted_tree(tokens)

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        return rows[:, :size]

    def rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        return tokens[:, :size]


class ByLists(Syntax):
    """The one constructor `node`, with a list of children. The tokens walk around the tree."""

    medium, end = Tree, 0

    def __init__(self, name: str) -> None:
        self.root, self.types = name, {name: [1]}
        self.shapes = {1: Shape("node", ((name, "*"),))}

    def tokens(self, value: Tree) -> Vector:
        return self.row_tokens(word_of(value)[None], len(value))[0]

    def value(self, tokens: Vector) -> Tree:
        return trusted_tree(from_contour_steps(tokens[1:-1]))

    def row_tokens(self, rows: Rows, size: int) -> Rows:
        under_one_root = np.concatenate([[len(rows)], rows[:, :size].ravel()], dtype=np.int32)
        return contour_steps(under_one_root).reshape(len(rows), 2 * size)

    def rows(self, tokens: Rows, sizes: Rows, size: int) -> Rows:
        return from_contour_steps(tokens[:, : 2 * size].ravel())[1:].reshape(len(tokens), size)
