"""Running a program on one object: room, the maps that are not rules, and faults in words."""

from collections.abc import Callable
from typing import Any

import numpy as np

from holobij._base.memory import require_memory
from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.bijections.claim import Claim
from holobij.bijections.rules.assembler import Copy, Stuck
from holobij.bijections.rules.program import Program
from holobij.classes.codecs import TokenReader
from holobij.classes.members import require
from holobij.classes.objects import NO_VERDICT, NotInClassError
from holobij.classes.row_forms import Vector
from holobij.classes.sides import MAX_PARTS, Side, side_of
from holobij.classes.specification.sorts import Sort
from holobij.kernels import rewriting as op, terms
from holobij.kernels.rewriting import Heap
from holobij.kernels.terms import NONE, TokenBuffer
from holobij.pickling import public

MAX_CELLS = (1 << 31) - (1 << 8)
# Rules that are not proved to end may be applied this often, and so often more for each node.
PATIENCE, PATIENCE_A_NODE = 1_000_000, 100
_LONGEST_RUN = 1 << 22  # rules between two looks at Ctrl-C
_STEPS_A_RULE = 8
NO_ENTRIES = np.empty(0, np.int32)


class RuleFault(ValueError):
    """Rules fail on an object. `law` is as in a report."""

    def __init__(self, message: str, law: str = "image") -> None:
        super().__init__(message)
        self.law = law


@public
class EndlessError(ValueError):
    """Rules were given up on. That need not mean that they would never end."""


def new_heap(nodes: int, shift: int, stack: int) -> Heap:
    cursor = np.zeros(op.CURSOR_LENGTH, np.int64)
    cursor[op.TOP] = 1 << shift
    return Heap(_room(nodes + 1 << shift), np.empty(stack, np.int64), cursor)


def room_to_walk(nodes: int) -> Vector:
    return np.empty(4 * nodes + 2 * MAX_PARTS, np.int32)  # few of its pages are touched


