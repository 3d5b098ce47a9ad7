"""The normal form that counts, ranks, samplers and equations work from: choices and pairs."""

from collections.abc import Callable, Container, Hashable, Iterator, Sequence
from functools import cached_property
from graphlib import TopologicalSorter
from math import gcd, inf
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from holobij._base.graphs import least_sizes
from holobij.kernels.normal_forms import NONE, StateArrays

PLAIN, POINTED = "plain", "pointed"


class Option(NamedTuple):
    """Write a token, which has this size, and go on with a state. Either may be NONE."""

    token: int
    size: int
    then: Any


class Pair(NamedTuple):
    """An object of one state, and then an object of another."""

    left: Any
    right: Any


State: TypeAlias = Pair | list[Option]


class NormalForm:
    """The states that a root leads to, numbered from 0 for the root.

    An object is the sequence of tokens that its choices write.
    """

    def __init__(self, root: Hashable, state_of: Callable[[Any], State]) -> None:
        """`state_of` describes each state by the keys of others."""
        self.keys: list[Any] = [root]
        self.numbers: dict[Any, int] = {root: 0}
        self.states: list[State] = []
        for key in self.keys:  # the list grows as it is read
            self.states.append(_renamed(state_of(key), self._number))

    def _number(self, key: Any) -> int:
        if key not in self.numbers:
            self.numbers[key] = len(self.keys)
            self.keys.append(key)
        return self.numbers[key]

    def renamed_state(self, number: int, key_of: Callable[[int], Any]) -> State:
        return _renamed(self.states[number], key_of)

    @cached_property
    def least(self) -> dict[int, int]:
        """The least size of each state that has an object. Each follows the parts that give it."""
        return {number: size for number, (size, _) in self._least.items()}

    @property
    def least_choices(self) -> dict[int, int]:
        """In the same order, the place of an option that gives that size."""
        return {number: choice for number, (_, choice) in self._least.items()}

    @cached_property
    def _least(self) -> dict[int, tuple[int, int]]:
        return least_sizes(
            (number, [(0, state)] if isinstance(state, Pair) else list(map(_alternative, state)))
            for number, state in enumerate(self.states)
        )

    def derivative(self, tokens: Container[int], point: int) -> "NormalForm":
        """Each object, with `point` written before one of its tokens among `tokens`.

        A key is a state here, and whether it has the point. Some object must have such a token.
        """

        def state_of(key: tuple[str, int]) -> State:
            kind, number = key
            state = self.states[number]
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

        trimmed = NormalForm((POINTED, 0), state_of).trimmed()
        assert trimmed is not None
        return trimmed

    @cached_property
    def greatest(self) -> list[float]:
        """The greatest size of each state, or inf. Every state must have an object."""
        greatest: dict[int, float] = {NONE: 0}
        graph = {n: parts_of(state) for n, state in enumerate(self.states)}
        for number in _acyclic_part(graph):
            sizes = [size + greatest[part] for part, size in _parts(self.states[number])]
            greatest[number] = sum(sizes) if isinstance(self.states[number], Pair) else max(sizes)
        return [greatest.get(number, inf) for number in range(len(self.states))]

    @cached_property
    def steps(self) -> list[int]:
        """The gcd of the differences between each state's sizes. Each must have an object."""
        steps, least = [0] * (len(self.states) + 1), self.least | {NONE: 0}
        has_changed = True
        while has_changed:
            before = steps.copy()
            for number in self.least:
                parts = _parts(state := self.states[number])
                steps[number] = gcd(*(steps[part] for part, _ in parts))
                if not isinstance(state, Pair):
                    above = (size + least[part] - least[number] for part, size in parts)
                    steps[number] = gcd(steps[number], *above)
            has_changed = steps != before
        return steps[:-1]

    @cached_property
    def order(self) -> list[int]:
        """Each state, after the parts that can take all of its size.

        If there are infinitely many objects of one size, this raises graphlib's CycleError.
        """
        graph = {}
        for number, state in enumerate(self.states):
            if isinstance(state, Pair):
                graph[number] = [a for a, b in (state, state[::-1]) if self.least.get(b) == 0]
            else:
                graph[number] = [o.then for o in state if o.size == 0 and o.then != NONE]
        return list(TopologicalSorter(graph).static_order())

    @cached_property
    def options(self) -> list[tuple[int, Option]]:
        """All the options, each with its state. Kernels know one by its place here."""
        choices = ((n, s) for n, s in enumerate(self.states) if not isinstance(s, Pair))
        return [(number, option) for number, state in choices for option in state]

    def choices(self, state: State, size: int) -> range:
        """The places of a state's options, or the sizes that a pair's left part may have."""
        if not isinstance(state, Pair):
            return range(len(state))
        low = max(self.least[state.left], size - min(size, self.greatest[state.right]))
        high = min(self.greatest[state.left], size - self.least[state.right])
        return range(int(low), int(high) + 1)

    def rules(self, largest: int) -> StateArrays:
        """The arrays for kernels that go up to a size."""
        pairs = [s if isinstance(s, Pair) else Pair(NONE, NONE) for s in self.states]
        lengths = [0 if isinstance(state, Pair) else len(state) for state in self.states]
        columns = (
            *zip(*pairs, strict=True),
            [min(self.least[number], largest + 1) for number in range(len(pairs))],
            [min(size, largest) for size in self.greatest],
            np.cumsum([0, *lengths]),
            *zip(*(option for _, option in self.options), strict=True),
        )
        return StateArrays(*(np.array(column, np.int64) for column in columns))

    def trimmed(self, without: Container[int] = (), largest: float = inf) -> "NormalForm | None":
        """Leave out some tokens, and the states with no object up to a size, if the root stays."""
        kept = self._filtered(lambda _, option: option.token not in without) if without else self
        least = kept.least | {NONE: 0}

        def fits(_: int, option: Option) -> bool:
            return option.then in least and option.size + least[option.then] <= largest

        return kept._filtered(fits) if 0 in least and least[0] <= largest else None

    def without_options(self, options: Container[tuple[int, Option]]) -> "NormalForm":
        return self._filtered(lambda number, option: (number, option) not in options)

    def _filtered(self, keeps: Callable[[int, Option], bool]) -> "NormalForm":
        """Keep only some options. Each state keeps its key."""

        def state_of(key: Any) -> State:
            state = self.states[number := self.numbers[key]]
            kept = state if isinstance(state, Pair) else [o for o in state if keeps(number, o)]
            return _renamed(kept, self.keys.__getitem__)

        return NormalForm(self.keys[0], state_of)


