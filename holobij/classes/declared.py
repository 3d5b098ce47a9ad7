"""The family of a class that a user declares with functions."""

import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import Any, NamedTuple

from holobij._base.arguments import is_hashable, is_index, to_the_end
from holobij._base.bit_source import BitSource
from holobij._base.text import brief
from holobij.classes.family import Family, Statistic
from holobij.classes.marks import Marks
from holobij.classes.objects import ClassDefectError, NotInClassError

# A generator may sift n! candidates for each object, so its budget is time and not a count.
_GLANCE_SECONDS = 0.1
_SEARCH_SECONDS = 3.0
_LARGEST_SEARCHED_SIZE = 200


class Functions(NamedTuple):
    """The arguments of `CombinatorialClass`."""

    objects: Callable[[int], Iterable[Any]]
    size: Callable[[Any], int] | None
    contains: Callable[[Any], bool] | None
    count: Callable[[int], int] | None  # type: ignore[assignment]
    rank: Callable[[Any], int] | None
    unrank: Callable[[int, int], Any] | None
    sample: Callable[[int, BitSource], Any] | None


@dataclass(frozen=True)
class Declared(Family[Any]):
    """A job is quick if the user gave a function for it. Sizes and membership can be searched."""

    name: str
    given: Functions
    equation: str | None = None
    named_statistics: tuple[tuple[str, Statistic], ...] = field(default=(), compare=False)

    def __post_init__(self) -> None:
        vars(self).update(slow={job for job, each in self.given._asdict().items() if each is None})

    @property
    def statistics(self) -> Mapping[str, Statistic]:
        return dict(self.named_statistics)

    def objects(self, size: int) -> Iterator[Any]:
        """Yield the objects of a size, and hold each against the declaration."""
        if not isinstance(values := self.given.objects(size), Iterable):
            raise ClassDefectError(
                f"the generator of {self.name} gives {brief(values)}, which is not iterable"
            )
        seen: set[Any] = set()
        may_repeat = "rank" in self.slow  # a rank that gives each place would show a repeat
        take_hash = seen.add if may_repeat else hash
        is_declared = any(job not in self.slow for job in ("size", "contains", "rank", "unrank"))
        for place, value in enumerate(to_the_end(values)):
            try:
                take_hash(value)
            except TypeError:
                fault = "which is not hashable: use a tuple for a list, or a frozenset for a set"
            else:
                fault = self._fault(value, size, place) if is_declared else ""
            if fault:
                raise ClassDefectError(
                    f"the generator of {self.name} yields {brief(value)} at size {size}, {fault}",
                    value,
                )
            if may_repeat and len(seen) <= place:
                raise repetition(self.name, size, value)
            yield value

    def size(self, value: Any) -> int:
        if self.given.size is not None:
            return self.given.size(value)
        size = self._search(value)
        for larger in (size + 1, size + 2) if self._reuses_values else ():
            if value in (self._listing(larger, time.monotonic() + _SEARCH_SECONDS) or ()):
                raise ClassDefectError(
                    f"{self.name} lists {brief(value)} at sizes {size} and {larger}, so it has no "
                    "one size: yield the size with it, as in (n, subset)",
                    value,
                )
        return size

    def require(self, value: object, thorough: bool = True) -> None:
        if self.given.contains is not None:
            require_accepted(self.given.contains, value, self.name)
            return
        _require_hashable(value)
        if self.given.size is not None:
            size = _answer(self.given.size, value)
            listed = self._listing(size, inf) if thorough else self._glance(size)
            if listed is not None and value not in listed:
                raise NotInClassError(f"{self.name} has no {brief(value)} at size {size}")
        elif thorough:
            self._search(value)

    def screen(self, value: object) -> None:
        self.require(value, thorough=False)

    def count(self, size: int, marks: Marks) -> int:
        assert self.given.count is not None
        return _unbounded(self.given.count(size))

    def rank(self, value: Any, size: int) -> int:
        assert self.given.rank is not None
        return _unbounded(self.given.rank(value))

    def unrank(self, size: int, rank: int) -> Any:
        assert self.given.unrank is not None
        return self.given.unrank(size, rank)

    def sample(self, size: int, marks: Marks, bits: BitSource) -> Any:
        assert self.given.sample is not None
        return self.given.sample(size, bits)

    def __hash__(self) -> int:
        return hash((self.name, self.given if is_hashable(self.given) else None))

    @cached_property
    def _reuses_values(self) -> bool:
        """Whether a value stands at two of the first sizes. Larger ones can cost far too much."""
        listings = []
        with suppress(LookupError):  # a generator that reads a table may end early
            for size in range(4):
                listings.append(self._glance(size) or frozenset())
        return sum(map(len, listings)) > len(frozenset().union(*listings))

    def _search(self, value: Any) -> int:
        """The first size at which the generator yields a value."""
        deadline = time.monotonic() + _SEARCH_SECONDS
        for size in range(_LARGEST_SEARCHED_SIZE + 1):
            if (listed := self._listing(size, deadline)) is None:
                break
            if value in listed:
                return size
        raise ValueError(
            f"{brief(value)} is not among the objects of {self.name} below size {size}; "
            "declare the class with size= and contains= to go further"
        )

    def _glance(self, size: int) -> frozenset[Any] | None:
        """The objects of a size, if they can be listed in a moment."""
        if size >= self.memo.get(Declared._glance, inf):
            return None
        if (listed := self._listing(size, time.monotonic() + _GLANCE_SECONDS)) is None:
            self.memo[Declared._glance] = size  # and so is every larger one
        return listed

    def _fault(self, value: Any, size: int, place: int) -> str:
        given = self.given
        if given.size is not None and given.size(value) != size:
            return f"but size= gives it size {given.size(value)}"
        if given.contains is not None and not given.contains(value):
            return "but contains= rejects it"
        if given.rank is not None and given.rank(value) != place:
            return f"in place {place}, but rank= gives {brief(given.rank(value))}"
        if given.unrank is not None and given.unrank(size, place) != value:
            return f"in place {place}, where unrank= gives {brief(given.unrank(size, place))}"
        return ""

    def _listing(self, size: int, deadline: float) -> frozenset[Any] | None:
        known = self.memo.setdefault(Declared._listing, {})
        if size not in known:
            found = []
            for value in self.objects(size) if size >= 0 else ():
                if time.monotonic() > deadline:
                    return None
                found.append(value)
            known[size] = frozenset(found)
        return known[size]


def repetition(name: str, size: int, value: Any) -> ClassDefectError:
    message = f"the generator of {name} repeats {brief(value)} at size {size}"
    return ClassDefectError(message, value, "duplicates")


def require_accepted(contains: Callable[[Any], bool], value: object, name: str) -> None:
    """Raise NotInClassError unless a membership test, which may itself raise, accepts a value."""
    _require_hashable(value)
    if not _answer(contains, value):
        raise NotInClassError(f"{brief(value)} is not in {name}")


def _unbounded(number: int) -> int:
    """NumPy's integers would overflow in the counts and ranks of a product."""
    return int(number) if is_index(number) else number


def _require_hashable(value: object) -> None:
    if not is_hashable(value):
        raise NotInClassError(f"{brief(value)} is not hashable")


def _answer(question: Callable[[Any], Any], value: Any) -> Any:
    """Ask a user's function about a value that may be of a kind it has never met."""
    try:
        return question(value)
    except (TypeError, ValueError, AttributeError, LookupError) as error:
        raise NotInClassError(f"{brief(value)} is of the wrong kind ({error})") from error