class Machine:
    """A heap, on which a program runs."""

    def __init__(self, program: Program, nodes: int = 0, choice: int | None = None) -> None:
        """Where two rules match, a `choice` of 0 or 1 takes one of them."""
        self.program, self._choice = program, choice
        self.heap = new_heap(nodes + 16, program.code.shift, 8 * program.code.registers + 64)

    @property
    def nodes(self) -> int:
        """The most that have been in use at once."""
        return int(self.heap.cursor[op.TOP]) >> self.program.code.shift

    def clear(self) -> None:
        self.heap.cursor[[op.TOP, op.FREE]] = 1 << self.program.code.shift, 0

    def load(self, sort: Sort, tokens: Vector) -> int:
        self._make_room(self.nodes + 2 * len(tokens) + 8)
        numbering, pending = self.program.numbering, room_to_walk(len(tokens))
        arguments = numbering.table, numbering.sorts[sort], tokens, self.heap, pending
        if (node := run(terms.load, *arguments, work=4 * len(tokens))) == NONE:
            raise NotInClassError(f"rules on {sort} need each point to be the index of a node")
        return node

    def token_buffer(self, sort: Sort, node: int, is_measured: bool = True) -> TokenBuffer | None:
        """None if the term is not of this sort."""
        numbering, room = self.program.numbering, 2 * self.nodes + 2
        tokens = np.empty(room, np.int32)
        out = TokenBuffer(
            tokens, *(np.empty_like(tokens) if is_measured else NO_ENTRIES for _ in "se")
        )
        arguments = numbering.sorts[sort], node, self.heap.cells, room_to_walk(self.nodes), out, 0
        length, _ = run(terms.write_tokens, numbering.table, *arguments, work=2 * room)
        return None if length == NONE else out._replace(tokens=tokens[:length])

    def value(self, side: Side, node: int, role: str = "its image") -> Any:
        if (token_buffer := self.token_buffer(side.sort, node)) is None:
            raise RuleFault(f"{role} is not in {side.node}")
        return side.codec.value(TokenReader(token_buffer.tokens, token_buffer.ends))

    def apply(self, node: int, is_state: bool = False, patience: int = PATIENCE) -> int:
        op.start(self.heap, self.program.entry(is_state=is_state), node)
        self.finish(self._execute, self.nodes, patience + PATIENCE_A_NODE * self.nodes)
        return int(self.heap.cursor[op.RESULT])

    def finish(self, go_on: Callable[[int], int], fuel: int, patience: int | None) -> None:
        """Call a kernel that runs `execute`, with its work, until that is done."""
        used, cursor = 0, self.heap.cursor
        cursor[op.FUEL] = fuel = min(fuel + 16, _LONGEST_RUN)
        while (status := go_on(_STEPS_A_RULE * int(cursor[op.FUEL]))) != op.DONE:
            if status == op.ASKING:
                self._answer()
            elif status == op.HEAP_FULL:
                self._make_room(2 * self.nodes)
            elif status == op.STACK_FULL:
                require_memory(16 * len(self.heap.stack), "so deep a recursion")
                self.heap = self.heap._replace(stack=np.tile(self.heap.stack, 2))
            elif patience and (used := used + fuel) > patience and not self.program.surely_ends:
                raise EndlessError(
                    f"the rules have been applied {used:,} times with no result, and are not "
                    "proved to end"
                )
            else:
                cursor[op.FUEL] = fuel = min(2 * fuel, _LONGEST_RUN)

    def _execute(self, work: int) -> int:
        return run(op.execute, self.program.code, self.heap, work=work)

    def _make_room(self, nodes: int) -> None:
        shift, old = self.program.code.shift, self.heap.cells
        if nodes << shift > len(old):
            nodes += nodes // 4  # so that many small loads copy the heap only a few times
            cells, top = _room(nodes << shift), self.nodes << shift
            cells[:top] = old[:top]
            self.heap = self.heap._replace(cells=cells)

    def _answer(self) -> None:
        _, stack, cursor = self.heap
        place, base = cursor[op.NEXT], cursor[op.BASE]
        _, a, b, number = self.program.code.entries[place : place + 4]
        request, node = self.program.requests[number], int(stack[base + a])
        if isinstance(request, Stuck):
            if not request.addresses or self._choice is None:
                raise self._fault(request, node, base == 0)
            cursor[op.NEXT] = request.addresses[self._choice]
            return
        if isinstance(request, Copy):
            stack[base + b] = self._copy(request.sort, node)
        else:
            stack[base + b] = self._foreign(request, node)
        cursor[op.NEXT] = place + 4

    def _copy(self, sort: Sort, node: int) -> int:
        if (token_buffer := self.token_buffer(sort, node, is_measured=False)) is None:
            raise RuleFault(f"a part is not in {sort}")
        return self.load(sort, token_buffer.tokens)

    def _foreign(self, claim: Claim, node: int) -> int:
        value = self.value(side_of(claim.domain), node, f"what {claim.name} is given")
        try:
            image = claim.apply(value)
        except (EndlessError, *NO_VERDICT):
            raise
        except Exception as error:
            message = f"the lent map {claim.name} raises {type(error).__name__}: {error}"
            raise RuleFault(message, "exception") from error
        try:
            require(claim.codomain, image, thorough=False)
        except NotInClassError as error:
            raise RuleFault(f"{claim.name} gives no object of {claim.codomain}: {error}") from None
        end = side_of(claim.codomain)
        return self.load(end.sort, end.tokens(image))

    def _fault(self, stuck: Stuck, node: int, is_outermost: bool) -> RuleFault:
        part, steps = stuck.part, stuck.steps
        if len(steps) == 1:
            return RuleFault(f"what {steps[0].rule} makes does not fit the hole of its context")
        if not stuck.is_whole:
            return RuleFault("a part is not of the type that a rule takes it for")
        what = brief(self.value(part.side, node, "an object on the way"))
        if part.is_states or not is_outermost:
            what = f"{'the state' if part.is_states else 'the part'} {what}"
        sides = "right" if part.direction.is_backward else "left"
        if not steps:
            return RuleFault(f"no rule's {sides} side matches {what}", "exception")
        first, second = (step.rule for step in steps)
        return RuleFault(f"the {sides} sides of {first} and {second} both match {what}", "function")


def _room(cells: int) -> Vector:
    if cells > MAX_CELLS:
        raise ValueError(f"rules work on up to {MAX_CELLS:,} cells, and this object needs more")
    require_memory(2 * cells, "an object that rules work on")  # about half is never touched
    return np.empty(cells, np.int32)
