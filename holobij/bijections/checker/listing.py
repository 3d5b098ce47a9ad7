"""Objects of one side at one size, held in memory and numbered."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import count, islice
from typing import Any

from holobij._base.plain import are_plain
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.classes.abilities import fast_operations
from holobij.classes.declared import repetition
from holobij.classes.enumeration import objects
from holobij.classes.marks import MarkValues, values_of
from holobij.classes.members import marks_of
from holobij.classes.nodes import Node
from holobij.classes.objects import ClassDefectError


class Listing:
    """Some objects of one side. Whatever goes wrong in listing them becomes a failure."""

    def __init__(
        self,
        side: Node,
        size: int,
        marks: tuple[str, ...],
        findings: Findings,
        values: Iterable[Any],
        ranks: Sequence[int] | None = None,
    ) -> None:
        """`ranks` are those of the values. Without them, the values are the whole size."""
        self.side, self.size, self._ranks = side, size, ranks
        with findings.reading(side, size):
            self._places = dict(zip(values, count()))
            self.objects = list(self._places)
            self.marks: list[MarkValues] = [()] * len(self.objects)
            if marks:
                self.marks = [values_of(marks_of(side, value), marks) for value in self.objects]
            self.is_plain = are_plain(self.objects)
            has_repeat = max(self._places.values(), default=-1) >= len(self.objects)
            # A dict's keys keep the hashes that they had when they were put in.
            if not self.is_plain and set(self._places) != set(self.objects):
                raise ClassDefectError(
                    f"{side} changes its objects of size {size} after listing them, but the "
                    "check assumes that an object stays as it is: yield a new one each time"
                )
            if has_repeat:  # it has overwritten the index of its first copy
                repeats = (x for k, x in enumerate(self.objects) if self._places[x] != k)
                raise repetition(str(side), size, next(repeats))

    def places_of(self, values: list[Any]) -> list[int | None]:
        """The index of the object that equals each value, or None. A value may be anything."""
        places = attempt(lambda each: [self._places.get(value) for value in each], values)
        if isinstance(places, Raised):  # one has no hash, or cannot be compared
            places = [attempt(self._places.get, value) for value in values]
            return [None if isinstance(place, Raised) else place for place in places]
        return places

    def listed_again(self, place: int) -> Any:
        """An object as the class makes it, since the one in the list may have been changed."""
        rank = place if self._ranks is None else self._ranks[place]
        found = attempt(lambda n: next(islice(objects(self.side, n), rank, None)), self.size)
        return self.objects[place] if isinstance(found, Raised) else found


def whole_listing(side: Node, size: int, marks: tuple[str, ...], findings: Findings) -> Listing:
    with findings.reading(side, size):
        listing = Listing(side, size, marks, findings, objects(side, size))
    _check_count(side, size, len(listing.objects), findings)
    return listing


def listings_in_runs(
    side: Node, size: int, marks: tuple[str, ...], findings: Findings, length: int
) -> Iterator[Listing]:
    """The objects of a size, `length` at a time. A duplicate is noticed only within a run."""
    with findings.reading(side, size):
        values, done = objects(side, size), 0
    while True:
        ranks = range(done, done + length)
        run = Listing(side, size, marks, findings, islice(values, length), ranks)
        if not run.objects:
            break
        done += len(run.objects)
        yield run
    _check_count(side, size, done, findings)


def _check_count(side: Node, size: int, listed: int, findings: Findings) -> None:
    fast = fast_operations(side)
    if fast.count or fast.sample:  # any other class would count by listing again
        findings.compare_with_formula(side, size, listed)
