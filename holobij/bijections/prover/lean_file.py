"""One Lean 4 file for a map. Lean takes nothing in it on trust, not even the prover's verdict."""

from collections.abc import Iterator, Sequence

from holobij.bijections.prover import lean_texts
from holobij.bijections.prover.derivation import Composition, Induction, Inference, SideBySide
from holobij.bijections.prover.lean_clauses import NotExportableError, clauses_of, nodes_in
from holobij.bijections.prover.lean_functions import (
    Writer,
    callee_of,
    chain_line,
    exported_chain,
    sides_of,
)
from holobij.bijections.prover.lean_types import NODES, LeanTypes, Names, mutually
from holobij.bijections.rules.chains import reversed_chain
from holobij.bijections.rules.patterns import variables
from holobij.bijections.rules.rule_sets import Chain, Direction, RuleSet, misuse
from holobij.classes.specification.sorts import SIZE


def lean_file(derivation: Sequence[Inference]) -> str:
    return "\n\n".join(_File(derivation).blocks()) + "\n"


def _cycles_in(inference: Inference) -> list[list[RuleSet]]:
    """A sum or a product of maps is written as rules that call them."""
    if isinstance(inference, SideBySide):
        return [[exported_chain(inference.claim)[0].rules]]
    return inference.cycles if isinstance(inference, Induction) else []


