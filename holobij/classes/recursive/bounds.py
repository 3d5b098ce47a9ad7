"""Tables of upper bounds in doubles, and exact draws from them by rejection."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij._base.bit_source import BitSource, Toss, run_drawing
from holobij._base.fourier import Precision, twiddles
from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij._base.runtime import run
from holobij._base.weight_tables import edge_chance
from holobij.classes.recursive.boltzmann import scales_for
from holobij.classes.row_forms import Offsets, Tokens
from holobij.classes.specification.normal_form import NormalForm, Pair
from holobij.kernels import derivations
from holobij.kernels.bounds import HUGE, TINY, BoundTable, Spectra, cell_length, fill
from holobij.kernels.normal_forms import NONE, StateArrays

_KEPT_SPECTRA = 1 << 22  # entries, for all the operands together
_STEPS_A_CALL = 1 << 27
_TRIAL_TRIES, _FOR_EVER = 16, 1 << 62


class RejectionTable(ABC):
    """Each entry is at least the sum of its terms. A loose one costs tries, and never biases."""

    def __init__(self, rules: StateArrays, table: BoundTable, letters: int = 0) -> None:
        """With `letters`, the objects are the words of `derivations.draw_trees`, of that length."""
        self.rules, self.table, self.letters = rules, table, letters
        self._chances: dict[tuple[int, ...], Fraction] = {}  # `exact_law` asks for each very often

    @abstractmethod
    def weight(self, option: int) -> Fraction:
        """The exact weight, at the scale of the table."""

    @property
    def bytes(self) -> int:
        return self.table.entries.nbytes

    def entry(self, state: int, size: int) -> Fraction:
        if state == NONE:
            return Fraction(size == 0)
        is_kept = 0 <= size <= self.rules.greatest[state]
        return Fraction(self.table.entries[self.table.starts[state] + size] if is_kept else 0)

    def term(self, state: int, size: int, choice: int) -> Fraction:
        """The exact term of an option, or of a size for the left part of a pair."""
        rules = self.rules
        if (left := rules.lefts[state]) != NONE:
            return self.entry(left, choice) * self.entry(rules.rights[state], size - choice)
        return self.weight(choice) * self.entry(
            rules.thens[choice], size - rules.sizes.item(choice)
        )

    def succeeds(self, size: int) -> bool:
        """Whether one of a few tries gives an object. The seed is fixed, and so is the answer."""
        return (
            self.entry(0, size) > 0 and self._drawn(size, 1, BitSource(0), _TRIAL_TRIES)[1][-1] > 0
        )

    def draw(self, size: int, count: int, bits: BitSource) -> tuple[Tokens, Offsets]:
        """The tokens of so many objects end to end, and where each starts. `succeeds` must hold."""
        return self._drawn(size, count, bits, _FOR_EVER)

    def _drawn(self, size: int, count: int, bits: BitSource, tries: int) -> tuple[Tokens, Offsets]:
        each = 4 * self.letters or 6 * size  # bytes
        require_memory(count * (each + 8), "drawing so many objects of this size")
        offsets, cursor, step = (np.zeros(k, np.int64) for k in (count + 1, 5, 5))
        cursor[derivations.TRIES_LEFT] = tries
        tokens, stack = (
            np.empty(count * (self.letters or size + 1), np.int32),
            np.empty(64, np.int64),
        )
        toss = Toss(bits, partial(self._chance, step))
        kernel = derivations.draw_trees if self.letters else derivations.draw_objects
        while True:
            work = derivations.DrawState(tokens, offsets, stack, cursor, step)
            arguments = kernel, self.rules, self.table, size, work
            run_drawing(bits, *arguments, work=8 * len(tokens), answer=toss, types=tokens.dtype)
            if cursor[derivations.DONE] == count or cursor[derivations.TRIES_LEFT] == 0:
                tokens.resize(offsets[-1], refcheck=False)
                return tokens, offsets
            if cursor[derivations.LENGTH] == len(tokens):
                tokens = _longer(tokens)
            else:
                stack = _longer(stack)

    def _chance(self, step: NDArray[np.int64]) -> Fraction:
        """The probability that a draw on the edge of its slot is accepted."""
        state, size, choice, sure, width = key = tuple(step.tolist())
        if key not in self._chances:
            share = self.term(state, size, choice) / self.entry(state, size)
            self._chances[key] = edge_chance(share, self.table.slot_bits, sure, width)
        return self._chances[key]


class BoltzmannTable(RejectionTable):
    """The table of a normal form, scaled as for a Boltzmann sampler.

    An entry depends on the size that the table is `tuned_for`, and not on its `length`.
    """

    def __init__(
        self,
        normal_form: NormalForm,
        weights: Mapping[int, Fraction],
        tuned_for: int,
        length: int,
        precision: Precision,
    ) -> None:
        self.normal_form, self.length, self._direct = normal_form, length, precision.direct
        rules = normal_form.rules(length - 1)
        starts = np.cumsum([0, *(rules.greatest + 1)])
        for_transforms = 56 * length if np.any(rules.lefts != NONE) else 0
        purpose = f"the sampler's table up to size {length - 1:,}"
        require_memory(8 * int(starts[-1]) + for_transforms, purpose)
        with progress_bar("Preparing the sampler") as update:
            tick = partial(update, 0, length)
            z, exponents, self.chances = scales_for(normal_form, weights, tuned_for, tick)
            self._weights = [
                weights.get(token, 1) * z**size * Fraction(2) ** (exponents[then] - exponents[own])
                for own, (token, size, then) in normal_form.options
            ]
            rounded = np.array([float(min(weight, Fraction(HUGE))) for weight in self._weights])
            raised, sure = np.maximum(rounded, TINY), np.where(rounded < TINY, 0.0, rounded)
            table = BoundTable(np.zeros(starts[-1]), starts, raised, sure, precision.slot_bits)
            super().__init__(rules, table)
            self._sizes_filled = self._fill(update) if rounded.max() < HUGE else 0

    def weight(self, option: int) -> Fraction:
        return self._weights[option]

    def succeeds(self, size: int) -> bool:
        return size < self._sizes_filled and super().succeeds(size)

    def _fill(self, update: Callable[[int, int], None]) -> int:
        spectra, order = self._spectra(), np.array(self.normal_form.order, np.int64)
        pairs = int(np.count_nonzero(self.rules.lefts != NONE))
        steps = len(self._weights) + len(order) + pairs * min(self.length, 2 * self._direct)
        stride = _STEPS_A_CALL // steps + 1
        for start in range(0, self.length, stride):
            stop = min(start + stride, self.length)
            arguments = self.rules, self.table, spectra, order, self._direct, start, stop
            if (filled := run(fill, *arguments, work=steps * self.length // 4)) < stop:
                break
            update(stop, self.length)
        return filled

    def _spectra(self) -> Spectra:
        greatest, users = self.rules.greatest, set()
        for number, state in enumerate(self.normal_form.states):
            if isinstance(state, Pair) and min(greatest[list(state)]) >= self._direct:
                users |= {number, *state}
        longest = 1 << max(0, (self.length - 1).bit_length() - 2) if users else 1
        kept = min(longest, 1 << max(0, (_KEPT_SPECTRA // (6 * len(users) + 1)).bit_length() - 1))
        own = [kept, *(1 << level for level in range(kept.bit_length()))]
        lengths = [longest] * 5 + own * len(users)
        cells = np.full(len(greatest), NONE, np.int64)
        cells[sorted(users)] = 5 + len(own) * np.arange(len(users))
        starts = np.cumsum([0, *map(cell_length, lengths)])
        blocks, norms = np.zeros(len(lengths), np.int64), np.zeros(len(lengths))
        values = np.zeros(starts[-1] + 8)
        values = values[-values.ctypes.data % 64 // 8 :]  # so that no vector straddles cache lines
        return Spectra(values, starts, blocks, norms, cells, kept, *twiddles(longest))


def _longer(array: NDArray[Any]) -> NDArray[Any]:
    require_memory(2 * array.nbytes, "an object with so many nodes")
    longer = np.empty(2 * len(array), array.dtype)
    longer[: len(array)] = array
    return longer
