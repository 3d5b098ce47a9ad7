"""The instructions of one rewriting step, and the registers that they use.

A step reuses the nodes that it has matched, and writes only the cells that change.
"""

from dataclasses import dataclass, field, replace
from itertools import islice
from typing import NamedTuple, TypeAlias

from holobij.bijections.rules.decision_trees import PARENT, Place
from holobij.bijections.rules.patterns import Term, TypedPattern, Variable, fold
from holobij.classes.specification.sorts import POINT, Kind, Symbol
from holobij.classes.specification.zippers import is_context
from holobij.kernels import rewriting as op
from holobij.kernels.rewriting import FIRST_PART, FOCUS, HOLDER

_IN_TREES = Kind.NODE, Kind.LIST


class Instruction(NamedTuple):
    operation: int
    a: Place | None
    b: Place | None = None
    c: object = 0  # a number, or what the assembler turns into one


class _Around(NamedTuple):
    """A context that is being built: its frames from the top down, inside a matched one or none."""

    outer: Variable | None
    frames: tuple[tuple[Symbol, list[Place]], ...] = ()


_Built: TypeAlias = Place | _Around


@dataclass
class Action:
    """Tracks where the matched nodes are, and which of them can be reused."""

    values: dict[str, Place] = field(default_factory=dict)  # a context is at the node in its hole
    points: dict[str, Place] = field(default_factory=dict)  # the point's node, for each context
    spares: dict[Place, Symbol] = field(default_factory=dict)  # matched, and not yet used again
    held: dict[tuple[Place, int], Place] = field(default_factory=dict)  # cells that are known
    holders: dict[Place, Place] = field(default_factory=dict)  # the same, from each part

    def copy(self) -> "Action":
        return replace(self, **{name: dict(own) for name, own in vars(self).items()})

    def match(self, pattern: TypedPattern, place: Place) -> None:
        """Note where the parts are, in an object that has passed the tests of a pattern."""
        pending, point = [(pattern, place)], place
        while pending:
            pattern, place = pending.pop()
            if isinstance(pattern, Variable):
                self.values[pattern.name] = place
                if is_context(pattern.sort):
                    self.points[pattern.name] = point
                continue
            symbol, places = pattern.symbol, place.of_parts(pattern.symbol)
            pending += reversed(list(zip(pattern.parts, places, strict=True)))
            if symbol.kind == Kind.POINT:
                self.spares[point := place], self.held[place, FOCUS] = POINT, places[0]
            elif symbol.kind == Kind.TOP:
                self.held[point, FIRST_PART] = place
            elif symbol.kind == Kind.FRAME:
                (parent, index), (above, *siblings) = symbol.detail, places
                self._matched(above, parent, [*siblings[:index], place, *siblings[index:]])
            elif symbol.kind != Kind.SLOT:
                self._matched(place, symbol, places)

    def build(self, pattern: TypedPattern, reserved: set[Place]) -> tuple[list[Instruction], Place]:
        """The `reserved` nodes are those of contexts that are used again."""
        builder = _Builder(self, reserved)
        whole = fold(pattern, builder.combine)
        assert isinstance(whole, Place)
        return builder.instructions, whole

    def _matched(self, place: Place, symbol: Symbol, parts: list[Place]) -> None:
        self.spares[place] = symbol
        self.held |= {(place, FIRST_PART + k): part for k, part in enumerate(parts)}
        self.holders |= dict.fromkeys(parts, place)


@dataclass
class _Builder:
    action: Action
    reserved: set[Place]
    instructions: list[Instruction] = field(default_factory=list)

    def combine(self, pattern: TypedPattern, parts: list[_Built]) -> _Built:
        if isinstance(pattern, Variable):
            return (
                _Around(pattern) if is_context(pattern.sort) else self.action.values[pattern.name]
            )
        nodes = [part for part in parts if isinstance(part, Place)]
        if pattern.symbol.kind == Kind.TOP:
            return _Around(None)
        if parts and isinstance(around := parts[0], _Around):
            return self._within(pattern, around, nodes)
        return nodes[0] if pattern.symbol == POINT else self._node(pattern.symbol, nodes)

    def _within(self, term: Term, around: _Around, nodes: list[Place]) -> _Built:
        if term.symbol.kind == Kind.FRAME:
            return _Around(around.outer, (*around.frames, (term.symbol, nodes)))
        if not nodes:
            return around
        top = focus = nodes[0]
        for frame, siblings in reversed(around.frames):
            parent, index = frame.detail
            top = self._node(parent, [*siblings[:index], top, *siblings[index:]])
        if around.outer is None:
            point = self._node(POINT, [top])
        else:
            point = self.action.points[around.outer.name]
            old_top = self.action.values[around.outer.name]
            del self.action.spares[point]
            if top is not old_top:
                self.instructions.append(Instruction(op.LINK, old_top.then(HOLDER), top))
        if self.action.held.get((point, FOCUS)) is not focus:
            self.instructions.append(Instruction(op.AIM, point, focus))
        return point

    def _node(self, symbol: Symbol, parts: list[Place]) -> Place:
        spares, held = self.action.spares, self.action.held

        def changes(place: Place) -> list[Instruction]:
            found = [Instruction(op.RELABEL, place, c=symbol)] * (
                spares.get(place, symbol) != symbol
            )
            cells = enumerate(parts, FIRST_PART)
            return found + [
                Instruction(op.LINK, place, part, cell)
                for cell, part in cells
                if held.get((place, cell)) is not part
            ]

        # A case or a point is not taken for a constructor, since the step will need it again.
        kinds = _IN_TREES if symbol.kind in _IN_TREES else (symbol.kind,)

        def is_free(place: Place | None) -> bool:
            return place in spares and place not in self.reserved and spares[place].kind in kinds

        # The best is one that holds a part already, or else has the right label.
        same = (place for place, own in spares.items() if own == symbol and is_free(place))
        holders = filter(is_free, (self.action.holders.get(part) for part in parts))
        alike = [p for p in (*holders, next(same, None)) if p] or [
            *islice(filter(is_free, spares), 1)
        ]
        if alike:
            place = min(alike, key=lambda own: len(changes(own)))
        else:
            self.instructions.append(Instruction(op.NEW, place := Place(), c=symbol))
        self.instructions += changes(place)
        spares.pop(place, None)
        return place


class Registers:
    """Which places are in registers, on one path."""

    def __init__(self, places: dict[Place, int]) -> None:
        self.places = places

    def copy(self) -> "Registers":
        return Registers(dict(self.places))

    def assign(self, place: Place) -> int:
        return self.places.setdefault(place, len(self.places))

    def loads(self, place: Place | None) -> list[Instruction]:
        """What must be done before a matched place can be used. It then counts as done."""
        missing = []
        while place is not None and place not in self.places and place.previous is not None:
            assert place.offset != PARENT  # the test of a frame loads its node
            missing.append(Instruction(op.LOAD, place, place.previous, place.offset))
            place = place.previous
        for load in reversed(missing):
            assert load.a is not None
            self.assign(load.a)
        return missing[::-1]
