"""What a bijection must pass before it serves as a sampler."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from math import inf
from typing import Any

from holobij.framework.attempts import Raised, attempt
from holobij.framework.bijection import Bijection
from holobij.framework.checker import check_sizes
from holobij.framework.findings import Abandon, Findings
from holobij.framework.random_check import follow
from holobij.framework.report import RefutedError, Report

_MOST_OBJECTS, _LARGEST_SIZE = 200, 100
# A generator may sift n! candidates for each object, so time counts too.
_SECONDS_IN_ALL, _UNTIMED_SIZES = 0.5, 6
_QUICK_LISTING, _LONGEST_LISTING = 0.002, 1.0  # seconds


def require_sound(phi: Bijection, size: int) -> None:
    """Raise RefutedError if the map fails on its first objects, up to this size of the domain."""
    report = check_sizes(phi, _small_sizes(phi, size), size, {}, None, None)
    if report.failures:
        raise RefutedError(report)
    went_all_the_way = len(report.tallies) > size
    phi._trusted_to = size if went_all_the_way else inf
    phi._was_tried = report.objects > 0


def tested_image(phi: Bijection, value: Any, size: int, image_size: int) -> Any:
    """Apply a map whose first size was too large to check, and test it on this one object."""
    findings = Findings(size)
    try:
        with suppress(Abandon):
            image = follow(phi, value, image_size, True, findings)
    except NotImplementedError:  # the codomain lists nothing, and so can tell nothing
        image = phi._forward(value)
    if failures := [replace(found, sampled=True) for found in findings.in_order()]:
        has_inverse = phi._inverse is not None
        raise RefutedError(Report(repr(phi), size, (), has_inverse, failures=failures))
    phi._was_tried = True
    return image


def _small_sizes(phi: Bijection, max_size: int) -> Iterator[int]:
    """A listing cannot be cut short, so its time is foreseen from the growth of those before."""
    left, deadline, slowest = _MOST_OBJECTS, time.monotonic() + _SECONDS_IN_ALL, 1e-5
    for size in range(min(max_size, _LARGEST_SIZE) + 1):
        if size >= _UNTIMED_SIZES and time.monotonic() > deadline:
            return
        found, seconds = _counted(phi, size, left)
        if seconds > _QUICK_LISTING:  # the first time may have gone to an import
            seconds = min(seconds, _counted(phi, size, left)[1])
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


def _counted(phi: Bijection, size: int, limit: int) -> tuple[int | Raised, float]:
    """The objects of the larger side, until they pass a limit, and the time to list them."""

    def count(size: int) -> int:
        if (image_size := phi._sizes.image(size)) is None:
            return 0
        sides = phi.domain._objects(size), phi.codomain._objects(image_size)
        return max(len(list(islice(objects, limit + 1))) for objects in sides)

    start = time.thread_time()
    return attempt(count, size), time.thread_time() - start
