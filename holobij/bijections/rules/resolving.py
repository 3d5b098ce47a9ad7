"""Giving a rule its meaning: the sort of each part, for each sort of hole in its contexts."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from difflib import get_close_matches
from typing import NamedTuple

from holobij.bijections.rules.patterns import Call, Step, Term, TypedPattern, Variable
from holobij.bijections.rules.syntax import Pattern, Rule, RulesError, as_tuple
from holobij.classes.specification.sorts import NIL, PAIR, POINT, UNIT, Kind, Sort, Symbol
from holobij.classes.specification.zippers import TOP, Zipper, frame_symbol, slot_symbol

MAX_HOLES = 10_000  # choices for the contexts of one rule
_MOST_NAMES = 12  # in a message


class Scope(NamedTuple):
    domain: Sort
    codomain: Sort
    states: Sort
    maps: Mapping[str, tuple[Sort, Sort]]  # the two sides of each


class _Misfit(RulesError):
    """The pattern has no term here. With another sort of hole it may have."""


class _OpenHole(Exception):
    def __init__(self, name: str, choices: list[Sort]) -> None:
        self.name, self.choices = name, choices


def steps_of(rule: Rule, scope: Scope) -> list[Step]:
    left_misfits: list[RulesError] = []
    right_misfits: list[RulesError] = []
    steps = []
    for left in _readings(_Side(rule, scope), left_misfits):
        readings = _readings(_Side(rule, scope, left), right_misfits, is_one_enough=True)
        right = readings[0] if readings else _Side(rule, scope, left)
        if readings:
            left.require_no_mistyped_case(right)
        assert left.pattern is not None
        keeps_holes = all(hole.heads == left.holes[c].heads for c, hole in right.holes.items())
        own = left.pattern, tuple(right.calls), right.pattern, left.is_state, right.is_state
        steps.append(Step(rule, *own, keeps_holes))
    if not any(step.end for step in steps):
        raise (right_misfits or left_misfits)[0]
    return steps


def _readings(
    blank: "_Side", misfits: list[RulesError], is_one_enough: bool = False
) -> list["_Side"]:
    """Read one side with each choice of holes that fits."""
    readings: list[_Side] = []
    choices: list[dict[str, Sort]] = [{}]
    for _ in range(MAX_HOLES):
        if not choices or (readings and is_one_enough):
            return readings
        side = _Side(blank.rule, blank.scope, blank.left, choices.pop())
        try:
            side.read()
        except _OpenHole as hole:
            choices += [side.holes | {hole.name: sort} for sort in reversed(hole.choices)]
        except _Misfit as misfit:
            misfits.append(RulesError(*misfit.args))
        else:
            readings.append(side)
    raise blank.rule.left.fault(f"the holes of a rule can have up to {MAX_HOLES:,} choices of type")


@dataclass
class _Side:
    """One side of a rule. A right side knows its `left`."""

    rule: Rule
    scope: Scope
    left: "_Side | None" = None
    holes: dict[str, Sort] = field(default_factory=dict)  # by context
    pattern: TypedPattern | None = None
    variables: dict[str, tuple[Variable, Pattern]] = field(default_factory=dict)
    calls: list[Call] = field(default_factory=list)

    @property
    def written(self) -> Pattern:
        return self.rule.right if self.left else self.rule.left

    @property
    def is_state(self) -> bool:
        written = self.written
        return written.kind in ("word", "name") and written.name in self.scope.states.by_name

    def read(self) -> None:
        whole = self.scope.codomain if self.left else self.scope.domain
        self.pattern = self._pattern(self.written, self.scope.states if self.is_state else whole)
        for name, bound in self.rule.bounds.items() if not self.left else ():
            if name not in self.variables:
                raise bound.fault(f"{name} is no variable of the left side, so it takes no type")

    def require_no_mistyped_case(self, right: "_Side") -> None:
        for name, (variable, written) in self.variables.items():
            if name not in right.variables and variable.slot.kind == Kind.CASE:
                raise self._unknown(written, variable.slot)

    def _pattern(self, written: Pattern, slot: Sort) -> TypedPattern:
        if written.kind == "call":
            return self._call(written, slot)
        if POINT in slot.forms and (written.points or written.kind == "context"):
            return Term(POINT, (self._zipped(written, slot),), slot)
        is_a_variable = written.kind == "word" and not _is_taken(written.name, slot)
        if is_a_variable or written.kind == "variable":
            return self._variable(written, slot)
        symbol, parts = self._head(written, slot)
        pairs = zip(parts, slot.forms[symbol].parts, strict=True)
        return Term(symbol, tuple([self._pattern(*pair) for pair in pairs]), slot)

    def _head(self, written: Pattern, slot: Sort) -> tuple[Symbol, tuple[Pattern, ...]]:
        parts, name = written.parts, written.name
        if written.kind in ("point", "context"):
            if written.kind == "context" and slot.family:
                raise written.fault("a context is outermost in a pointed tree, and holds the point")
            raise written.fault(f"expected {_wanted(slot)}, with no point, not a {written.kind}")
        if slot.heads == {POINT}:
            raise written.fault(f"an object of {slot} has a point, so this pattern needs a •")
        if written.kind == "tuple":
            symbol = PAIR if parts else UNIT
        elif written.kind == "list":
            more = (s for s in slot.forms if s.kind == Kind.LIST and s != NIL)
            symbol = next(more, Symbol(Kind.LIST, "a list with an item", 2)) if parts else NIL
        elif (overloaded := Symbol(Kind.NODE, name, len(parts))) in slot.forms:
            symbol = overloaded  # an operator of `Expressions` may have several arities
        elif name in slot.by_name:
            symbol = slot.by_name[name]
        elif name in slot.constructors:
            symbol = slot.constructors[name]
        else:
            raise self._unknown(written, slot)
        if symbol not in slot.forms:
            raise written.fault(f"expected {_wanted(slot)}, not {symbol.name}", _Misfit)
        if symbol.kind == Kind.CASE and parts:
            whole = as_tuple(parts, written.where)
            parts = () if whole.kind == "tuple" and not (whole.parts or symbol.arity) else (whole,)
        if len(parts) != symbol.arity:
            wanted = f"{symbol.arity} part{'s' * (symbol.arity != 1)}"
            raise written.fault(f"{name} takes {wanted}, not {len(written.parts)}")
        if written.kind == "word" and self.left and name in self.left.variables:
            raise written.fault(
                f"{name} is a variable on the left, and no variable here: rename it"
            )
        return symbol, parts

    def _zipped(self, written: Pattern, slot: Sort) -> Term:
        (zipper,) = slot.forms[POINT].parts
        assert isinstance(zipper, Zipper)
        if written.points != 1:
            raise written.fault(f"a pointed tree has one •, and this has {written.points}")
        context: TypedPattern
        if written.kind == "context":
            hole = self._hole(written, zipper)
            context = Variable(written.name, zipper.contexts[hole], zipper.contexts[hole])
            self.variables[written.name] = context, written
            (written,) = written.parts
        else:
            hole = zipper.root
            context = Term(TOP, (), zipper.contexts[hole])
        while written.kind != "point":
            symbol, parts = self._head(written, hole)
            pairs = list(zip(parts, hole.forms[symbol].parts, strict=True))
            index = next(k for k, part in enumerate(parts) if part.points)
            written, inner = pairs.pop(index)
            frame, around = frame_symbol(symbol, index), zipper.contexts[inner]
            above = Term(slot_symbol(hole, 1), (context,), around.forms[frame].parts[0])
            context = Term(frame, (above, *[self._pattern(*pair) for pair in pairs]), around)
            hole = inner
        if (symbol := slot_symbol(hole, 2)) not in zipper.forms:
            raise written.fault(f"no object of {hole} can have the point", _Misfit)
        subtree = self._pattern(written.parts[0], zipper.forms[symbol].parts[1])
        return Term(symbol, (context, subtree), zipper)

    def _hole(self, written: Pattern, zipper: Zipper) -> Sort:
        name, choices = written.name, list(zipper.contexts)
        if name in self.variables:
            raise written.fault(f"{name} stands twice, and a context can stand only once")
        if name in self.rule.bounds:
            raise self.rule.bounds[name].fault(f"{name} is a context, so it takes no type")
        if self.left:
            if name not in self.left.holes:
                raise written.fault(f"the left side has no context {name}")
            heads = self.left.holes[name].heads
            choices.sort(key=lambda hole: hole.heads != heads)
        if name not in self.holes:
            raise _OpenHole(name, choices)
        return self.holes[name]

    def _variable(self, written: Pattern, slot: Sort) -> Variable:
        name = written.name
        if self.left:
            if name in self.left.holes:
                raise written.fault(f"{name} is a context, so it needs [...] after it")
            if name not in self.left.variables:
                raise self._unknown(written, slot, ", nor a variable of the left side")
            variable = _placed(name, self.left.variables[name][0].sort, written, slot)
        elif name in self.variables:
            raise written.fault(f"{name} stands twice on the left, but a rule cannot compare parts")
        elif bound := self.rule.bounds.get(name):
            if slot.family is None or not (heads := slot.family.named(bound.name)):
                raise bound.fault(f"{bound.name} is no type that {name} could have")
            variable = Variable(name, slot.only(heads), slot)
            if not variable.sort.forms:
                raise bound.fault(f"expected {_wanted(slot)}, not {bound.name}", _Misfit)
        else:
            variable = Variable(name, slot, slot)
        self.variables[name] = variable, written
        return variable

    def _call(self, written: Pattern, slot: Sort) -> Variable:
        if _is_taken(written.name, slot):
            raise written.fault(
                f"{written.name} is a map, and a constructor or case too: rename it"
            )
        if written.name not in self.scope.maps or not self.left:  # as only code can write it
            raise written.fault("a call stands on the right, and names a map of using= or self")
        domain, codomain = self.scope.maps[written.name]
        argument = self._pattern(as_tuple(written.parts, written.where), domain)
        name = f"\"'{len(self.calls)}"  # no word of a rule has both quotes
        self.calls.append(Call(written.name, argument, Variable(name, codomain, codomain)))
        return _placed(name, codomain, written, slot)

    def _unknown(self, written: Pattern, slot: Sort, more: str = "") -> RulesError:
        name, known = written.name, list(slot.by_name)
        if written is self.written:
            known += self.scope.states.by_name
        if name in self.scope.maps and not self.left:
            return written.fault(f"{name} is a map, and a call can stand only on the right")
        if self.left and written.kind == "name":
            known += self.scope.maps
        known += self.left.variables if self.left and written.kind == "word" else ()
        hints = [f"; did you mean {close}?" for close in get_close_matches(name, known, 1)]
        what = "case" if slot.kind == Kind.CASE else "constructor"
        hint = hints[0] if hints else f"; expected {_wanted(slot)}"
        if self.left and written.parts and not hints:
            hint += "; to apply this map to a part, write self(...)"
        return written.fault(f"{name} is no {what} of {slot}{more}{hint}")


def _placed(name: str, source: Sort, written: Pattern, slot: Sort) -> Variable:
    """A value from elsewhere. Read backwards, it is known by the heads that it had there."""
    variable = Variable(name, slot.only(source.heads), slot)
    is_other_list = slot.kind == Kind.LIST and not source.heads - {NIL} <= slot.heads
    if is_other_list or not variable.sort.forms:
        found = f"{written.name}(...)" if written.kind == "call" else name
        raise written.fault(f"expected {_wanted(slot)}, but {found} is in {source}", _Misfit)
    return variable


def _is_taken(name: str, slot: Sort) -> bool:
    return name in slot.by_name or name in slot.constructors


def _wanted(slot: Sort) -> str:
    *others, last = [symbol.name for symbol in slot.forms]
    if slot.kind == Kind.LIST or len(others) >= _MOST_NAMES:
        return f"an object of {slot}"
    return f"{', '.join(others)} or {last}" if others else last
