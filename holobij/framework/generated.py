"""What can be learnt about a class from the functions that a user declares it with."""

import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from math import inf
from typing import Any

from holobij.framework.objects import ClassDefectError, NotInClassError
from holobij.support.iterating import to_the_end
from holobij.support.text import brief

# A generator may sift n! candidates for each object, so its budget is time and not a count.
_GLANCE_SECONDS = 0.1
_SEARCH_SECONDS = 3.0
_LARGEST_SEARCHED_SIZE = 200


@dataclass
class Generated:
    """A generator of objects by size, with the optional functions that spare running it."""

    name: str
    generate: Callable[[int], Iterable[Any]]
    measure: Callable[[Any], int] | None
    contains: Callable[[Any], bool] | None
    rank: Callable[[Any], int] | None
    unrank: Callable[[int, int], Any] | None
    _listed: dict[int, frozenset[Any]] = field(default_factory=dict)
    _too_slow_from: float = inf

    def objects(self, size: int) -> Iterator[Any]:
        """Yield the objects of a size, and hold each against the declaration."""
        if not isinstance(values := self.generate(size), Iterable):
            raise ClassDefectError(
                f"the generator of {self.name} gives {brief(values)}, which is not iterable"
            )
        seen = set()
        is_declared = any((self.measure, self.contains, self.rank, self.unrank))
        for place, value in enumerate(to_the_end(values)):
            try:
                seen.add(value)
            except TypeError:
                fault = "which is not hashable: use a tuple for a list, or a frozenset for a set"
            else:
                fault = self._fault(value, size, place) if is_declared else ""
            if fault:
                raise ClassDefectError(
                    f"the generator of {self.name} yields {brief(value)} at size {size}, {fault}",
                    value,
                )
            if len(seen) <= place:
                raise repetition(self.name, size, value)
            yield value

    def size(self, value: Any) -> int:
        if self.measure is not None:
            return self.measure(value)
        size = self._search(value)
        for larger in (size + 1, size + 2) if self._reuses_values else ():
            if value in (self._listing(larger, time.monotonic() + _SEARCH_SECONDS) or ()):
                raise ClassDefectError(
                    f"{self.name} lists {brief(value)} at sizes {size} and {larger}, so it has no "
                    "one size: yield the size with it, as in (n, subset)",
                    value,
                )
        return size

    def require(self, value: Any, thorough: bool) -> None:
        """Raise NotInClassError for a stranger. Unless `thorough`, only where that is quick."""
        if not is_hashable(value):
            raise NotInClassError(f"{brief(value)} is not hashable")
        if self.contains is not None:
            if not _answer(self.contains, value):
                raise NotInClassError(f"{brief(value)} is not in {self.name}")
        elif self.measure is not None:
            size = _answer(self.measure, value)
            listed = self._listing(size, inf) if thorough else self._glance(size)
            if listed is not None and value not in listed:
                raise NotInClassError(f"{self.name} has no {brief(value)} at size {size}")
        elif thorough:
            self._search(value)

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
        if size >= self._too_slow_from:
            return None
        if (listed := self._listing(size, time.monotonic() + _GLANCE_SECONDS)) is None:
            self._too_slow_from = size
        return listed

    def _fault(self, value: Any, size: int, place: int) -> str:
        if self.measure is not None and self.measure(value) != size:
            return f"but size= gives it size {self.measure(value)}"
        if self.contains is not None and not self.contains(value):
            return "but contains= rejects it"
        if self.rank is not None and self.rank(value) != place:
            return f"in place {place}, but rank= gives {brief(self.rank(value))}"
        if self.unrank is not None and self.unrank(size, place) != value:
            return f"in place {place}, where unrank= gives {brief(self.unrank(size, place))}"
        return ""

    def _listing(self, size: int, deadline: float) -> frozenset[Any] | None:
        if size not in self._listed:
            found = []
            for value in self.objects(size) if size >= 0 else ():
                if time.monotonic() > deadline:
                    return None
                found.append(value)
            self._listed[size] = frozenset(found)
        return self._listed[size]


def repetition(name: str, size: int, value: Any) -> ClassDefectError:
    message = f"the generator of {name} repeats {brief(value)} at size {size}"
    return ClassDefectError(message, value, "duplicates")


def is_hashable(value: Any) -> bool:
    try:
        hash(value)
    except TypeError:
        return False
    return True


def _answer(question: Callable[[Any], Any], value: Any) -> Any:
    """Ask a user's function about a value that may be of a kind it has never met."""
    try:
        return question(value)
    except (TypeError, ValueError, AttributeError, LookupError) as error:
        raise NotInClassError(f"{brief(value)} is of the wrong kind ({error})") from error
