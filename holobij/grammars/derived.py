"""Systems that are made from another. In each, a key is a kind of state and a state of that one."""

from collections.abc import Container
from typing import Any

from holobij.grammars.system import Option, Pair, State, System
from holobij.kernels.systems import NONE

PLAIN, POINTED = "plain", "pointed"


def with_a_point(system: System, tokens: Container[int], point: int) -> System:
    """The derivative: each object, with `point` written before one of its tokens among `tokens`."""

    def state_of(key: tuple[str, int]) -> State:
        kind, number = key
        state = system.states[number]
        if isinstance(state, Pair):
            if kind == POINTED:
                return [Option(NONE, 0, (side, number)) for side in ("left", "right")]
            left, right = (POINTED if kind == side else PLAIN for side in ("left", "right"))
            return Pair((left, state.left), (right, state.right))
        if kind == POINTED:
            below = [o._replace(then=(POINTED, o.then)) for o in state if o.then != NONE]
            return [Option(point, 0, ("here", number)), *below]
        kept = (option for option in state if kind == PLAIN or option.token in tokens)
        return [o if o.then == NONE else o._replace(then=(PLAIN, o.then)) for o in kept]

    return System((POINTED, 0), state_of)


def by_residues(system: System, period: int, residue: int) -> System:
    """The same objects, at the sizes `residue` + `period` * m, each of which becomes the size m."""

    def state_of(key: tuple[Any, ...]) -> State:
        number, own, *split = key
        state = system.states[number]
        if isinstance(state, Pair):
            if split:
                return Pair((state.left, split[0]), (state.right, (own - split[0]) % period))
            return [Option(NONE, int(left > own), (number, own, left)) for left in range(period)]
        options = []
        for token, size, then in state:
            rest = (own - size) % period
            if then != NONE or rest == 0:
                carried = (size + rest) // period
                options.append(Option(token, carried, NONE if then == NONE else (then, rest)))
        return options

    return System((0, residue), state_of)
