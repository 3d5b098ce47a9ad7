"""The panels of one value: a tree, a diagram, the parts of a compound object, or else its text."""

from collections.abc import Mapping
from typing import Any

from holobij.checking.guarded_calls import Raised
from holobij.drawing.kinds import kind_of_class
from holobij.drawing.panels import STYLES, Panel, TreePanel, printable
from holobij.expressions.expression import Expression, node_names
from holobij.structure.family import Family
from holobij.structure.nodes import Node, Pointing, Product, Sum
from holobij.structure.objects import Case
from holobij.support.arguments import is_hashable, is_index
from holobij.support.pointed import Pointed
from holobij.support.text import brief
from holobij.trees.colors import ColorPointed
from holobij.trees.labelled import LabelledTree
from holobij.trees.tree import Tree

MAX_NODES = 2000


def panels_in(cls: Node | None, whole: Any) -> list[Panel]:
    """Draw a value as an object of a class. It need not be one, as a wrong image is not."""
    panels: list[Panel] = []
    pending: list[tuple[Node | None, Any] | str] = [(cls, whole)]
    while pending:
        if isinstance(entry := pending.pop(), str):
            panels.append(entry)
        elif parts := _parts(*entry):
            pending += reversed(parts)
        else:
            node, value = entry
            is_plain = isinstance(node, Family) and isinstance(value, tuple | frozenset)
            kind = kind_of_class(node) if is_plain else None  # type: ignore[arg-type]
            panels += kind.panels(value) if kind and kind.fits(value) else [tree_or_text(value)]
    return [tree_or_text(whole)] if all(isinstance(each, str) for each in panels) else panels


def _parts(node: Node | None, value: Any) -> list[tuple[Node | None, Any] | str]:
    if node is None or isinstance(node, Family) or marked_tree(value):
        return []
    if isinstance(node, Sum):
        is_case = isinstance(value, Case) and is_hashable(value.name) and value.name in node.terms
        return [(node.terms[value.name], value.value)] if is_case else []
    if isinstance(node, Product):
        is_pair = isinstance(value, tuple) and len(value) == 2
        return [(node.left, value[0]), ",", (node.right, value[1])] if is_pair else []
    if isinstance(node, Pointing) and isinstance(value, Pointed):
        return [(node.base, value.value), printable(f"at {brief(value.point, 40)}")]
    return [(node.base, value)]


def marked_tree(value: Any) -> tuple[Tree, dict[int, str]] | None:
    """Return the tree in a value and the style of its point, if it is a tree of some kind."""
    match value:
        case Tree():
            return value, {}
        case LabelledTree(tree):
            return tree, {}
        case Expression():
            return value.tree, {}
        case Pointed(Tree() | Expression() as own, point) if is_index(point) and 0 <= point < len(
            own
        ):
            return own if isinstance(own, Tree) else own.tree, {point: "point"}
        case ColorPointed(Tree() as tree, point, color) if (
            point in range(len(tree)) and color in STYLES
        ):
            return tree, {point: color}
    return None


def tree_or_text(value: Any, labels: Any = None) -> Panel:
    inner = value.value if isinstance(value, Case) else value
    if not (found := marked_tree(inner)):
        return printable(value.error if isinstance(value, Raised) else brief(value, 60))
    if len(found[0]) > MAX_NODES:
        raise ValueError(
            f"a tidy picture has up to {MAX_NODES:,} nodes; plot a larger tree as a PNG"
        )
    if labels is None and isinstance(value, LabelledTree):
        labels = value.labels
    bare = inner.value if isinstance(inner, Pointed) else inner
    if labels is None and isinstance(bare, Expression):
        labels = node_names(bare)
    by_node = (
        labels if isinstance(labels, Mapping) else dict(enumerate(() if labels is None else labels))
    )
    if not by_node.keys() <= set(range(len(found[0]))):
        raise ValueError(f"labels are for the nodes 0 to {len(found[0]) - 1}")
    return TreePanel(*found, {node: printable(x) for node, x in by_node.items() if x is not None})
