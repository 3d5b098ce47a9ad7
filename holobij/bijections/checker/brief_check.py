"""The quick check on small sizes that a bijection must pass before it is used as a sampler."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from math import inf
from typing import Any

from holobij.bijections.checker.exhaustive import check_sizes
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.bijections.checker.random_check import check_one_object
from holobij.bijections.checker.report import RefutedError, new_report
from holobij.bijections.claim import Claim
from holobij.classes.enumeration import objects

_MOST_OBJECTS, _LARGEST_SIZE = 200, 100
# A generator may filter n! candidates for each object, so time is limited too.
_SECONDS_IN_ALL, _UNTIMED_SIZES = 0.5, 6
_QUICK_LISTING, _LONGEST_LISTING = 0.002, 1.0  # seconds


@dataclass
class BriefCheck:
    """What has been checked of one claim, so that it is not checked again."""

    checked_up_to: float = -1
    has_checked_an_object: bool = False

    def require_sound(self, claim: Claim, size: int) -> None:
        """Raise RefutedError if the map fails on its first objects, up to this size."""
        if size <= self.checked_up_to:
            return
        report = check_sizes(claim, small_sizes(claim, size), size, {}, None, None)
        if report.failures:
            raise RefutedError(report)
        went_all_the_way = len(report.tallies) > size
        self.checked_up_to = size if went_all_the_way else inf
        self.has_checked_an_object = report.objects > 0

    def image(self, claim: Claim, value: Any, size: int, image_size: int) -> Any:
        """Apply the map. If its first size was too large to check, test it on this one object."""
        if self.has_checked_an_object:
            return claim.forward(value)
        findings = Findings(size)
        try:
            with suppress(Abandon):
                image = check_one_object(claim, value, image_size, True, findings)
        except NotImplementedError:  # the codomain lists nothing, and so can tell nothing
            image = claim.forward(value)
        if failures := [replace(found, sampled=True) for found in findings.in_order()]:
            raise RefutedError(new_report(claim, size, (), failures))
        self.has_checked_an_object = True
        return image


def small_sizes(
    claim: Claim, max_size: int, most: int = _MOST_OBJECTS, seconds: float = _SECONDS_IN_ALL
) -> Iterator[int]:
    """The first sizes, while they have `most` objects in all and can be listed quickly.

    A listing cannot be interrupted, so its time is extrapolated from the earlier ones.
    """
    left, deadline, slowest = most, time.monotonic() + seconds, 1e-5
    for size in range(min(max_size, _LARGEST_SIZE) + 1):
        if size >= _UNTIMED_SIZES and time.monotonic() > deadline:
            return
        found, seconds = _timed_count(claim, size, left)
        if seconds > _QUICK_LISTING:  # the first time may have gone to an import
            seconds = min(seconds, _timed_count(claim, size, left)[1])
        if isinstance(found, Raised):
            if not found.error.startswith("NotImplementedError"):  # a class may only sample
                yield size  # for the check to report
            return
        if (left := left - found) < 0:
            return
        yield size
        if seconds > _QUICK_LISTING and seconds * seconds / slowest > _LONGEST_LISTING:
            return
        slowest = max(slowest, seconds)


def _timed_count(claim: Claim, size: int, limit: int) -> tuple[int | Raised, float]:
    """Count the larger side, stopping just past `limit`. Also return the seconds that it took."""

    def count(size: int) -> int:
        if (image_size := claim.sizes.image(size)) is None:
            return 0
        sides = objects(claim.domain, size), objects(claim.codomain, image_size)
        return max(len(list(islice(side, limit + 1))) for side in sides)

    start = time.thread_time()
    return attempt(count, size), time.thread_time() - start
