"""One direction of a map in Lean: its function, and theorems that follow the same cases."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple
from typing import NamedTuple

from holobij._base.trampoline import Trampolined, trampoline
from holobij.bijections.claim import Claim
from holobij.bijections.prover.lean_clauses import (
    NotExportableError,
    components,
    descent_of,
    shapes_of,
)
from holobij.bijections.prover.lean_types import NODES, LeanTypes
from holobij.bijections.rules.chains import chain_of, reversed_chain
from holobij.bijections.rules.measures import line_along
from holobij.bijections.rules.patterns import Step, Term, Variable, variables
from holobij.bijections.rules.rule_sets import Chain, Direction, RuleSet
from holobij.bijections.size_maps import SAME_SIZE, along
from holobij.classes.piecewise import Line
from holobij.classes.sides import Side
from holobij.classes.specification.sorts import SIZE


class _Path(NamedTuple):
    """What is known at the end of one clause."""

    calls: tuple[tuple[Chain, str], ...] = ()  # each with its argument
    equations: tuple[str, ...] = ()  # the names of those that say what a call gave


def exported_chain(claim: Claim) -> Chain:
    if (chain := chain_of(claim, as_stated=True)) is None:
        raise NotExportableError(
            f"{claim.name} is one case of a map, or a sum of maps on numbered cases: export those"
        )
    return chain


def chain_line(chain: Chain, measure: str) -> Line:
    slope, offset = SAME_SIZE.line
    for direction in chain if measure == SIZE else ():
        a, b = line_along(direction) or SAME_SIZE.line
        slope, offset = a * slope, a * offset + b
    return slope, offset


def callee_of(direction: Direction, name: str) -> Chain:
    callee = direction.rules.callee(name)
    chain = (callee.forward,) if isinstance(callee, RuleSet) else exported_chain(callee)
    return reversed_chain(chain) if direction.is_backward else chain


def sides_of(chain: Chain) -> tuple[Side, Side]:
    return chain[0].start, chain[-1].end


class Writer:
    """A direction needs its name and its clauses first, and so does each map that it calls."""

    def __init__(self, types: LeanTypes, measures: Sequence[str]) -> None:
        self._types, self._measures = types, measures
        self.names: dict[Chain, str] = {}
        self.clauses: dict[Direction, list[list[Step]]] = {}  # for each step

    def descent(self, direction: Direction) -> Iterator[str]:
        states, name, types = direction.rules.states, self.names[direction,], self._types
        assert states is not None
        descent = descent_of(states.sort, [c for own in self.clauses[direction] for c in own])
        if descent is None:
            raise NotExportableError(
                f"no tree or context in the states of {direction.rules.declared.name} loses nodes "
                f"at each turn of its loop{', when it is read backwards' * direction.is_backward}"
            )
        lines = [f"def {name}_measure : {types.name(states.sort)} → Nat"]
        for shape in shapes_of(states.sort, "x"):
            assert isinstance(shape, Term)
            terms = [str(descent.rank[shape.symbol])]
            if (index := descent.component[shape.symbol]) is not None:
                part = components(shape)[index]
                assert isinstance(part, Variable)
                terms.append(
                    f"{len(descent.rank)} * {types.function(NODES, part.slot)} {part.name}"
                )
            text = types.text(
                shape, {variable.name: variable.name for variable in variables(shape)}
            )
            lines.append(f"  | {text} => {' + '.join(terms)}")
        yield "\n".join(lines)
        unfolded = [f"{name}_measure", "Falls", "stepsLeft", *types.functions(NODES)]
        yield self._by_clauses(
            direction,
            f"theorem {name}_falls : ∀ x, Falls {name}_measure x ({name}_step x)",
            lambda _, path: _proof([], f"{name}_step", path, _arithmetic(unfolded)),
        )

    def function(self, direction: Direction, name: str) -> str:
        states = (
            f" ⊕ {self._types.name(direction.rules.states.sort)}" if direction.rules.states else ""
        )
        start, end = (
            self._types.name(side.sort) + states for side in (direction.start, direction.end)
        )
        return self._by_clauses(
            direction, f"def {name} : {start} → {end}", lambda end, _: end, False
        )

    def undone(self, direction: Direction, suffix: str) -> str:
        there, back = (self.names[own,] + suffix for own in (direction, direction.opposite))

        def proof(_: str, path: _Path) -> str:
            facts = [f"{self.names[callee]}_undone {x}" for callee, x in path.calls]
            closing = [f"rw [{back}]", *["simp_all"] * bool(facts)]
            return _proof(facts, there, path, closing)

        return self._by_clauses(
            direction, f"theorem {there}_undone : ∀ x, {back} ({there} x) = x", proof
        )

    def kept(self, direction: Direction, number: int, suffix: str) -> str:
        there, measure = self.names[direction,] + suffix, self._measures[number]
        claim = self.keeps((direction,), measure, f"{there} x")
        if states := direction.rules.states:
            end, start = self._measured((direction,), measure, "y", "y")
            # A state has the size that it had in the domain of the rules.
            line = chain_line((direction,), measure)
            scale = _scales(line)[not direction.is_backward]
            state = _scaled(self._measure_of(states, measure, "y"), *scale)
            claim = (
                f"Sum.elim (fun y => {end}) (fun y => {state}) ({there} x)\n"
                f"    = Sum.elim (fun y => {start}) (fun y => {state}) x"
            )
        unfolded = [
            *["Sum.elim_inl", "Sum.elim_inr"] * bool(states),
            *self._types.functions(measure),
        ]

        def proof(_: str, path: _Path) -> str:
            facts = [f"{self.names[callee]}_keeps{number} {x}" for callee, x in path.calls]
            return _proof(facts, there, path, _arithmetic(unfolded))

        return self._by_clauses(direction, f"theorem {there}_keeps{number} : ∀ x, {claim}", proof)

    def keeps(self, chain: Chain, measure: str, image: str) -> str:
        return " = ".join(self._measured(chain, measure, f"({image})", "x"))

    def _measured(self, chain: Chain, measure: str, image: str, value: str) -> tuple[str, str]:
        """The two sides of the equation between the sizes, in natural numbers."""
        (start, end), (on_end, on_start) = sides_of(chain), _scales(chain_line(chain, measure))
        first = _scaled(self._measure_of(end, measure, image), *on_end)
        return first, _scaled(self._measure_of(start, measure, value), *on_start)

    def _measure_of(self, side: Side, measure: str, value: str) -> str:
        text, shift = f"{self._types.function(measure, side.sort)} {value}", side.shift.get(measure)
        return f"({text} + {shift})" if shift else text

    def _by_clauses(
        self,
        direction: Direction,
        head: str,
        leaf: Callable[[str, _Path], str],
        names_equations: bool = True,
    ) -> str:
        """A function, or a theorem about it, with the same cases."""

        def wrapped(text: str, is_state: bool) -> str:
            return f"{'.inr' if is_state else '.inl'} {text}" if direction.rules.states else text

        def body(clauses: Sequence[Step], values: dict[str, str], path: _Path) -> Trampolined[str]:
            clause, done = clauses[0], len(path.calls)
            if done == len(clause.calls):
                assert clause.end is not None
                return leaf(wrapped(self._types.text(clause.end, values), clause.to_state), path)
            name, argument, result = clause.calls[done]
            callee, given = callee_of(direction, name), self._types.text(argument, values)
            call = f"{self.names[callee]} {given}"
            path = path._replace(calls=(*path.calls, (callee, given)))
            if isinstance(result, Variable):
                return (yield body(clauses, values | {result.name: f"({call})"}, path))
            path = path._replace(equations=(*path.equations, equation := f"eq{done + 1}"))
            results = [self._types.text(each.calls[done].result, values) for each in clauses]
            lines = [f"match {f'{equation} : ' * names_equations}{call} with"]
            for text, own in _grouped(results, clauses):
                found = yield body(own, values, path)
                lines.append(f"| {text} => {_indented(found)}")
            return "(\n" + "\n".join(lines) + ")"

        lines = [head]
        for clauses in self.clauses[direction]:
            values = {name: name for clause in clauses for name in clause.sources}
            starts = [self._types.text(clause.start, values) for clause in clauses]
            for text, own in _grouped(starts, clauses):
                found = _indented(_indented(trampoline(body(own, values, _Path()))))
                lines.append(f"  | {wrapped(text, own[0].from_state)} => {found}")
        return "\n".join(lines)


def _grouped(texts: Sequence[str], clauses: Sequence[Step]) -> list[tuple[str, list[Step]]]:
    groups = defaultdict(list)
    for text, clause in zip(texts, clauses, strict=True):
        groups[text].append(clause)
    return list(groups.items())


def _indented(text: str) -> str:
    return text.replace("\n", "\n  ")


def _scales(line: Line) -> tuple[tuple[int, int], tuple[int, int]]:
    """A factor and a term for the size of an image, and for that of its object."""
    rise, offset, step = astuple(along(line))
    return (step, max(-offset, 0)), (rise, max(offset, 0))


def _scaled(text: str, factor: int, term: int) -> str:
    return f"{factor} * " * (factor != 1) + text + f" + {term}" * bool(term)


def _arithmetic(unfolded: Sequence[str]) -> list[str]:
    return [f"simp only [{', '.join(unfolded)}] at *", "omega"]


def _proof(facts: Sequence[str], function: str, path: _Path, closing: Sequence[str]) -> str:
    """Any tactic may close the goal, so each applies only to what the last has left."""
    names = [f"fact{k}" for k in range(1, len(facts) + 1)]
    tactics = [f"rw [{function}]"]
    if path.equations:
        tactics.append(f"simp only [{', '.join(path.equations)}] at {' '.join(names)} ⊢")
    lines = [f"have {name} := {fact}" for name, fact in zip(names, facts, strict=True)]
    lines.append(" <;> ".join(f"({tactic})" for tactic in [*tactics, *closing]))
    return "by\n" + "\n".join(lines) if facts else f"by {lines[0]}"
