"""Rules as pictures. A variable is a subtree, and a context a hollow triangle over its hole."""

from collections.abc import Iterator

import numpy as np

from holobij.drawing.panels import STYLES, Arrow, Panel, TreePanel, printable
from holobij.rules.notation import Written
from holobij.rules.patterns import variables
from holobij.rules.ways import Way
from holobij.trees.tree import trusted_tree

MAX_RULES = 100


def rule_rows(way: Way) -> Iterator[list[Panel]]:
    """One row for each rule."""
    rules = way.rules
    if len(rules.written) > MAX_RULES:
        raise ValueError(f"a picture shows up to {MAX_RULES} rules, not {len(rules.written):,}")
    steps = {step.rule.left: step for step in rules.forward.steps if step.end}
    for rule in rules.written:
        step = steps[rule.left]
        names = {variable.name for variable in variables(step.start)}
        sides = [
            (rule.left, rules.states if step.from_state else rules.domain),
            (rule.right, rules.states if step.to_state else rules.codomain),
        ]
        bounds = {name: f"{name}:{bound.name}" for name, bound in rule.bounds.items()}
        labels = {name: bounds.get(name, name) for name in names}
        left, right = (
            _side(written, labels, side is not None and side.sort.types is None)
            for written, side in (sides[::-1] if way.is_backward else sides)
        )
        yield [*left, Arrow(""), *right]


def _side(written: Written, labels: dict[str, str], may_be_a_case: bool) -> list[Panel]:
    """A case stands as a text in front of its tree. One that names a color colors the point."""
    if not (may_be_a_case and written.kind in ("word", "name") and written.name not in labels):
        return [_tree(written, labels, "point")]
    style = written.name if written.name in STYLES else "point"
    return [printable(written.name), *(_tree(part, labels, style) for part in written.parts)]


def _tree(whole: Written, variables: dict[str, str], point_style: str) -> TreePanel:
    arities: list[int] = []
    styles, labels, pending = {}, {}, [(whole, point_style)]
    while pending:
        (written, style), node = pending.pop(), len(arities)
        is_pointed = written.kind == "point"
        written = written.parts[0] if is_pointed else written
        label, parts = _label_and_parts(written, variables)
        if written.kind == "context":
            styles[node] = "context"
        elif written.kind == "word" and written.name in variables:
            styles[node] = "subtree"
        if is_pointed:
            styles[node] = f"{style} subtree" if node in styles else style
        labels[node] = printable(label)
        arities.append(len(parts))
        inner = written.name if written.kind == "name" and written.name in STYLES else style
        pending += [(part, inner) for part in reversed(parts)]
    return TreePanel(trusted_tree(np.array(arities)), styles, labels)


def _label_and_parts(written: Written, variables: dict[str, str]) -> tuple[str, list[Written]]:
    if written.kind == "list":
        items = []
        while written.kind == "list" and written.parts:
            item, written = written.parts
            items.append(item)
        return ("[ ]", items) if written.kind == "list" else ("[ *]", [*items, written])
    if written.kind == "tuple":
        return "( )", list(written.parts)
    label = variables.get(written.name, written.name) if written.kind == "word" else written.name
    return label + "( )" * (written.kind == "call"), list(written.parts)
