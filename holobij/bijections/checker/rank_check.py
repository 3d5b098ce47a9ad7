"""Checking one size with a bit for each object, where the codomain ranks.

The domain passes in runs, and each run is checked against its own images as a whole size would be.
What is left is that no two images have one rank, and that every rank is reached. An image has a
rank only if `unrank` gives it back, so a lax `contains` or `rank` cannot let a stray through.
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
from holobij.bijections.checker.applied_maps import AppliedMap
from holobij.bijections.checker.carried_statistics import Comparison, Pairs, compare
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import Raised, attempt, same
from holobij.bijections.checker.listed_side import Listing, listings_in_runs
from holobij.bijections.checker.object_check import check_images, check_returns, tally_domain
from holobij.bijections.checker.report import Tally
from holobij.bijections.claim import Claim
from holobij.classes.abilities import fast_operations
from holobij.classes.counts import count
from holobij.classes.enumeration import objects
from holobij.classes.members import require, size_of
from holobij.classes.ranks import rank, unrank

MOST_HELD = 100_000  # so many objects take about 100 MB, and a dict is quicker than ranks
RUN = 1000


def is_worth_ranking(claim: Claim, image_size: int, executor: Executor | None) -> bool:
    """Workers then need the classes, where a check on objects sends them only the maps."""
    if not fast_operations(claim.codomain).rank:
        return False
    total = attempt(partial(count, claim.codomain, image_size), {})
    return is_index(total) and total > MOST_HELD and can_be_sent(claim, executor)


@dataclass
class _Outcome:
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

    def __call__(self, values: Listing) -> _Outcome:
        outcome = _Outcome(findings := Findings(values.size), Findings(values.size))
        try:
            there = AppliedMap("forward", self.claim.forward, values, findings, None)
            there.apply()
            located = [attempt(self._located, image) for image in there.results]
            reached = dict[int, Any](found for found in located if isinstance(found, tuple))
            side, ranks = self.claim.codomain, list(reached)
            there.land_in(
                Listing(side, self.image_size, self.marks, findings, reached.values(), ranks)
            )
            if not check_images(there, self.marks):
                return outcome
            outcome.ranks = [ranks[place] for place in there.places]
            check_returns(self.claim, there, None)
        except Abandon:
            outcome.is_abandoned = True
        if not findings.by_law:
            with suppress(Abandon):
                graph = values.objects, there.results
                outcome.comparison = compare(graph, self.pairs, outcome.in_statistics, None)
        return outcome

    def _located(self, image: Any) -> tuple[int, Any] | None:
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


def check_ranks(
    claim: Claim,
    marks: tuple[str, ...],
    pairs: Pairs,
    tally: Tally,
    findings: Findings,
    executor: Executor | None,
    advance: Callable[[int, int], None],
) -> Comparison:
    """Fill in the tally and the findings. If no law fails, compare the statistics."""
    assert tally.image_size is not None
    total = count(claim.codomain, tally.image_size, {})
    require_memory(total // 8, f"a bit for each object of size {tally.image_size:,}")
    work = _RunCheck(claim, marks, pairs, tally.image_size, total)
    for targets in listings_in_runs(claim.codomain, tally.image_size, marks, findings, RUN):
        tally.codomain.update(targets.marks)
        advance(0, total)

    def tasks() -> Iterator[Callable[[], _Outcome]]:
        for values in listings_in_runs(claim.domain, tally.size, marks, findings, RUN):
            tally_domain(values, tally)
            yield partial(work, values)

    reached, pending = _Reached(total), tasks()
    whole = _Outcome(Findings(tally.size), Findings(tally.size))
    with closing(in_order(pending, executor)) as outcomes:
        for outcome in outcomes:
            if outcome.is_abandoned or not outcome.ranks:
                whole = outcome
                break
            whole.findings.absorb(outcome.findings)
            whole.in_statistics.absorb(outcome.in_statistics)
            whole.comparison.absorb(outcome.comparison)
            reached.add(outcome.ranks)
            advance(min(reached.images, total), total)
        else:
            _check_one_to_one(work, reached, whole.findings)
    for _ in pending:  # so that the report does not depend on how far the workers had got
        pass
    findings.absorb(whole.findings if whole.findings.by_law else whole.in_statistics)
    if whole.is_abandoned:
        raise Abandon
    return whole.comparison


class _Reached:
    """A bit for each rank of the codomain."""

    def __init__(self, total: int) -> None:
        self._total, self._bits = total, bytearray(-(-total // 8))
        self.images = 0
        self.first_repeat: tuple[int, int] | None = None  # a place in the domain, and the rank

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


def _check_one_to_one(work: _RunCheck, reached: _Reached, findings: Findings) -> None:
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