def _alternative(option: Option) -> tuple[int, Sequence[int]]:
    return option.size, () if option.then == NONE else (option.then,)


def from_both_ends(choices: range) -> Iterator[int]:
    """The first, the last, the second, and so on. The smaller part then pays for a search."""
    return (choices[-1 - turn // 2 if turn % 2 else turn // 2] for turn in range(len(choices)))


def parts_of(state: State) -> list[int]:
    return [part for part, _ in _parts(state) if part != NONE]


def _parts(state: State) -> Sequence[tuple[int, int]]:
    """Each part, with the size that the state adds to it."""
    if isinstance(state, Pair):
        return (state.left, 0), (state.right, 0)
    return [(option.then, option.size) for option in state]


def _renamed(state: State, rename: Callable[[Any], int]) -> State:
    if isinstance(state, Pair):
        return Pair(*map(rename, state))
    return [
        Option(token, size, NONE if then == NONE else rename(then)) for token, size, then in state
    ]


def _acyclic_part(graph: dict[int, list[int]]) -> Iterator[int]:
    """The nodes that lead to no cycle, each after those that it leads to."""
    waiting = {node: len(parts) for node, parts in graph.items()}
    users: dict[int, list[int]] = {node: [] for node in graph}
    for node, parts in graph.items():
        for part in parts:
            users[part].append(node)
    ready = [node for node, number in waiting.items() if number == 0]
    for node in ready:
        yield node
        for user in users[node]:
            waiting[user] -= 1
            if waiting[user] == 0:
                ready.append(user)
