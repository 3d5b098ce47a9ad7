"""Checking one size with all its objects in memory. The check by ranks reuses this on each run.

Workers only apply the maps. Every verdict is reached here, so none depends on how work was split.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, field
from functools import partial
from itertools import chain, islice
from typing import Any

from holobij._base.arguments import is_hashable
from holobij._base.plain import are_plain
from holobij._base.text import brief
from holobij.bijections.checker.carried_statistics import Comparison, Pairs, check_sign, compare
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.guarded_calls import Changed, Raised, attempt, attempt_all
from holobij.bijections.checker.listing import Listing, whole_listing
from holobij.bijections.checker.report import Tally
from holobij.bijections.claim import Claim, Map
from holobij.bijections.combining import has_no_state
from holobij.classes.abilities import fast_operations
from holobij.classes.enumeration import objects
from holobij.classes.members import require, size_of
from holobij.classes.nodes import Node, Sum
from holobij.classes.objects import NotInClassError

_MOST_SEARCHED = 20_000  # objects of a larger size, which may have far more than the check has seen


@dataclass
class SizeCheck:
    """The check of one size of the domain. Each way of checking fills in the last three fields."""

    claim: Claim
    marks: tuple[str, ...]
    pairs: Pairs
    executor: Executor | None
    advance: Callable[[int, int], None]  # reports the work done, and the total
    tally: Tally
    findings: Findings
    comparison: Comparison = field(default_factory=Comparison)

    def tally_domain(self, values: Listing) -> None:
        self.tally.domain.update(values.marks)
        if isinstance(values.side, Sum):
            cases = (case.name for case in values.objects)
            self.tally.cases.update(zip(cases, values.marks, strict=True))


def check_objects(job: SizeCheck, image_size: int) -> None:
    """Test the laws, and if none fails, compare the statistics."""
    claim, findings = job.claim, job.findings
    values = whole_listing(claim.domain, findings.size, job.marks, findings)
    targets = whole_listing(claim.codomain, image_size, job.marks, findings)
    job.tally_domain(values)
    job.tally.codomain.update(targets.marks)
    sources = len(values.objects)
    total = sources + (len(targets.objects) if claim.inverse or claim.is_involution else 0)

    forward = MapTable("forward", claim.forward, values, findings, job.executor)
    forward.apply(lambda done: job.advance(done, total))
    if forward.check_images(targets, job.marks):
        forward.check_one_to_one()
        forward.check_way_back(claim, lambda done: job.advance(sources + done, total))
    if not findings.by_law:
        graph = values.objects, forward.results
        job.comparison = compare(graph, job.pairs, findings, job.executor)


@dataclass
class MapTable:
    """A map's result on each object of the listing `start`, and the laws that those can break."""

    role: str  # "forward" or "inverse"
    function: Map
    start: Listing
    findings: Findings
    executor: Executor | None = None
    results: list[Any] = field(default_factory=list)
    end: Listing = field(init=False)
    places: list[Any] = field(init=False)  # each result's index in `end`, or None if it has none

    def apply(self, advance: Callable[[int], None] | None = None) -> None:
        values, is_plain = self.start.objects, self.start.is_plain
        for chunk in attempt_all(self.function, values, is_plain, self.executor):
            self.results += chunk
            if advance:
                advance(len(self.results))
        for place, result in enumerate(self.results if not is_plain else ()):
            if isinstance(result, Changed):
                raise self.findings.changed(self.role, self.start.listed_again(place), result.into)

    def check_images(self, end: Listing, marks: tuple[str, ...]) -> bool:
        """Test each image by itself. Return whether all of them are in `end`."""
        self.end, self.places = end, end.places_of(self.results)
        if None in self.places:
            self._explain_stray_image()
            return False
        self._check_repeatable()
        self._check_membership()
        self._check_marks(marks)
        return True

    def check_one_to_one(self) -> None:
        values, targets = self.start.objects, self.end.objects
        if len(set(self.places)) == len(values) == len(targets):
            return
        sources: list[int | None] = [None] * len(targets)
        for source, target in enumerate(self.places):
            if (earlier := sources[target]) is not None and "injective" not in self.findings:
                self.findings.collision(values[earlier], values[source], self.results[source])
            sources[target] = source
        if None in sources:
            self.findings.missed(targets[sources.index(None)], self.end.size)

    def check_way_back(self, claim: Claim, advance: Callable[[int], None] | None = None) -> None:
        """Test what is claimed of an object and its image together: involution, inverse, sign."""

        def table_back(role: str, function: Map) -> MapTable:
            back = MapTable(role, function, self.end, self.findings, self.executor)
            back.apply(advance)
            back.end, back.places = self.start, self.start.places_of(back.results)
            back._check_repeatable()
            back._check_membership()
            return back

        if claim.is_involution:
            self._check_involution(table_back("forward", claim.forward))
        is_checked_already = claim.is_involution and claim.inverse is claim.forward
        if claim.inverse is not None and not is_checked_already:
            self._check_round_trips(table_back("inverse", claim.inverse))
        if claim.sign is not None:
            check_sign(claim.sign, self.start.objects, self.results, self.findings)

    def _check_repeatable(self) -> None:
        """Apply the map to every object again, in reverse order, in case it has a hidden state."""
        if has_no_state(self.function):
            return
        # The first calls were watched for changes to their arguments, so these need not be.
        chunks = attempt_all(self.function, self.start.objects[::-1], True, self.executor)
        results = list(chain(*chunks))[::-1]
        if (places := self.end.places_of(results)) == self.places:
            return
        place = max(k for k, found in enumerate(places) if found != self.places[k])
        value, first = self.start.objects[place], self.results[place]
        raise self.findings.two_results(self.role, value, first, results[place])

    def _check_membership(self) -> None:
        """A result may equal a listed object without being in the class, as 1.0 equals an index."""
        if self.end.is_plain and are_plain(self.results):
            return
        entries = zip(self.start.objects, self.results, self.places, strict=True)
        with self.findings.reading(self.end.side, self.end.size):
            for value, result, place in entries:
                try:
                    if place is not None:
                        require(self.end.side, result, thorough=False)
                except NotInClassError as reason:
                    self.findings.lookalike(self.role, value, result, self.end.side, reason)
                    return

    def _check_marks(self, marks: tuple[str, ...]) -> None:
        for source, target in enumerate(self.places if marks else ()):
            pairs = zip(marks, self.start.marks[source], self.end.marks[target], strict=True)
            for mark, before, after in pairs:
                if before != after:
                    value, image = self.start.objects[source], self.results[source]
                    self.findings.lost_mark(value, image, mark, before, after)
                    return

    def _check_involution(self, again: "MapTable") -> None:
        for source, target in enumerate(self.places):
            if again.places[target] != source:
                value, image = self.start.objects[source], self.results[source]
                self.findings.no_return(value, image, again.results[target])
                return

    def _check_round_trips(self, back: "MapTable") -> None:
        values, targets, findings = self.start.objects, self.end.objects, self.findings
        returned = [back.places[target] for target in self.places]
        if returned == list(range(len(targets))):
            return
        for target, value in zip(targets, back.results, strict=True):
            if isinstance(value, Raised):
                findings.raised("inverse", target, value)
                return
        for source, target in enumerate(self.places):
            if back.places[target] != source:
                end = brief(back.results[target])
                findings.round_trip(values[source], self.results[source], end, from_domain=True)
                return
        for target, source in enumerate(back.places):
            if source is None or self.places[source] != target:
                end = "nothing: it is not in the domain"
                if source is not None:
                    end = brief(self.results[source])
                findings.round_trip(targets[target], back.results[target], end, from_domain=False)
                return

    def _explain_stray_image(self) -> None:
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
    """Another size at which the codomain has this image, if that is easy to find."""
    if fast_operations(codomain).size:
        if isinstance(attempt(partial(require, codomain, thorough=False), image), Raised):
            return None
        found = attempt(partial(size_of, codomain), image)
        return None if isinstance(found, Raised) or found == expected else found

    def lists_it(size: int) -> bool:
        return image in islice(objects(codomain, size), _MOST_SEARCHED if size > expected else None)

    return next((size for size in range(expected + 3) if attempt(lists_it, size) is True), None)
