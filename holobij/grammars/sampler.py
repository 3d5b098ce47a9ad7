"""The exact sampler of a system: finding a table that is tight enough at a size, and keeping it."""

import threading
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from holobij.expressions.vocabulary import Tokens
from holobij.grammars.bounds import Bounds, Precision
from holobij.grammars.derived import by_residues
from holobij.grammars.sizes import Sizes
from holobij.grammars.system import System
from holobij.randomness.source import BitSource
from holobij.sampling.sampler import Offsets

MAX_SIZE = 10**9
MAX_PERIOD = 64
MAX_DIRECT_SIZE = 100_000
KEPT_BYTES = 1 << 27  # of tables other than the latest
_SMALLEST_TUNING = 16
_TRIES, _LAST_TRIES = 8, 1000
_RARE = Fraction(1, 1 << 20)


class _Plan(NamedTuple):
    """How to build a table. It serves the sizes `residue` + `period` * m, as the sizes m."""

    tuned_for: int
    period: int = 1
    residue: int = 0
    is_direct: bool = False  # with no Fourier transform, whose error can hide a small entry


class Sampler:
    """A loose table costs tries and never biases. Which table serves a size depends on the system,
    the weights and that size alone, and so a seed's object does.
    """

    def __init__(
        self,
        system: System,
        weights: Mapping[int, Fraction],
        sizes: Sizes,
        precision: Precision = Precision(),  # noqa: B008
    ) -> None:
        """Every state must have an object, and every token in use a weight above 0."""
        self.system, self.sizes = system, sizes
        self._weights, self._precision = weights, precision
        self._plans: dict[int, _Plan] = {}
        self._tables: dict[_Plan, Bounds] = {}  # the one used last comes last
        self._lock = threading.Lock()

    @property
    def bytes_kept(self) -> int:
        return sum(bounds.table.entries.nbytes for bounds in list(self._tables.values()))

    def draw(self, size: int, count: int, bits: BitSource) -> tuple[Tokens, Offsets]:
        """The size must have objects."""
        bounds, own_size = self.table_for(size)
        return bounds.draw(own_size, count, bits)

    def table_for(self, size: int) -> tuple[Bounds, int]:
        """The table, and what this size is called in it."""
        with self._lock:
            if size not in self._plans:
                self._plans[size] = self._first_plan_that_works(size)
            plan = self._plans[size]
            return self._table(plan, size), size // plan.period

    def _first_plan_that_works(self, size: int) -> _Plan:
        for tries in _TRIES, _LAST_TRIES:
            for plan in self._plans_for(size):
                if self._table(plan, size).succeeds(size // plan.period, tries):
                    return plan
        raise ValueError(
            f"the objects of size {size:,} are too rare to draw: they weigh far less than those "
            "of the sizes near it; try another size, or weights that are less extreme"
        )

    def _plans_for(self, size: int) -> Iterator[_Plan]:
        shared = _Plan(max(_SMALLEST_TUNING, 1 << (size - 1).bit_length()))
        yield shared
        own = _Plan(size)
        if 1 < (period := self._period(self._table(shared, size), size)) <= MAX_PERIOD:
            own = _Plan(size // period, period, size % period)
        if own != shared:
            yield own
        if own.tuned_for <= MAX_DIRECT_SIZE:
            yield own._replace(is_direct=True)

    def _period(self, bounds: Bounds, size: int) -> int:
        """A period of the sizes, and of those that come without the rare options."""
        weights = dict(zip(bounds.system.options, bounds.weights, strict=True))
        common = bounds.system.filtered(lambda *option: weights[option] > _RARE).trimmed()
        return lcm(self.sizes.period(size), Sizes(common).period(size) if common else 1)

    def _table(self, plan: _Plan, size: int) -> Bounds:
        length = size // plan.period + 1
        bounds = self._tables.pop(plan, None)
        if bounds is None or bounds.length < length:
            if bounds or length <= _SMALLEST_TUNING:  # more sizes are likely to be wanted
                length = plan.tuned_for + 1
            del bounds
            while self.bytes_kept > KEPT_BYTES:
                del self._tables[next(iter(self._tables))]
            bounds = self._built(plan, length)
        self._tables[plan] = bounds
        return bounds

    def _built(self, plan: _Plan, length: int) -> Bounds:
        whole = self.system
        if plan.period > 1:
            whole = by_residues(whole, plan.period, plan.residue)
        system, precision = whole.trimmed(largest=plan.tuned_for), self._precision
        assert system is not None
        if plan.is_direct:
            precision = precision._replace(direct=1 << length.bit_length())
        return Bounds(system, self._weights, plan.tuned_for, length, precision)
