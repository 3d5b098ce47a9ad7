"""The rules that the paper's bijections carry, read as patterns on linked trees."""

from dataclasses import dataclass
from typing import NamedTuple

from z3 import And

from holobij.bijections.rules.notation import read_rules
from holobij.kernels.grafts import BLUE, GREEN, ONLY, RED, TOP
from verify.theorems.trees import ABOVE_ROOT, SIDES

ARITIES = {"leaf": 0, "unary": 1, "fork": 2}
COLORS = {"red": RED, "blue": BLUE, "green": GREEN}


@dataclass(frozen=True)
class Pattern:
    """One side of a rule. A place is the tuple of sides that lead to it from the pattern's top."""

    labels: tuple[str, ...]  # the case, the color or the state, from the outside in
    has_context: bool  # if not, its top is the root
    arities: dict  # at the place of each constructor
    variables: dict  # their names, by place
    point: tuple | None  # the place of the node that the kernels keep the point on

    @property
    def places(self):
        return sorted([*self.arities, *self.variables])

    @property
    def shape(self):
        return self.has_context, self.arities, self.variables

    @property
    def color(self):
        return COLORS.get(self.labels[-1]) if self.labels and self.places else None

    def nodes(self, tree, point):
        """The node at each place, if the pattern matches with its point there."""
        top = tree.root() if self.point is None else point
        for _ in self.point or ():
            top = tree.parent(top)
        nodes = {}
        for place in self.places:
            nodes[place] = tree.child(nodes[place[:-1]], place[-1]) if place else top
        return nodes

    def point_among(self, nodes):
        """The kernels write TOP for no point at all."""
        return ABOVE_ROOT if self.point is None else nodes[self.point]

    def matches(self, tree, point):
        nodes = self.nodes(tree, point)
        return And(
            tree.has(nodes[()]),
            self.has_context or tree.parent(nodes[()]) == TOP,
            *(tree.arity(nodes[place]) == arity for place, arity in self.arities.items()),
            self.point_among(nodes) == point,
        )


class Rule(NamedTuple):
    text: str
    left: Pattern
    right: Pattern


def rules_of(phi):
    """Each variable and context stands once on each side, or `phi.prove()` would fail."""
    return [
        Rule(" ".join(rule.text.split()), _pattern(rule.left, phi), _pattern(rule.right, phi))
        for rule in read_rules(phi.rules, maps=())
    ]


def _pattern(written, phi):
    if written.kind == "word" and written.name in phi.cases:
        return Pattern((written.name,), False, {}, {}, None)
    labels = []
    while written.kind == "name" and written.name not in ARITIES:
        labels.append(written.name)
        (written,) = written.parts
    if has_context := written.kind == "context":
        (written,) = written.parts

    arities, variables, point, pending = {}, {}, None, [((), written)]
    for place, part in pending:  # the list grows as it is read
        if part.kind == "point":
            point = (*place, ONLY) if "green" in labels else place
            (part,) = part.parts
        if part.kind in ("word", "name") and part.name in ARITIES:
            arities[place] = ARITIES[part.name]
            places = [(*place, side) for side in SIDES[arities[place]]]
            pending += zip(places, part.parts, strict=True)
        elif part.kind == "word":
            variables[place] = part.name
        else:
            raise ValueError(f"{part.where}: a {part.kind} has no meaning on linked trees")
    if has_context and point is None:
        raise ValueError(f"{written.where}: nothing says where the context ends")
    return Pattern(tuple(labels), has_context, arities, variables, point)
