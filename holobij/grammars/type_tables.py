"""The counts and the draws of one type, with all that is worked out for them."""

from collections.abc import Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache
from typing import Any

from holobij._base.arguments import weight
from holobij._base.bit_source import BitSource
from holobij._base.fourier import Precision
from holobij._base.text import brief, nearest_hint
from holobij.classes.marks import Census, Marks, all_marks, values_of
from holobij.classes.objects import no_object
from holobij.classes.recursive.by_marks import ByMarks
from holobij.classes.recursive.sampler import KEPT_BYTES, MAX_SIZE, Sampler
from holobij.classes.recursive.series import CountingSeries
from holobij.classes.recursive.sizes import Sizes
from holobij.classes.row_forms import Offsets, Tokens
from holobij.classes.specification.derived import with_a_point
from holobij.classes.specification.normal_form import NormalForm
from holobij.grammars.typed_vocabulary import Constructors

MAX_COUNTED_SIZE, MAX_SIZE_BY_MARKS = 100_000, 10_000
_KEPT_SAMPLERS = 8

Weights = tuple[tuple[int, Fraction], ...]  # by token, where it is not 1


@dataclass(frozen=True)
class TypeTables:
    """With `points`, an object has one more token, `point`, before one of those tokens."""

    grammar: Constructors
    type: str
    points: frozenset[int] = frozenset()

    @property
    def point(self) -> int:
        return self.grammar.end + 1

    @cached_property
    def untrimmed(self) -> NormalForm:
        """With points, it has states with no object."""
        normal_form = self.grammar.normal_form(self.type)
        return with_a_point(normal_form, self.points, self.point) if self.points else normal_form

    @cached_property
    def normal_form(self) -> NormalForm:
        normal_form = self.untrimmed.trimmed() if self.points else self.untrimmed
        assert normal_form is not None
        return normal_form

    @cached_property
    def tokens(self) -> list[int]:
        """Those of the constructors that can occur."""
        used = {option.token for _, option in self.normal_form.options}
        return [token for token in range(self.grammar.end) if token in used]

    @cached_property
    def gains(self) -> dict[str, dict[int, int]]:
        """For each mark, what each token adds to it."""
        own = {token: dict(self.grammar.constructors[token].marks) for token in self.tokens}
        names = all_marks(*own.values())
        return {
            name: {t: marks[name] for t, marks in own.items() if name in marks} for name in names
        }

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

    def tokens_with(self, size: int, marks: Marks, bits: BitSource, name: str) -> list[int]:
        """Draw a uniform object among those with these marks."""
        if not (total := self.count(size, marks)):
            raise no_object(name, size, marks)
        table, values = self._by_wanted_marks(size, marks)
        return table.tokens(size, values, bits.below(total))

    def weights(self, given: Any) -> Weights:
        """Read a user's weights. Those that reach one constructor multiply."""
        if not isinstance(given, Mapping | None):
            raise TypeError(f"weights must be a dict by constructor, not {brief(given)}")
        found: dict[int, Fraction] = {}
        for key, value in (given or {}).items():
            if not (powers := dict.fromkeys(self.grammar.named(key), 1) or self.gains.get(key)):
                raise ValueError(f"weights has {brief(key)}, which is no constructor, type or mark")
            own = weight(value, f"the weight of {key}")
            for token, power in powers.items():
                found[token] = found.get(token, 1) * own**power
        return tuple(sorted((token, own) for token, own in found.items() if own != 1))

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

    @cached_property
    def _samplers(self) -> dict[Weights, Sampler]:
        return {}

    @cached_property
    def _tables(self) -> dict[tuple[tuple[str, ...], int | None], ByMarks]:
        return {}

    def __reduce__(self) -> tuple[Any, ...]:
        return shared_tables, (self.grammar, self.type, self.points)


def _within_the_limit(size: int) -> int:
    if size > MAX_COUNTED_SIZE:
        raise ValueError(f"a grammar is counted and ranked up to size {MAX_COUNTED_SIZE:,}")
    return size


@lru_cache(2)
def shared_tables(grammar: Constructors, type: str, points: frozenset[int]) -> TypeTables:
    """A worker gets a pickle with each task, and should build its tables only once."""
    return TypeTables(grammar, type, points)
