"""The panels of one value: a tree, a diagram, the parts of a compound object, or else its text."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from holobij._base.arguments import is_hashable, is_index
from holobij._base.pointed import Pointed
from holobij._base.text import brief
from holobij.bijections.checker.guarded_calls import Raised
from holobij.classes.family import Family
from holobij.classes.nodes import Node, Pointing, Product, Sum
from holobij.classes.objects import Case
from holobij.classes.pointing import Counted, Several
from holobij.grammars.expression import Expression, node_names
from holobij.tools.drawing.kinds import kind_of_class
from holobij.tools.drawing.panels import STYLES, Panel, TreePanel, printable
from holobij.trees.colors import ColorPointed
from holobij.trees.newick_trees import LabelledTree
from holobij.trees.tree import Tree

MAX_NODES = 2000


class _Part(NamedTuple):
    cls: Node | None
    value: Any


def panels_in(cls: Node | None, whole: Any) -> list[Panel]:
    """Draw a value as an object of a class. It need not be one, as a wrong image is not."""
    panels: list[Panel] = []
    pending: list[_Part | Panel] = [_Part(cls, whole)]
    while pending:
        if not isinstance(entry := pending.pop(), _Part):
            panels.append(entry)
        elif parts := _parts(*entry):
            pending += reversed(parts)
        else:
            panels += _whole(*entry)
    return [_as_text(whole)] if all(isinstance(each, str) for each in panels) else panels


def _whole(node: Node | None, value: Any) -> list[Panel]:
    is_plain = isinstance(value, tuple | frozenset)
    kind = kind_of_class(node) if is_plain and isinstance(node, Family) else None
    if kind is None or not kind.fits(value):
        return [tree_or_text(value)]
    # A diagram may hide a fault, such as a block in the wrong order.
    return kind.panels(value) + ([] if value in kind.cls else [_as_text(value)])


def _parts(node: Node | None, value: Any) -> list[_Part | Panel]:
    if node is None or isinstance(node, Family):
        return []
    if isinstance(node, Sum):
        is_case = isinstance(value, Case) and is_hashable(value.name) and value.name in node.terms
        return [_Part(node.terms[value.name], value.value)] if is_case else []
    if isinstance(node, Product):
        is_pair = isinstance(value, tuple) and len(value) == 2
        return [_Part(node.left, value[0]), ",", _Part(node.right, value[1])] if is_pair else []
    if not (isinstance(node, Pointing) and isinstance(value, Pointed)):
        return [_Part(node.base, value)]
    rule, (bare, point) = node.points, value
    if isinstance(rule, Several) and isinstance(point, tuple):
        are_nodes = rule.single.has_rows and all(marked_tree(Pointed(bare, k)) for k in point)
        if are_nodes and isinstance(tree := tree_or_text(bare), TreePanel):
            return [replace(tree, points=dict.fromkeys(point, "point"))]
    elif marked_tree(value) and not isinstance(rule, Counted):
        return []
    return [_Part(node.base, bare), printable(f"at {brief(point, 40)}")]


def _as_text(value: Any) -> str:
    return printable(value.error if isinstance(value, Raised) else brief(value, 60))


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
        return _as_text(value)
    if len(found[0]) > MAX_NODES:
        raise ValueError(
            f"a tidy picture has up to {MAX_NODES:,} nodes; plot a larger tree as a PNG, with "
            "hb.plot or -o FILE.png"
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
