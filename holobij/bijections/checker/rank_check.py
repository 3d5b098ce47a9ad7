"""Checking one size with one bit of memory for each object, if the codomain can rank.

The domain is listed in short runs, and each run is checked against its own images as a whole size
would be. A bitset then shows that every rank is reached exactly once. An image counts as ranked
only if `unrank` gives it back, so a lax `contains` or `rank` cannot let a wrong image through.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import closing, suppress
from dataclasses import dataclass, field
from functools import partial
from itertools import islice
from typing import Any

from holobij._base.arguments import is_index
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij._base.workers import can_be_sent, in_order
from holobij.bijections.checker.carried_statistics import Comparison, Pairs, compare
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import Raised, attempt, same
from holobij.bijections.checker.listing import Listing, listings_in_runs
from holobij.bijections.checker.object_check import MapTable, SizeCheck
from holobij.bijections.claim import Claim
from holobij.classes.abilities import fast_operations
from holobij.classes.counts import count
from holobij.classes.enumeration import objects
from holobij.classes.members import require, size_of
from holobij.classes.ranks import rank, unrank

MOST_HELD = 100_000  # objects, or about 100 MB. Up to here a dict is used, which is faster
RUN = 1000  # objects


def is_worth_ranking(claim: Claim, image_size: int, executor: Executor | None) -> bool:
    """Whether the size is too large to hold. Workers then need the classes, which must pickle."""
    if not fast_operations(claim.codomain).rank:
        return False
    total = attempt(partial(count, claim.codomain, image_size), {})
    return is_index(total) and total > MOST_HELD and can_be_sent(claim, executor)


@dataclass
class _RunOutcome:
    """What one run of the domain showed."""

    findings: Findings
    in_statistics: Findings  # these count only if the map is a bijection
    ranks: list[int] = field(default_factory=list)
    comparison: Comparison = field(default_factory=Comparison)
    is_abandoned: bool = False


@dataclass(frozen=True)
class _RunCheck:
    """The work on one run, which a worker can do."""

    claim: Claim
    marks: tuple[str, ...]
    pairs: Pairs
    image_size: int
    total: int

    def __call__(self, values: Listing) -> _RunOutcome:
        outcome = _RunOutcome(findings := Findings(values.size), Findings(values.size))
        try:
            table = MapTable("forward", self.claim.forward, values, findings)
            table.apply()
            located = [attempt(self._rank_and_object, image) for image in table.results]
            reached = dict[int, Any](found for found in located if isinstance(found, tuple))
            side, ranks = self.claim.codomain, list(reached)
            targets = Listing(side, self.image_size, self.marks, findings, reached.values(), ranks)
            if not table.check_images(targets, self.marks):
                return outcome
            outcome.ranks = [ranks[place] for place in table.places]
            table.check_way_back(self.claim)
        except Abandon:
            outcome.is_abandoned = True
        if not findings.by_law:
            with suppress(Abandon):
                graph = values.objects, table.results
                outcome.comparison = compare(graph, self.pairs, outcome.in_statistics, None)
        return outcome

    def _rank_and_object(self, image: Any) -> tuple[int, Any] | None:
        """The rank of an image, with the object that the class has there."""
        side, size = self.claim.codomain, self.image_size
        if isinstance(image, Raised):
            return None
        require(side, image, thorough=False)
        if fast_operations(side).size and size_of(side, image) != size:
            return None
        if not (is_index(place := rank(side, image, size)) and 0 <= place < self.total):
            return None
        listed = unrank(side, size, place)
        return (int(place), listed) if same(image, listed) else None


def check_ranks(job: SizeCheck, image_size: int) -> None:
    """Test the laws, and if none fails, compare the statistics."""
    claim, marks, findings, size = job.claim, job.marks, job.findings, job.tally.size
    total = count(claim.codomain, image_size, {})
    require_memory(total // 8, f"a bit for each object of size {image_size:,}")
    work = _RunCheck(claim, marks, job.pairs, image_size, total)
    for targets in listings_in_runs(claim.codomain, image_size, marks, findings, RUN):
        job.tally.codomain.update(targets.marks)
        job.advance(0, total)

    def tasks() -> Iterator[Callable[[], _RunOutcome]]:
        for values in listings_in_runs(claim.domain, size, marks, findings, RUN):
            job.tally_domain(values)
            yield partial(work, values)

    reached, pending = _ReachedRanks(total), tasks()
    whole = _RunOutcome(Findings(size), Findings(size))
    with closing(in_order(pending, job.executor)) as outcomes:
        for outcome in outcomes:
            if outcome.is_abandoned or not outcome.ranks:
                whole = outcome
                break
            whole.findings.absorb(outcome.findings)
            whole.in_statistics.absorb(outcome.in_statistics)
            whole.comparison.absorb(outcome.comparison)
            reached.add(outcome.ranks)
            job.advance(min(reached.images, total), total)
        else:
            _check_one_to_one(work, reached, whole.findings)
    for _ in pending:  # so that the report does not depend on how far the workers had got
        pass
    findings.absorb(whole.findings if whole.findings.by_law else whole.in_statistics)
    if whole.is_abandoned:
        raise Abandon
    job.comparison = whole.comparison


class _ReachedRanks:
    """A bit for each rank of the codomain."""

    def __init__(self, total: int) -> None:
        self._total, self._bits = total, bytearray(-(-total // 8))
        self.images = 0
        self.first_repeat: tuple[int, int] | None = None  # the ranks of a source and its image

    def add(self, ranks: list[int]) -> None:
        bits = self._bits
        for source, target in enumerate(ranks, self.images):
            if bits[target >> 3] >> (target & 7) & 1 and self.first_repeat is None:
                self.first_repeat = source, target
            bits[target >> 3] |= 1 << (target & 7)
        self.images += len(ranks)

    def first_missed(self) -> int | None:
        full = len(self._bits) - len(self._bits.lstrip(b"\xff"))
        later = range(8 * full, self._total)
        return next((k for k in later if not self._bits[k >> 3] >> (k & 7) & 1), None)


def _check_one_to_one(work: _RunCheck, reached: _ReachedRanks, findings: Findings) -> None:
    codomain, size = work.claim.codomain, work.image_size
    if reached.first_repeat is not None:
        source, target = reached.first_repeat
        with suppress(Abandon), findings.reading(work.claim.domain, findings.size):
            _explain_repeat(work.claim, source, unrank(codomain, size, target), findings)
    if (missed := reached.first_missed()) is not None:
        findings.missed(unrank(codomain, size, missed), size)


def _explain_repeat(claim: Claim, source: int, image: Any, findings: Findings) -> None:
    """No earlier object was kept, so go through the domain again for the one with this image."""
    listed = objects(claim.domain, findings.size)
    earlier = [x for x in islice(listed, source) if same(attempt(claim.forward, x), image)]
    value = next(listed)
    if not earlier:
        message = (
            f"forward is not a function: it took an object before {brief(value)} to "
            f"{brief(image)}, and later did not, but the check assumes that a result depends on "
            "the argument alone"
        )
        findings.fail("function", value, message)
    elif earlier[0] == value:
        findings.duplicate(claim.domain, findings.size, value)
    else:
        findings.collision(earlier[0], value, image)
