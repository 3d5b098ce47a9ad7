"""Checking one size on ordinary Python objects, which are held in memory.

Workers only apply the maps. Every verdict is reached here, so none depends on the split.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from functools import partial
from itertools import chain, islice
from typing import Any

from holobij.checking.findings import Findings
from holobij.checking.guarded_calls import Changed, Raised, attempt, attempt_all, spot_checks
from holobij.checking.listed_side import Listing
from holobij.checking.report import Tally
from holobij.claims.claim import Claim, Map
from holobij.structure.abilities import quick
from holobij.structure.enumeration import objects
from holobij.structure.members import require, size_of
from holobij.structure.nodes import Node, Sum
from holobij.structure.objects import NotInClassError
from holobij.support.arguments import is_hashable
from holobij.support.plain import are_plain
from holobij.support.text import brief

_GLANCE = 20_000  # objects of a larger size, which may have far more than the check has seen


class _Way:
    """One of the two maps, with what it made of each object at its start."""

    def __init__(
        self, role: str, function: Map, start: Listing, end: Listing, executor: Executor | None
    ) -> None:
        self.role, self.start, self.end = role, start, end
        self._function, self._executor = function, executor
        self.results: list[Any] = []
        self.places: list[Any] = []  # of each result at the end, or None for a stray

    def _attempts(self, part: slice) -> Iterator[list[Any]]:
        calls, values = self.start.calls[part], self.start.objects[part]
        return attempt_all(calls, self._function, values, self._executor)

    def apply(self, findings: Findings, advance: Callable[[int], None]) -> None:
        for chunk in self._attempts(slice(None)):
            self.results += chunk
            advance(len(self.results))
        for place, result in enumerate(self.results if not self.start.is_plain else ()):
            if isinstance(result, Changed):
                raise findings.changed(self.role, self.start.listed_again(place), result.into)
        self.places = self.end.places_of(self.results)

    def require_members(self, findings: Findings) -> None:
        """A result may equal a listed object without being in the class, as 1.0 equals an index."""
        if self.end.is_plain and are_plain(self.results):
            return
        with findings.reading(self.end.side, self.end.size):
            for value, result, place in zip(
                self.start.objects, self.results, self.places, strict=True
            ):
                try:
                    if place is not None:
                        require(self.end.side, result, thorough=False)
                except NotInClassError as reason:
                    findings.lookalike(self.role, value, result, self.end.side, reason)
                    return

    def require_function(self, findings: Findings) -> None:
        """Apply the map again to some objects, backwards."""
        chosen = spot_checks(len(self.places))
        results = list(chain(*self._attempts(slice(None, None, chosen.step))))
        for place, again, found in zip(chosen, results, self.end.places_of(results), strict=True):
            if isinstance(again, Changed):
                raise findings.changed(self.role, self.start.listed_again(place), again.into)
            if found != self.places[place]:
                value, first = self.start.objects[place], self.results[place]
                raise findings.two_results(self.role, value, first, again)


def check_objects(
    claim: Claim,
    marks: tuple[str, ...],
    tally: Tally,
    findings: Findings,
    executor: Executor | None,
    advance: Callable[[int, int], None],
) -> tuple[list[Any], list[Any]]:
    """Fill in the tally and the findings. Return the domain's objects, and their images."""
    assert tally.image_size is not None
    values = Listing(claim.domain, tally.size, marks, findings)
    targets = Listing(claim.codomain, tally.image_size, marks, findings)
    tally.domain.update(values.marks)
    tally.codomain.update(targets.marks)
    if isinstance(claim.domain, Sum):
        tally.cases.update(zip((case.name for case in values.objects), values.marks, strict=True))
    total = len(values.objects) + (len(targets.objects) if claim.inverse else 0)

    there = _Way("forward", claim.forward, values, targets, executor)
    there.apply(findings, lambda done: advance(done, total))
    if None in there.places:
        _explain_stray(there, there.places.index(None), findings)
        return values.objects, there.results
    there.require_function(findings)
    there.require_members(findings)
    _check_marks(there, marks, findings)
    _check_one_to_one(there, findings)
    if claim.inverse is not None:
        back = _Way("inverse", claim.inverse, targets, values, executor)
        back.apply(findings, lambda done: advance(len(values.objects) + done, total))
        back.require_function(findings)
        back.require_members(findings)
        _check_round_trips(there, back, findings)
    return values.objects, there.results


def _explain_stray(there: _Way, place: int, findings: Findings) -> None:
    value, image = there.start.objects[place], there.results[place]
    codomain, expected = there.end.side, there.end.size
    goes = f"{brief(value)} goes to {brief(image)}"
    if isinstance(image, Raised):
        findings.fail("exception", value, f"on {brief(value)}, forward raises {image.error}")
    elif not is_hashable(image):
        findings.fail("image", value, f"{goes}, which is not hashable")
    elif (found := _other_size(codomain, image, expected)) is not None:
        findings.fail("size", value, f"{goes}, which has size {found} and not {expected}")
    else:
        findings.fail("image", value, f"{goes}, which is not in {codomain}")


def _other_size(codomain: Node, image: Any, expected: int) -> int | None:
    """The size at which the codomain does hold a stray image, if that is easy to find."""
    if quick(codomain).size:
        if isinstance(attempt(partial(require, codomain, thorough=False), image), Raised):
            return None
        found = attempt(partial(size_of, codomain), image)
        return None if isinstance(found, Raised) or found == expected else found

    def lists_it(size: int) -> bool:
        return image in islice(objects(codomain, size), _GLANCE if size > expected else None)

    return next((size for size in range(expected + 3) if attempt(lists_it, size) is True), None)


def _check_marks(there: _Way, marks: tuple[str, ...], findings: Findings) -> None:
    for source, target in enumerate(there.places if marks else ()):
        pairs = zip(marks, there.start.marks[source], there.end.marks[target], strict=True)
        for mark, before, after in pairs:
            if before != after:
                value, image = there.start.objects[source], there.results[source]
                findings.lost_mark(value, image, mark, before, after)
                return


def _check_one_to_one(there: _Way, findings: Findings) -> None:
    values, targets = there.start.objects, there.end.objects
    if len(set(there.places)) == len(values) == len(targets):
        return
    sources: list[int | None] = [None] * len(targets)
    for source, target in enumerate(there.places):
        if (earlier := sources[target]) is not None and "injective" not in findings:
            findings.collision(values[earlier], values[source], there.results[source])
        sources[target] = source
    if None in sources:
        missed = targets[sources.index(None)]
        findings.fail("surjective", missed, f"nothing goes to {brief(missed)}")


def _check_round_trips(there: _Way, back: _Way, findings: Findings) -> None:
    values, targets = there.start.objects, there.end.objects
    returned = [back.places[target] for target in there.places]
    if returned == list(range(len(targets))):
        return
    for target, value in zip(targets, back.results, strict=True):
        if isinstance(value, Raised):
            findings.fail("exception", target, f"on {brief(target)}, inverse raises {value.error}")
            return
    for source, target in enumerate(there.places):
        if back.places[target] != source:
            end = brief(back.results[target])
            findings.round_trip(values[source], there.results[source], end, from_domain=True)
            return
    for target, source in enumerate(back.places):
        if source is None or there.places[source] != target:
            end = "nothing: it is not in the domain"
            if source is not None:
                end = brief(there.results[source])
            findings.round_trip(targets[target], back.results[target], end, from_domain=False)
            return
