"""Applying a map to listed objects, with the guards that a user's function needs."""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from itertools import chain, islice
from typing import Any

from holobij._base.arguments import is_hashable
from holobij._base.plain import are_plain
from holobij._base.text import brief
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.guarded_calls import Changed, Raised, attempt, attempt_all
from holobij.bijections.checker.listed_side import Listing
from holobij.bijections.claim import Map
from holobij.bijections.combining import has_no_state
from holobij.classes.abilities import fast_operations
from holobij.classes.enumeration import objects
from holobij.classes.members import require, size_of
from holobij.classes.nodes import Node
from holobij.classes.objects import NotInClassError

_GLANCE = 20_000  # objects of a larger size, which may have far more than the check has seen


class AppliedMap:
    """One of the two maps, with what it made of each object at its start."""

    end: Listing
    places: list[Any]  # of each result at the end, or None for a stray

    def __init__(
        self,
        role: str,
        function: Map,
        start: Listing,
        findings: Findings,
        executor: Executor | None,
    ) -> None:
        self.role, self.start, self.findings = role, start, findings
        self._function, self._executor = function, executor
        self.results: list[Any] = []

    def apply(self, advance: Callable[[int], None] | None = None) -> None:
        values, is_plain = self.start.objects, self.start.is_plain
        for chunk in attempt_all(self._function, values, is_plain, self._executor):
            self.results += chunk
            if advance:
                advance(len(self.results))
        for place, result in enumerate(self.results if not is_plain else ()):
            if isinstance(result, Changed):
                raise self.findings.changed(self.role, self.start.listed_again(place), result.into)

    def land_in(self, end: Listing) -> None:
        self.end, self.places = end, end.places_of(self.results)

    def require_members(self) -> None:
        """A result may equal a listed object without being in the class, as 1.0 equals an index."""
        if self.end.is_plain and are_plain(self.results):
            return
        with self.findings.reading(self.end.side, self.end.size):
            for value, result, place in zip(
                self.start.objects, self.results, self.places, strict=True
            ):
                try:
                    if place is not None:
                        require(self.end.side, result, thorough=False)
                except NotInClassError as reason:
                    self.findings.lookalike(self.role, value, result, self.end.side, reason)
                    return

    def require_function(self) -> None:
        """Apply the map to every object again, backwards, in case it has a hidden state."""
        if has_no_state(self._function):
            return
        # The first calls were watched for changes to their arguments, so these need not be.
        chunks = attempt_all(self._function, self.start.objects[::-1], True, self._executor)
        results = list(chain(*chunks))[::-1]
        if (places := self.end.places_of(results)) == self.places:
            return
        place = max(k for k, found in enumerate(places) if found != self.places[k])
        value, first = self.start.objects[place], self.results[place]
        raise self.findings.two_results(self.role, value, first, results[place])

    def explain_stray(self) -> None:
        place, findings = self.places.index(None), self.findings
        value, image = self.start.objects[place], self.results[place]
        codomain, expected = self.end.side, self.end.size
        goes = f"{brief(value)} goes to {brief(image)}"
        if isinstance(image, Raised):
            findings.raised("forward", value, image)
        elif not is_hashable(image):
            findings.fail("image", value, f"{goes}, which is not hashable")
        elif (found := _other_size(codomain, image, expected)) is not None:
            findings.wrong_size(value, image, found, expected)
        else:
            findings.fail("image", value, f"{goes}, which is not in {codomain}")


def _other_size(codomain: Node, image: Any, expected: int) -> int | None:
    """The size at which the codomain does hold a stray image, if that is easy to find."""
    if fast_operations(codomain).size:
        if isinstance(attempt(partial(require, codomain, thorough=False), image), Raised):
            return None
        found = attempt(partial(size_of, codomain), image)
        return None if isinstance(found, Raised) or found == expected else found

    def lists_it(size: int) -> bool:
        return image in islice(objects(codomain, size), _GLANCE if size > expected else None)

    return next((size for size in range(expected + 3) if attempt(lists_it, size) is True), None)
