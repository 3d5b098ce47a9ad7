"""One Lean 4 file for a map. Lean takes nothing in it on trust, not even the prover's verdict."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import astuple
from fractions import Fraction
from typing import NamedTuple

from holobij.claims.claim import Claim
from holobij.claims.size_maps import Line, along
from holobij.proving import lean_texts
from holobij.proving.lean_clauses import (
    NotExportable,
    clauses_of,
    components,
    descent_of,
    nodes_in,
    shapes_of,
)
from holobij.proving.lean_types import NODES, LeanTypes, Names, mutually
from holobij.rules.chains import chain_of, reversed_chain
from holobij.rules.measures import line_of
from holobij.rules.patterns import Step, Term, Variable, variables
from holobij.rules.sides import Side
from holobij.rules.sorts import SIZE
from holobij.rules.ways import Chain, Rules, Way, misuse

_SAME = Fraction(1), Fraction(0)


class _Path(NamedTuple):
    """What is known at the end of one clause."""

    calls: tuple[tuple[Chain, str], ...] = ()  # each with its argument
    equations: tuple[str, ...] = ()  # the names of those that say what a call gave


def lean_file(claim: Claim) -> str:
    return "\n\n".join(_File(claim).blocks()) + "\n"


def _chain(claim: Claim) -> Chain:
    if (chain := chain_of(claim, as_stated=True)) is None:
        raise NotExportable(
            f"{claim.name} is one case of a map, or a sum of maps on numbered cases: export those"
        )
    return chain


def _line(chain: Chain, measure: str) -> Line:
    slope, offset = _SAME
    for way in chain if measure == SIZE else ():
        a, b = line_of(way.rules) or _SAME
        a, b = (1 / a, -b / a) if way.is_backward else (a, b)
        slope, offset = a * slope, a * offset + b
    return slope, offset


class _File:
    def __init__(self, claim: Claim) -> None:
        self._title, self._chain, self._names = repr(claim), _chain(claim), Names()
        self._measures = SIZE, *claim.domain.marks
        self._rules = list(dict.fromkeys(way.rules for way in self._chain))
        for rules in self._rules:  # the list grows as it is read
            called = (w.rules for name in rules.callees for w in self._callee(rules.forward, name))
            self._rules += [each for each in dict.fromkeys(called) if each not in self._rules]
        roles = {self._chain[0].start.sort: "Domain", self._chain[-1].end.sort: "Codomain"}
        for rules in self._rules:
            for side, role in (
                (rules.domain, "From"),
                (rules.codomain, "To"),
                (rules.states, "State"),
            ):
                roles |= {side.sort: role} if side and side.sort not in roles else {}
        self._types = LeanTypes(roles, claim.domain.marks, self._names)
        self._functions: dict[Chain, str] = {}
        self._clauses: dict[Way, list[list[Step]]] = {}

    def blocks(self) -> Iterator[str]:
        has_states = any(rules.states for rules in self._rules)
        yield lean_texts.HEADER.format(title=lean_texts.comment(self._title))
        yield from self._types.definitions([*self._measures, *[NODES] * has_states])
        yield from [lean_texts.LOOPS] * has_states
        yield from self._define(self._chain)
        there, back = self._functions[self._chain], self._functions[reversed_chain(self._chain)]
        start, end = (self._types.name(side.sort) for side in self._sides(self._chain))
        yield lean_texts.CLAIM.format(start=start, end=end, there=there, back=back)
        for number, measure in enumerate(self._measures):
            name = self._types.function(measure, self._chain[0].start.sort).removesuffix(
                f"_{start}"
            )
            claim = self._keeps(self._chain, measure, "forward x")
            yield f"theorem keeps_{name} (x : {start}) : {claim} := {there}_keeps{number} x"
        yield lean_texts.FOOTER

    def _callee(self, way: Way, name: str) -> Chain:
        callee = way.rules.callee(name)
        chain = (callee.forward,) if isinstance(callee, Rules) else _chain(callee)
        return reversed_chain(chain) if way.is_backward else chain

    @staticmethod
    def _sides(chain: Chain) -> tuple[Side, Side]:
        return chain[0].start, chain[-1].end

    def _define(self, chain: Chain) -> Iterator[str]:
        """Both directions of a map, with their theorems, after all that they call."""
        if chain in self._functions:
            return
        if len(chain) > 1:
            for way in chain:
                yield from self._define((way,))
            yield from self._composition(chain)
            return
        rules = chain[0].rules
        cycle = [each for each in rules.needed if rules in each.needed]
        for each in cycle:
            self._name((each.forward,), self._names.users(each.declared.name, "map"))
        for each in cycle:
            for name in each.callees:
                yield from self._define(self._callee(each.forward, name))
            self._read(each, cycle)
        yield "\n".join(f"-- {lean_texts.comment(r.text)}" for each in cycle for r in each.written)
        yield from self._loop(rules) if rules.states else self._recursion(cycle)

    def _name(self, chain: Chain, stem: str) -> None:
        stem = stem.removesuffix("_")
        self._functions[chain] = self._names.own(f"{stem}_there")
        self._functions[reversed_chain(chain)] = self._names.own(f"{stem}_back")

    def _read(self, rules: Rules, cycle: Sequence[Rules]) -> None:
        groups = []
        for step in rules.forward.steps:
            if step.end is None or misuse(step):
                raise NotExportable(f"{step.rule} cannot be read backwards")
            chains = [(rules.forward,), *(self._callee(rules.forward, c.name) for c in step.calls)]
            scales = any(_line(chain, SIZE)[0] != 1 for chain in chains)
            groups.append(clauses_of(step, self._types, scales))
        self._clauses[rules.forward] = groups
        self._clauses[rules.backward] = [[clause.reversed() for clause in own] for own in groups]
        for way in rules.forward, rules.backward:
            for clause in (clause for own in self._clauses[way] for clause in own):
                own = {variable.name for variable in variables(clause.start)}
                for name, argument, _ in clause.calls:
                    if rules.callee(name) not in cycle:
                        continue
                    if rules.states:
                        raise NotExportable(f"{rules.declared.name} has both states and recursion")
                    is_inner = {variable.name for variable in variables(argument)} <= own
                    if not is_inner or nodes_in(argument) > nodes_in(clause.start):
                        raise NotExportable(
                            f"{clause.rule} recurses on more than a part of its object"
                        )

    def _recursion(self, cycle: Sequence[Rules]) -> Iterator[str]:
        directions = [each.forward for each in cycle], [each.backward for each in cycle]
        for ways in directions:
            yield mutually([self._function(way, self._functions[way,]) for way in ways])
        for ways in directions:
            yield mutually([self._undone(way, "") for way in ways])
            for number in range(len(self._measures)):
                yield mutually([self._kept(way, number, "") for way in ways])

    def _loop(self, rules: Rules) -> Iterator[str]:
        assert rules.states is not None
        ways = rules.forward, rules.backward
        for way in ways:
            yield self._function(way, f"{self._functions[way,]}_step")
            yield from self._descent(way)
        for way in ways:
            there, back = (self._functions[own,] for own in (way, way.opposite))
            start, end = (self._types.name(side.sort) for side in (way.start, way.end))
            yield lean_texts.LOOP.format(there=there, start=start, end=end)
        for way in ways:
            there, back = (self._functions[own,] for own in (way, way.opposite))
            yield self._undone(way, "_step")
            yield lean_texts.LOOP_UNDONE.format(there=there, back=back)
            for number, measure in enumerate(self._measures):
                yield self._kept(way, number, "_step")
                claim = self._keeps((way,), measure, f"{there} x")
                yield lean_texts.LOOP_KEEPS.format(there=there, number=number, claim=claim)

    def _descent(self, way: Way) -> Iterator[str]:
        states, name, types = way.rules.states, self._functions[way,], self._types
        assert states is not None
        descent = descent_of(states.sort, [c for own in self._clauses[way] for c in own])
        if descent is None:
            raise NotExportable(
                f"no tree or context in the states of {way.rules.declared.name} loses nodes at "
                f"each turn of its loop{', when it is read backwards' * way.is_backward}"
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
            way,
            f"theorem {name}_falls : ∀ x, Falls {name}_measure x ({name}_step x)",
            lambda _, path: _proof([], f"{name}_step", path, _arithmetic(unfolded)),
        )

    def _composition(self, chain: Chain) -> Iterator[str]:
        self._name(chain, self._names.own("composed"))
        for own in chain, reversed_chain(chain):
            start, end = (self._types.name(side.sort) for side in self._sides(own))
            yield f"def {self._functions[own]} (x : {start}) : {end} := {self._images(own)[-1]}"
        for own in chain, reversed_chain(chain):
            there, back = self._functions[own], self._functions[reversed_chain(own)]
            parts = [self._functions[way,] for way in own]
            lemmas = ", ".join([there, back, *(f"{part}_undone" for part in dict.fromkeys(parts))])
            head = f"theorem {there}_undone (x) : {back} ({there} x) = x := by"
            yield f"{head}\n  simp only [{lemmas}]"
            for number, measure in enumerate(self._measures):
                claim, images = self._keeps(own, measure, f"{there} x"), self._images(own)
                facts = [
                    f"  have := {f}_keeps{number} {x}" for f, x in zip(parts, images, strict=False)
                ]
                head = f"theorem {there}_keeps{number} (x) : {claim} := by"
                yield "\n".join([head, *facts, f"  unfold {there}", "  omega"])

    def _images(self, chain: Chain) -> list[str]:
        texts = ["x"]
        for way in chain:
            texts.append(f"({self._functions[way,]} {texts[-1]})")
        return texts

    def _function(self, way: Way, name: str) -> str:
        states = f" ⊕ {self._types.name(way.rules.states.sort)}" if way.rules.states else ""
        start, end = (self._types.name(side.sort) + states for side in (way.start, way.end))
        return self._by_clauses(way, f"def {name} : {start} → {end}", lambda end, _: end, False)

    def _undone(self, way: Way, suffix: str) -> str:
        there, back = (self._functions[own,] + suffix for own in (way, way.opposite))

        def proof(_: str, path: _Path) -> str:
            facts = [f"{self._functions[callee]}_undone {x}" for callee, x in path.calls]
            closing = [f"rw [{back}]", *["simp_all"] * bool(facts)]
            return _proof(facts, there, path, closing)

        return self._by_clauses(way, f"theorem {there}_undone : ∀ x, {back} ({there} x) = x", proof)

    def _kept(self, way: Way, number: int, suffix: str) -> str:
        there, measure = self._functions[way,] + suffix, self._measures[number]
        claim = self._keeps((way,), measure, f"{there} x")
        if states := way.rules.states:
            end, start = self._measured((way,), measure, "y", "y")
            # A state has the size that it had in the domain of the rules.
            line = _line((way,), measure)
            scale = _scales(line)[not way.is_backward]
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
            facts = [f"{self._functions[callee]}_keeps{number} {x}" for callee, x in path.calls]
            return _proof(facts, there, path, _arithmetic(unfolded))

        return self._by_clauses(way, f"theorem {there}_keeps{number} : ∀ x, {claim}", proof)

    def _keeps(self, chain: Chain, measure: str, image: str) -> str:
        return " = ".join(self._measured(chain, measure, f"({image})", "x"))

    def _measured(self, chain: Chain, measure: str, image: str, value: str) -> tuple[str, str]:
        """The two sides of the equation between the sizes, in natural numbers."""
        (start, end), (on_end, on_start) = self._sides(chain), _scales(_line(chain, measure))
        first = _scaled(self._measure_of(end, measure, image), *on_end)
        return first, _scaled(self._measure_of(start, measure, value), *on_start)

    def _measure_of(self, side: Side, measure: str, value: str) -> str:
        text, shift = f"{self._types.function(measure, side.sort)} {value}", side.shift.get(measure)
        return f"({text} + {shift})" if shift else text

    def _by_clauses(
        self, way: Way, head: str, leaf: Callable[[str, _Path], str], names_equations: bool = True
    ) -> str:
        """A function, or a theorem about it, with the same cases."""

        def wrapped(text: str, is_state: bool) -> str:
            return f"{'.inr' if is_state else '.inl'} {text}" if way.rules.states else text

        def body(clauses: Sequence[Step], values: dict[str, str], path: _Path) -> str:
            clause, done = clauses[0], len(path.calls)
            if done == len(clause.calls):
                assert clause.end is not None
                return leaf(wrapped(self._types.text(clause.end, values), clause.to_state), path)
            name, argument, result = clause.calls[done]
            callee, given = self._callee(way, name), self._types.text(argument, values)
            call = f"{self._functions[callee]} {given}"
            path = path._replace(calls=(*path.calls, (callee, given)))
            if isinstance(result, Variable):
                return body(clauses, values | {result.name: f"({call})"}, path)
            path = path._replace(equations=(*path.equations, equation := f"eq{done + 1}"))
            results = [self._types.text(each.calls[done].result, values) for each in clauses]
            cases = _grouped(results, clauses)
            lines = [f"match {f'{equation} : ' * names_equations}{call} with"]
            lines += [f"| {text} => {_indented(body(own, values, path))}" for text, own in cases]
            return "(\n" + "\n".join(lines) + ")"

        lines = [head]
        for clauses in self._clauses[way]:
            values = {name: name for clause in clauses for name in clause.sources}
            starts = [self._types.text(clause.start, values) for clause in clauses]
            for text, own in _grouped(starts, clauses):
                found = _indented(_indented(body(own, values, _Path())))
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
