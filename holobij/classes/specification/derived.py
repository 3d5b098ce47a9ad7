"""Normal forms for the sampler, with the same objects at some sizes only."""

from collections.abc import Callable
from typing import Any

from holobij.classes.specification.normal_form import NormalForm, Option, Pair, State
from holobij.kernels.normal_forms import NONE


def at_size(
    normal_form: NormalForm, size: int, has_object: Callable[[int, int], bool]
) -> NormalForm:
    """The same objects of one size, without the options near the root that give none.

    A key is a state, with its size where that is known. Each state has one such copy at most.
    """
    copied = {0: size}

    def key_of(number: int, own: int | None) -> Any:
        is_copied = own is not None and copied.setdefault(number, own) == own
        return NONE if number == NONE else (number, own if is_copied else None)

    def beside(other: int, own: int | None) -> int | None:
        is_fixed = normal_form.least[other] == normal_form.greatest[other]
        return own - normal_form.least[other] if own is not None and is_fixed else None

    def fits(then: int, rest: int) -> bool:
        return rest == 0 if then == NONE else has_object(then, rest)

    def state_of(key: tuple[int, int | None]) -> State:
        state, own = normal_form.states[key[0]], key[1]
        if isinstance(state, Pair):
            return Pair(*(key_of(part, beside(other, own)) for part, other in (state, state[::-1])))
        return [
            o._replace(then=key_of(o.then, None if own is None else own - o.size))
            for o in state
            if own is None or fits(o.then, own - o.size)
        ]

    return NormalForm((0, size), state_of)


def by_residues(normal_form: NormalForm, period: int, residue: int) -> NormalForm:
    """The same objects, at the sizes `residue` + `period` * m, each of which becomes the size m."""

    def state_of(key: tuple[Any, ...]) -> State:
        number, own, *split = key
        state = normal_form.states[number]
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

    return NormalForm((0, residue), state_of)
