"""Assembling bytecode, with one routine for each decision tree of each direction."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple, TypeAlias

import numpy as np

from holobij._base.trampoline import Trampolined, trampoline
from holobij.bijections.claim import Claim
from holobij.bijections.rules.actions import Action, Instruction, Registers
from holobij.bijections.rules.decision_trees import PARENT, Column, Decision, Place, split
from holobij.bijections.rules.patterns import Call, Step, Term, TypedPattern, Variable, fold
from holobij.bijections.rules.rule_sets import Chain, Direction, Matcher
from holobij.bijections.rules.syntax import RulesError
from holobij.bijections.rules.tables import Numbering
from holobij.classes.specification.sorts import Kind, Sort, Symbol
from holobij.kernels import rewriting as op
from holobij.kernels.rewriting import Code

MAX_CODE = 1 << 26  # entries


class Routine(NamedTuple):
    part: Matcher
    then: Chain

    @classmethod
    def of(cls, chain: Chain) -> "Routine":
        return cls(chain[0].parts[0], chain[1:])


class Stuck(NamedTuple):
    """The object matches no step, several steps, or one that cannot be carried out."""

    part: Matcher
    steps: Sequence[Step]
    addresses: list[int]  # of their code, if they are two
    is_whole: bool = True  # whether register 0 still has the object


class Copy(NamedTuple):
    sort: Sort


Request: TypeAlias = Stuck | Copy | Claim  # for Python: a fault, a copy, or a map with no rules
_Leaf: TypeAlias = Callable[[Decision, Registers], Trampolined[None]]


class Assembler:
    def __init__(
        self,
        numbering: Numbering,
        callees: Mapping[tuple[Direction, str], Chain | Claim],
        is_typed: bool,
    ) -> None:
        """If `is_typed`, every term is known to be of its sort, which spares some tests."""
        self._numbering, self._callees, self._is_typed = numbering, callees, is_typed
        self._entries: list[int] = []
        self._most_registers = 1
        self._jumps: list[tuple[int, Routine, Symbol | None]] = []
        self._branches: dict[tuple[Routine, Symbol | None], int] = {}  # past the first test
        self._starts: dict[Routine, int] = {}
        self.requests: list[Request] = []

    def assemble(self, routines: Sequence[Routine]) -> Code:
        for routine in routines:
            self._routine(routine)
        for place, routine, head in self._jumps:  # the list grows as it is read
            self._routine(routine)
            self._entries[place] = self.address(routine, head)
        entries = np.array(self._entries, np.int32)
        return Code(entries, self._numbering.shift, self._most_registers)

    def address(self, routine: Routine, head: Symbol | None) -> int:
        """Where to start on an object, whose head may be known."""
        return self._branches.get((routine, head), self._starts[routine])

    def _routine(self, routine: Routine) -> None:
        if routine in self._starts:
            return
        part, self._starts[routine] = routine.part, len(self._entries)

        def leaf(decision: Decision, registers: Registers) -> Trampolined[None]:
            steps = [part.steps[number] for number in decision.matches]
            stuck = Stuck(part, steps, [])
            if len(steps) != 1:
                self._ask(stuck, registers)
            for step in steps:
                stuck.addresses.append(len(self._entries))
                yield self._step(routine, step, registers.copy())

        addresses = trampoline(
            self._tests(part.decision, Registers({part.whole.place: 0}), part, leaf)
        )
        if part.decision.column == part.whole:
            for branch in part.decision.branches:
                self._branches |= {(routine, head): addresses[branch] for head in branch.symbols}

    def _tests(
        self, root: Decision, registers: Registers, part: Matcher, leaf: _Leaf
    ) -> Trampolined[dict[Decision, int]]:
        """Return the address of each decision's code."""
        addresses: dict[Decision, int] = {}
        tables: list[tuple[Decision, int]] = []
        pending = [(root, registers)]
        while pending:
            decision, registers = pending.pop()
            addresses[decision] = len(self._entries)
            if decision.column is None:
                yield leaf(decision, registers)
                continue
            if self._needs_a_test(decision.column, decision):
                tables.append((decision, self._test(decision.column, registers, part)))
            pending += [(branch, registers.copy()) for branch in reversed(decision.branches)]
        for decision, table in tables:
            assert decision.column is not None
            for branch in decision.branches:
                for symbol in branch.symbols:
                    for key in self._keys(decision.column.sort, symbol):
                        self._entries[table + key] = addresses[branch]
        return addresses

    def _needs_a_test(self, column: Column, decision: Decision) -> bool:
        kind = decision.branches[0].symbols[0].kind
        is_known = kind == Kind.SLOT or (self._is_typed and kind != Kind.FRAME)
        return len(decision.branches) > 1 or not is_known

    def _test(self, column: Column, registers: Registers, part: Matcher) -> int:
        """Return the address of its table, which so far sends everything to a fault."""
        place, length = column.place, len(self._numbering.symbols) + 1
        test = Instruction(op.TEST, place)
        if column.sort.kind in (Kind.SLOT, Kind.FRAME, Kind.TOP):
            test = Instruction(op.TEST_ABOVE, place, place.then(PARENT))
            length <<= self._numbering.shift
        self._emit(registers.loads(place), registers)
        fault = len(self._entries) + 4
        self._emit([test._replace(c=fault + 4)], registers)
        self._ask(Stuck(part, (), [], is_whole=False), registers)
        self._entries += [fault] * length
        if len(self._entries) > MAX_CODE:
            raise RulesError(f"the tables of these rules need over {MAX_CODE:,} entries")
        return fault + 4

    def _keys(self, sort: Sort, symbol: Symbol) -> list[int]:
        if symbol.kind == Kind.SLOT:
            return [self._numbering.frame_key(frame) for frame in sort.forms[symbol].parts[0].forms]
        if symbol.kind in (Kind.FRAME, Kind.TOP):
            return [self._numbering.frame_key(symbol)]
        return [self._numbering.symbols[symbol]]

    def _step(self, routine: Routine, step: Step, registers: Registers) -> Trampolined[None]:
        if step.end is None or not {use.name for use in step.uses} <= step.sources.keys():
            self._ask(Stuck(routine.part, [step], []), registers)
            return
        action = Action()
        action.match(step.start, routine.part.whole.place)
        yield self._rest(routine, _with_copies(step), action, registers)

    def _rest(
        self, routine: Routine, step: Step, action: Action, registers: Registers
    ) -> Trampolined[None]:
        """Do the calls that are left, and build the end."""
        direction = routine.part.direction
        contexts = {action.points[use.name] for use in step.uses if use.name in action.points}
        if step.calls:
            # A call may move any node, so all that is needed afterwards is read now.
            holders = [action.values[name].then(op.HOLDER) for name in action.points]
            places = [*action.values.values(), *action.spares, *holders]
            self._emit([load for place in places for load in registers.loads(place)], registers)
        for number, (name, argument, result) in enumerate(step.calls, 1):
            later = replace(step, calls=step.calls[number:])
            instructions, node = action.build(argument, contexts)
            callee, place = self._callees.get((direction, name), Copy(result.slot)), Place()
            self._emit(instructions, registers)
            if isinstance(callee, Claim | Copy):
                self._ask(callee, registers, node, place)
            else:
                self._emit(
                    [Instruction(op.CALL, node, place, (Routine.of(callee), None))], registers
                )
            if isinstance(result, Term) or result.sort is not result.slot:
                leaf = partial(self._after_a_match, routine, later, action, result, place)
                yield self._tests(
                    split(Column(result.slot, place), [result]), registers, routine.part, leaf
                )
                return
            action.match(result, place)
        assert step.end is not None
        instructions, node = action.build(step.end, contexts)
        instructions += [Instruction(op.RELEASE, spare) for spare in action.spares]
        head = step.end.symbol if isinstance(step.end, Term) else None
        if step.to_state or routine.then:
            then = (
                Routine(direction.parts[1], routine.then)
                if step.to_state
                else Routine.of(routine.then)
            )
            instructions.append(Instruction(op.REPEAT, node, c=(then, head)))
        else:
            instructions.append(Instruction(op.RETURN, node))
        # Every cell is read before any is written.
        loads = [load for each in instructions for p in each[1:3] for load in registers.loads(p)]
        self._emit(loads + instructions, registers)

    def _after_a_match(
        self,
        routine: Routine,
        step: Step,
        action: Action,
        result: TypedPattern,
        place: Place,
        decision: Decision,
        registers: Registers,
    ) -> Trampolined[None]:
        if decision.matches:
            (action := action.copy()).match(result, place)
            yield self._rest(routine, step, action, registers)
        else:
            self._ask(Stuck(routine.part, (), [], is_whole=False), registers)

    def _ask(self, request: Request, registers: Registers, *places: Place) -> None:
        a, b = places or (None, None)
        self._emit([Instruction(op.ASK, a, b, len(self.requests))], registers)
        self.requests.append(request)

    def _emit(self, instructions: list[Instruction], registers: Registers) -> None:
        for operation, a, b, c in instructions:
            self._entries += [operation, *(registers.assign(p) if p else 0 for p in (a, b))]
            if isinstance(c, Symbol):
                c = self._numbering.label(c)
            elif isinstance(c, tuple):
                self._jumps.append((len(self._entries), c[0], c[1]))
            self._entries.append(c if isinstance(c, int) else 0)
        self._most_registers = max(self._most_registers, len(registers.places))


def _with_copies(step: Step) -> Step:
    """Give each further use of a variable a copy, by a call that comes before all others."""
    if max(Counter(use.name for use in step.uses).values(), default=1) == 1:
        return step
    sources, seen, copies = step.sources, set(), list[Call]()

    def renamed(pattern: TypedPattern, parts: list[TypedPattern]) -> TypedPattern:
        if isinstance(pattern, Term):
            return replace(pattern, parts=tuple(parts))
        if pattern.name not in seen:
            seen.add(pattern.name)
            return pattern
        source, name = sources[pattern.name], f"'\"{len(copies)}"
        copies.append(Call("", source, Variable(name, source.slot, source.slot)))
        return replace(pattern, name=name)

    calls = [call._replace(argument=fold(call.argument, renamed)) for call in step.calls]
    assert step.end is not None
    end = fold(step.end, renamed)
    return replace(step, calls=(*copies, *calls), end=end)
