"""Rules as pictures. A variable is a triangle, and so is a context, above its hole."""

from collections.abc import Iterator

import numpy as np

from holobij.bijections.rules.patterns import variables
from holobij.bijections.rules.program import Program
from holobij.bijections.rules.rule_sets import Chain, Direction
from holobij.bijections.rules.syntax import Pattern
from holobij.tools.drawing.panels import STYLES, Arrow, Panel, TreePanel, printable
from holobij.trees.tree import trusted_tree

MAX_RULES = 100


def rule_rows(chain: Chain) -> Iterator[list[Panel]]:
    """One row for each rule of these maps, and of those that they call."""
    directions = Program(chain).directions
    if (total := sum(len(direction.rules.written) for direction in directions)) > MAX_RULES:
        raise ValueError(f"a picture shows up to {MAX_RULES} rules, not {total:,}")
    for direction in directions:
        if len(directions) > 1:
            yield [printable(direction.rules.declared.name + "⁻¹" * direction.is_backward)]
        yield from _rows(direction)


def _rows(direction: Direction) -> Iterator[list[Panel]]:
    rules = direction.rules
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
            _side(written, labels, side is not None and side.sort.family is None)
            for written, side in sides
        )
        yield [*left, "<──" if direction.is_backward else Arrow(""), *right]


def _side(written: Pattern, labels: dict[str, str], may_be_a_case: bool) -> list[Panel]:
    """A case stands as a text in front of its tree. One that names a color colors the point."""
    is_a_bare_case = written.kind == "word" and written.name not in labels
    if not (may_be_a_case and (written.kind == "name" or is_a_bare_case)):
        return [_tree(written, labels, "point")]
    style = written.name if written.name in STYLES else "point"
    trees = [_tree(part, labels, style) for part in written.parts]
    return [printable(written.name) + ":" * bool(trees), *trees]


def _tree(whole: Pattern, variables: dict[str, str], point_style: str) -> TreePanel:
    arities: list[int] = []
    points, labels, subtrees, contexts = {}, {}, [], []
    pending = [(whole, point_style)]
    while pending:
        (written, style), node = pending.pop(), len(arities)
        if written.kind == "point":
            points[node], written = style, written.parts[0]
        if written.kind == "context":
            contexts.append(node)
        elif _is_a_variable(written, variables):
            subtrees.append(node)
        elif written.kind == "name" and written.name in STYLES:
            style = written.name
        label, parts = _label_and_parts(written, variables)
        labels[node] = printable(label)
        arities.append(len(parts))
        pending += [(part, style) for part in reversed(parts)]
    return TreePanel(trusted_tree(np.array(arities)), points, labels, subtrees, contexts)


def _label_and_parts(written: Pattern, variables: dict[str, str]) -> tuple[str, list[Pattern]]:
    if written.kind == "list":
        items = []
        while written.kind == "list" and written.parts:
            item, written = written.parts
            items.append(item)
        return ("[ ]", items) if written.kind == "list" else ("[ *]", [*items, written])
    if written.kind == "tuple":
        return "( )", list(written.parts)
    label = variables[written.name] if _is_a_variable(written, variables) else written.name
    return label + "( )" * (written.kind == "call"), list(written.parts)


def _is_a_variable(written: Pattern, variables: dict[str, str]) -> bool:
    return written.kind in ("word", "variable") and written.name in variables
