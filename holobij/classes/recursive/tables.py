"""The counts and the draws of one type, with all that is worked out for them."""

from collections.abc import Mapping
from functools import cached_property
from typing import Any

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.fourier import Precision
from holobij._base.text import nearest_hint
from holobij.classes.family import SpecifiedFamily
from holobij.classes.marks import Census, Marks, values_of
from holobij.classes.objects import no_object
from holobij.classes.recursive.by_marks import ByMarks
from holobij.classes.recursive.ranks import Ranks
from holobij.classes.recursive.sampler import KEPT_BYTES, MAX_SIZE, Sampler
from holobij.classes.recursive.series import CountingSeries
from holobij.classes.recursive.sizes import Sizes
from holobij.classes.row_forms import Offsets, Tokens
from holobij.classes.specification.normal_form import NormalForm
from holobij.classes.specification.weights import Weights

MAX_COUNTED_SIZE, MAX_SIZE_BY_MARKS = 100_000, 10_000
_KEPT_SAMPLERS = 8


class TypeTables:
    """The counts and the draws of a normal form. `gains` has what each token adds to each mark."""

    def __init__(self, normal_form: NormalForm, gains: Mapping[str, Mapping[int, int]]) -> None:
        self.normal_form, used = normal_form, {option.token for _, option in normal_form.options}
        self.gains = {mark: own for mark, own in gains.items() if not used.isdisjoint(own)}
        self._samplers: dict[Weights, Sampler] = {}
        self._tables: dict[tuple[tuple[str, ...], int | None], ByMarks] = {}

    @cached_property
    def sizes(self) -> Sizes:
        return Sizes(self.normal_form)

    def totals(self, size: int) -> list[list[Any]]:
        """The counts of each state, by size, at least up to this one."""
        return self._series.up_to(_within_the_limit(size))

    def count(self, size: int, marks: Marks) -> int:
        if size > self.normal_form.greatest[0] or _within_the_limit(size) not in self.sizes:
            return 0
        if not marks:
            return int(self.totals(size)[0][size])
        table, values = self._by_wanted_marks(size, marks)
        return table.count(size, values)

    def census(self, size: int) -> Census:
        if not (total := self.count(size, {})) or not self.gains:
            return [({}, total)] if total else []
        entries = self._by_marks(tuple(self.gains), size, None).census(size)
        return [(dict(zip(self.gains, values, strict=True)), number) for values, number in entries]

    def ranks(self, size: int) -> Ranks:
        totals = self.totals(size)
        return Ranks(self.normal_form, lambda state, own_size: totals[state][own_size])

    def draw_one(self, name: str, size: int, marks: Marks, bits: BitSource) -> Tokens:
        """A uniform object among those with these marks."""
        if not marks:
            return self.draw(name, (), size, 1, bits)[0]
        if not (total := self.count(size, marks)):
            raise no_object(name, size, marks)
        table, values = self._by_wanted_marks(size, marks)
        return np.array(table.tokens(size, values, bits.below(total)), np.int32)

    def draw(
        self, name: str, weights: Weights, size: int, count: int, bits: BitSource
    ) -> tuple[Tokens, Offsets]:
        if size > MAX_SIZE:
            raise ValueError(f"a grammar is sampled up to size {MAX_SIZE:,}")
        if size not in (sampler := self.sampler(name, weights)).sizes:
            having = "" if sampler.normal_form is self.normal_form else " with weights above 0"
            hint = nearest_hint(sampler.sizes.nearest(size))
            raise ValueError(f"{name} has no object of size {size}{having}{hint}")
        return sampler.draw(size, count, bits)

    def sampler(self, name: str, weights: Weights) -> Sampler:
        kept = self._samplers
        if (sampler := kept.get(weights)) is None:
            zeros = {token for token, own in weights if not own}
            if (
                normal_form := self.normal_form.trimmed(zeros) if zeros else self.normal_form
            ) is None:
                raise ValueError(f"every object of {name} has a constructor of weight 0")
            sizes = Sizes(normal_form) if zeros else self.sizes
            sampler = Sampler(normal_form, dict(weights), sizes, Precision())
            earlier = list(kept.values())
            if len(earlier) >= _KEPT_SAMPLERS or sum(s.bytes_kept for s in earlier) > KEPT_BYTES:
                kept.clear()
            kept[weights] = sampler
        return sampler

    def _by_wanted_marks(self, size: int, marks: Marks) -> tuple[ByMarks, tuple[int, ...]]:
        names = tuple(name for name in self.gains if name in marks)
        values = values_of(marks, names)
        # Just below a power of 2, so that a sweep over the mark shares its tables.
        return self._by_marks(names, size, (1 << values[-1].bit_length()) - 1), values

    def _by_marks(self, names: tuple[str, ...], size: int, cap: int | None) -> ByMarks:
        if size > MAX_SIZE_BY_MARKS:
            raise ValueError(
                f"a grammar is counted and sampled by marks up to size {MAX_SIZE_BY_MARKS:,}; "
                "weights= can set the mean of a mark at any size"
            )
        table = self._tables.get((names, cap))
        if table is None or table.largest < size:
            largest = max(size, 8, table.largest * 5 // 4 if table else 0)
            gains = [self.gains[name] for name in names]
            table = self._tables[names, cap] = ByMarks(
                self.normal_form, self._series, gains, largest, cap
            )
        return table

    @cached_property
    def _series(self) -> CountingSeries:
        return CountingSeries(self.normal_form)


def _within_the_limit(size: int) -> int:
    if size > MAX_COUNTED_SIZE:
        raise ValueError(f"a grammar is counted and ranked up to size {MAX_COUNTED_SIZE:,}")
    return size


def tables_of(family: SpecifiedFamily[Any], points: frozenset[int] = frozenset()) -> TypeTables:
    """With `points`, an object has one more token before one of those: that of its point."""
    if (key := (tables_of, points)) not in family.memo:
        specification = family.specification
        whole = specification.normal_form
        own = whole.derivative(points, specification.point) if points else whole
        family.memo.setdefault(key, TypeTables(own, specification.gains))
    return family.memo[key]
