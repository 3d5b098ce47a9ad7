"""The exact sampler of a normal form: finding a table that is tight at a size, and keeping it."""

import threading
from collections.abc import Iterator, Mapping
from fractions import Fraction
from math import lcm
from typing import NamedTuple

from holobij._base.bit_source import BitSource
from holobij._base.fourier import Precision
from holobij.classes.recursive.bounds import BoltzmannTable
from holobij.classes.recursive.exact_table import ExactTable
from holobij.classes.recursive.sizes import Sizes
from holobij.classes.row_forms import Offsets, Tokens
from holobij.classes.specification.derived import at_size, by_residues
from holobij.classes.specification.normal_form import NormalForm

MAX_SIZE, MAX_PERIOD, MAX_EXACT_SIZE = 10**9, 64, 20_000
KEPT_BYTES = 1 << 27  # of tables other than the latest
_SMALLEST_TUNING = 16
_RARE = [Fraction(1, 1 << bits) for bits in (80, 40, *range(20, 2, -1))]


class Tuning(NamedTuple):
    """How to build a table. It is for one size, or is shared by those from half that size on."""

    size: int
    is_shared: bool = False
    period: int = 1  # each state is split by its size modulo this
    is_exact: bool = False


class Sampler:
    """Which table serves a size depends on the normal form, the weights and that size alone."""

    def __init__(
        self,
        normal_form: NormalForm,
        weights: Mapping[int, Fraction],
        sizes: Sizes,
        precision: Precision,
    ) -> None:
        """Every state must have an object, and every token in use a weight above 0."""
        self.normal_form, self.sizes = normal_form, sizes
        self._weights, self._precision = weights, precision
        self._plans: dict[int, Tuning] = {}
        self._tables: dict[Tuning, BoltzmannTable | ExactTable] = {}  # the one used last comes last
        self._lock = threading.RLock()

    @property
    def bytes_kept(self) -> int:
        return sum(table.bytes for table in list(self._tables.values()))

    def draw(self, size: int, count: int, bits: BitSource) -> tuple[Tokens, Offsets]:
        """The size must have objects."""
        tuning = self.tuning_for(size)
        return self.table(tuning, size).draw(size // tuning.period, count, bits)

    def tuning_for(self, size: int) -> Tuning:
        with self._lock:
            if size not in self._plans:
                self._plans[size] = self._first_tuning_that_works(size)
            return self._plans[size]

    def table(self, tuning: Tuning, size: int) -> BoltzmannTable | ExactTable:
        with self._lock:
            table, length = self._tables.pop(tuning, None), size // tuning.period + 1
            if table is None or table.length < length:
                if tuning.is_shared and (table or size <= _SMALLEST_TUNING):
                    length = tuning.size + 1  # more sizes are likely to be wanted
                del table
                while self.bytes_kept > KEPT_BYTES:
                    del self._tables[next(iter(self._tables))]
                table = self._built(tuning, length)
            self._tables[tuning] = table
            return table

    def _first_tuning_that_works(self, size: int) -> Tuning:
        for tuning in self._tunings_for(size):
            if self._bounds(tuning, size).succeeds(size // tuning.period):
                return tuning
        if size <= MAX_EXACT_SIZE:
            return Tuning(size, is_exact=True)
        raise ValueError(
            f"the objects of size {size:,} are too rare to draw: they weigh far less than those of "
            f"other sizes; such a grammar and weights are sampled up to size {MAX_EXACT_SIZE:,}"
        )

    def _tunings_for(self, size: int) -> Iterator[Tuning]:
        yield Tuning(max(_SMALLEST_TUNING, 1 << (size - 1).bit_length()), is_shared=True)
        yield Tuning(size)
        # The error of a transform hides a residue of the sizes that is far rarer than the others.
        for period in dict.fromkeys(_periods(self._bounds(Tuning(size), size), size)):
            if 1 < period <= MAX_PERIOD:
                yield Tuning(size, period=period)

    def _bounds(self, tuning: Tuning, size: int) -> BoltzmannTable:
        table = self.table(tuning, size)
        assert isinstance(table, BoltzmannTable)
        return table

    def _built(self, tuning: Tuning, length: int) -> BoltzmannTable | ExactTable:
        whole, size = self.normal_form, tuning.size // tuning.period
        if not tuning.is_shared:
            whole = at_size(whole, tuning.size, self.sizes.of_state)
        if tuning.period > 1:
            whole = by_residues(whole, tuning.period, tuning.size % tuning.period)
        normal_form = whole.trimmed(largest=size)
        assert normal_form is not None
        if tuning.is_exact:
            return ExactTable(normal_form, self._weights, size)
        return BoltzmannTable(normal_form, self._weights, size, length, self._precision)


def _periods(bounds: BoltzmannTable, size: int) -> Iterator[int]:
    """Periods of the sizes, as more and more of the rare options are left out."""
    normal_form = bounds.normal_form
    chances = dict(zip(normal_form.options, bounds.chances, strict=True))
    yield (whole := Sizes(normal_form).period(size))
    for rare in dict.fromkeys(frozenset(o for o in chances if chances[o] < bar) for bar in _RARE):
        if common := normal_form.without_options(rare).trimmed():
            yield lcm(whole, Sizes(common).period(size))
