"""What a bijection must pass before it serves as a sampler."""

from contextlib import suppress
from dataclasses import replace
from math import inf
from typing import Any

from holobij.framework.bijection import Bijection
from holobij.framework.checker import check_briefly
from holobij.framework.findings import Abandon, Findings
from holobij.framework.random_check import follow
from holobij.framework.report import RefutedError, Report


def require_sound(phi: Bijection, size: int) -> None:
    """Raise RefutedError if the map fails on its first objects, up to this size of the domain."""
    report = check_briefly(phi, size)
    if report.failures:
        raise RefutedError(report)
    went_all_the_way = len(report.tallies) > size
    phi._trusted_to = size if went_all_the_way else inf
    phi._was_tried = report.objects > 0


def tested_image(phi: Bijection, value: Any, size: int, image_size: int) -> Any:
    """Apply a map whose first size was too large to check, and test it on this one object."""
    findings = Findings(size)
    with suppress(Abandon):
        image = follow(phi, value, image_size, True, findings)
    if failures := [replace(found, sampled=True) for found in findings.in_order()]:
        has_inverse = phi._inverse is not None
        raise RefutedError(Report(repr(phi), size, (), has_inverse, failures=failures))
    phi._was_tried = True
    return image