class _File:
    def __init__(self, derivation: Sequence[Inference]) -> None:
        claim, self._derivation = derivation[0].claim, derivation
        self._title, self._chain = repr(claim), exported_chain(claim)
        self._names = Names("x")  # the argument of each definition, which would hide a type
        self._measures = SIZE, *claim.domain.marks
        self._rules = [
            r for inference in derivation for cycle in _cycles_in(inference)[::-1] for r in cycle
        ]
        roles = {self._chain[0].start.sort: "Domain", self._chain[-1].end.sort: "Codomain"}
        for rules in self._rules:
            roles.setdefault(rules.domain.sort, "From")
            roles.setdefault(rules.codomain.sort, "To")
            if rules.states:
                roles.setdefault(rules.states.sort, "State")
        self._types = LeanTypes(roles, claim.domain.marks, self._names)
        self._writer = Writer(self._types, self._measures)

    def blocks(self) -> Iterator[str]:
        has_states = any(rules.states for rules in self._rules)
        yield lean_texts.HEADER.format(title=lean_texts.comment(self._title))
        yield from self._types.definitions([*self._measures, *[NODES] * has_states])
        yield from [lean_texts.LOOPS] * has_states
        for inference in reversed(self._derivation):
            for cycle in _cycles_in(inference):
                yield from (
                    self._define(cycle) if (cycle[0].forward,) not in self._writer.names else ()
                )
            chain = exported_chain(inference.claim) if isinstance(inference, Composition) else ()
            yield from self._composition(chain) if chain and chain not in self._writer.names else ()
        there, back = self._names_of(self._chain)
        start, end = (self._types.name(side.sort) for side in sides_of(self._chain))
        yield lean_texts.CLAIM.format(start=start, end=end, there=there, back=back)
        for number, measure in enumerate(self._measures):
            name = self._types.prefixes[measure]
            claim = self._writer.keeps(self._chain, measure, "forward x")
            yield f"theorem keeps_{name} (x : {start}) : {claim} := {there}_keeps{number} x"
        theorems = (f"keeps_{self._types.prefixes[measure]}" for measure in self._measures)
        yield "\n".join(f"#print axioms {t}" for t in ["left_inverse", "right_inverse", *theorems])
        yield "end Holobij"

    def _define(self, cycle: Sequence[RuleSet]) -> Iterator[str]:
        """Both directions of maps that call each other, with their theorems."""
        for each in cycle:
            self._name((each.forward,), self._names.users(each.declared.name, "map"))
        for each in cycle:
            self._read(each, cycle)
        yield "\n".join(f"-- {lean_texts.comment(r.text)}" for each in cycle for r in each.written)
        yield from self._loop(cycle[0]) if cycle[0].states else self._recursion(cycle)

    def _names_of(self, chain: Chain) -> tuple[str, str]:
        return self._writer.names[chain], self._writer.names[reversed_chain(chain)]

    def _name(self, chain: Chain, stem: str) -> None:
        stem = stem.removesuffix("_")
        self._writer.names[chain] = self._names.own(f"{stem}_there")
        self._writer.names[reversed_chain(chain)] = self._names.own(f"{stem}_back")

    def _read(self, rules: RuleSet, cycle: Sequence[RuleSet]) -> None:
        groups = []
        for step in rules.forward.steps:
            if step.end is None or misuse(step):
                raise NotExportableError(f"{step.rule} cannot be read backwards")
            chains = [(rules.forward,), *(callee_of(rules.forward, c.name) for c in step.calls)]
            scales = any(chain_line(chain, SIZE)[0] != 1 for chain in chains)
            groups.append(clauses_of(step, self._types, scales))
        self._writer.clauses[rules.forward] = groups
        self._writer.clauses[rules.backward] = [
            [clause.reversed() for clause in own] for own in groups
        ]
        for direction in rules.forward, rules.backward:
            for clause in (clause for own in self._writer.clauses[direction] for clause in own):
                own = {variable.name for variable in variables(clause.start)}
                for name, argument, _ in clause.calls:
                    if rules.callee(name) not in cycle:
                        continue
                    if rules.states:
                        raise NotExportableError(
                            f"{rules.declared.name} has both states and recursion"
                        )
                    is_inner = {variable.name for variable in variables(argument)} <= own
                    if not is_inner or nodes_in(argument) > nodes_in(clause.start):
                        raise NotExportableError(
                            f"{clause.rule} recurses on more than a part of its object"
                        )

    def _recursion(self, cycle: Sequence[RuleSet]) -> Iterator[str]:
        both = [each.forward for each in cycle], [each.backward for each in cycle]
        for directions in both:
            yield mutually(
                [
                    self._writer.function(direction, self._writer.names[direction,])
                    for direction in directions
                ]
            )
        for directions in both:
            yield mutually([self._writer.undone(direction, "") for direction in directions])
            for number, measure in enumerate(self._measures):
                yield from self._without_the_mark(directions, number)
                if own := [direction for direction in directions if _keeps(direction, measure)]:
                    yield mutually([self._writer.kept(direction, number, "") for direction in own])

    def _loop(self, rules: RuleSet) -> Iterator[str]:
        assert rules.states is not None
        directions = rules.forward, rules.backward
        for direction in directions:
            yield self._writer.function(direction, f"{self._writer.names[direction,]}_step")
            yield from self._writer.descent(direction)
        for direction in directions:
            start, end = (self._types.name(side.sort) for side in (direction.start, direction.end))
            yield lean_texts.LOOP.format(there=self._writer.names[direction,], start=start, end=end)
        for direction in directions:
            there, back = self._names_of((direction,))
            yield self._writer.undone(direction, "_step")
            yield lean_texts.LOOP_UNDONE.format(there=there, back=back)
            for number, measure in enumerate(self._measures):
                yield from self._without_the_mark([direction], number)
                if _keeps(direction, measure):
                    yield self._writer.kept(direction, number, "_step")
                    claim = self._writer.keeps((direction,), measure, f"{there} x")
                    yield lean_texts.LOOP_KEEPS.format(there=there, number=number, claim=claim)

    def _without_the_mark(self, directions: Sequence[Direction], number: int) -> Iterator[str]:
        """An inner map may lack a mark of the whole on both sides, whatever its states have."""
        measure = self._measures[number]
        for direction in directions:
            if not _keeps(direction, measure) and not _adds(direction, measure):
                there = self._writer.names[direction,]
                claim = self._writer.keeps((direction,), measure, f"{there} x")
                yield f"theorem {there}_keeps{number} (x) : {claim} := rfl"

    def _composition(self, chain: Chain) -> Iterator[str]:
        self._name(chain, self._names.own("composed"))
        both = dict.fromkeys([chain, reversed_chain(chain)])  # one, for f then its inverse
        for own in both:
            start, end = (self._types.name(side.sort) for side in sides_of(own))
            yield f"def {self._writer.names[own]} (x : {start}) : {end} := {self._images(own)[-1]}"
        for own in both:
            there, back = self._names_of(own)
            parts = [self._writer.names[direction,] for direction in own]
            lemmas = ", ".join([there, back, *(f"{part}_undone" for part in dict.fromkeys(parts))])
            head = f"theorem {there}_undone (x) : {back} ({there} x) = x := by"
            yield f"{head}\n  simp only [{lemmas}]"
            for number, measure in enumerate(self._measures):
                if any(_adds(direction, measure) for direction in own):
                    continue
                claim, images = self._writer.keeps(own, measure, f"{there} x"), self._images(own)
                facts = [
                    f"  have := {f}_keeps{number} {x}" for f, x in zip(parts, images, strict=False)
                ]
                head = f"theorem {there}_keeps{number} (x) : {claim} := by"
                yield "\n".join([head, *facts, f"  unfold {there}", "  omega"])

    def _images(self, chain: Chain) -> list[str]:
        texts = ["x"]
        for direction in chain:
            texts.append(f"({self._writer.names[direction,]} {texts[-1]})")
        return texts


def _keeps(direction: Direction, measure: str) -> bool:
    """Whether the rules claim to keep it."""
    return measure == SIZE or measure in direction.rules.domain.node.marks


def _adds(direction: Direction, measure: str) -> bool:
    """Whether only their codomain has it, so that nothing can be said."""
    return not _keeps(direction, measure) and measure in direction.rules.codomain.node.marks
