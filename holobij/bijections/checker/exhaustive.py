"""The exhaustive check, for built-in bijections and users' alike: size by size, smallest first.

A size is checked on rows if the maps have kernels, by ranks if it is too large to hold, and
otherwise with its objects in memory.
"""

from collections.abc import Callable, Iterable
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import replace
from functools import partial

from holobij._base.text import brief
from holobij.bijections.checker.carried_statistics import Pairs
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.object_check import SizeCheck, check_objects
from holobij.bijections.checker.rank_check import check_ranks, is_worth_ranking
from holobij.bijections.checker.report import (
    Failure,
    Progress,
    Report,
    StatisticResult,
    Tally,
    new_report,
)
from holobij.bijections.checker.row_check import check_rows
from holobij.bijections.claim import Claim, RowsRefused
from holobij.bijections.restriction import restriction
from holobij.classes.enumeration import objects
from holobij.classes.objects import ClassDefectError


def check(
    claim: Claim, max_size: int, pairs: Pairs, executor: Executor | None, progress: Progress | None
) -> Report:
    if lost := [mark for mark in claim.domain.marks if mark not in claim.codomain.marks]:
        raise ValueError(
            f"a bijection keeps every mark of its domain, but {claim.codomain} has no mark "
            f"{lost[0]!r}: declare it there too, or leave it out of the domain"
        )
    report = check_sizes(claim, range(max_size + 1), max_size, pairs, executor, progress)
    if report.objects == 0 and not report.failures:
        message = f"{claim.domain} has no object up to size {max_size}, so nothing was checked"
        report.failures.append(Failure("nonempty", max_size, None, message))
    return report


def check_sizes(
    claim: Claim,
    sizes: Iterable[int],
    max_size: int,
    pairs: Pairs,
    executor: Executor | None,
    progress: Progress | None,
) -> Report:
    marks = tuple(mark for mark in claim.domain.marks if mark in claim.codomain.marks)
    report = new_report(claim, max_size, marks)
    report.statistics = {name: StatisticResult() for name in pairs}
    covered = 0  # every smaller size of the codomain has been seen
    for size in sizes:
        advance = partial(progress or _no_progress, size)
        job = SizeCheck(claim, marks, pairs, executor, advance, Tally(size, None), Findings(size))
        with suppress(Abandon):
            try:
                image_size = job.tally.image_size = claim.sizes.image(size)
            except ClassDefectError as defect:
                raise job.findings.abandon(defect.law, defect.witness, str(defect)) from None
            if image_size is None:
                _require_empty_domain(claim, size, job.findings)
                due = claim.sizes.reach(size) + 1
                _require_empty_codomain(claim, range(covered, due), job.findings)
                covered = max(covered, due)
            else:
                _require_empty_codomain(claim, range(covered, image_size), job.findings)
                covered = image_size + 1
                _check_by_the_fastest_method(job, image_size)
                job.findings.compare_counts(job.tally, marks)
                if not job.findings.by_law:
                    job.comparison.add_to(report.statistics)
        report.tallies.append(job.tally)
        report.failures = job.findings.in_order()
        if report.failures:
            break
    report.failures += [result.failure for result in report.statistics.values() if result.failure]
    return report


def _check_by_the_fastest_method(job: SizeCheck, image_size: int) -> None:
    claim, size = job.claim, job.tally.size
    needs_objects = job.pairs or claim.is_involution or claim.sign is not None
    if claim.row_maps and not needs_objects:
        try:
            check_rows(job, image_size)
            return
        except RowsRefused:  # start again, on objects
            job.tally, job.findings = Tally(size, image_size), Findings(size)
    if is_worth_ranking(claim, image_size, job.executor):
        check_ranks(job, image_size)
    else:
        check_objects(job, image_size)


def against_images(claim: Claim, sizes: Callable[[Claim], Iterable[int]]) -> list[Failure]:
    """Check each case that is declared with an image, at the sizes given for it."""
    cases = (restriction(claim, case) for case in claim.images)
    return [
        replace(failure, message=f"in {case!r}, {failure.message}")
        for case in cases
        for failure in check_sizes(case, sizes(case), 0, {}, None, None).failures
    ]


def _require_empty_domain(claim: Claim, size: int, findings: Findings) -> None:
    with findings.reading(claim.domain, size):
        for value in objects(claim.domain, size):
            raise findings.abandon("size", value, f"no size of the codomain matches {brief(value)}")


def _require_empty_codomain(claim: Claim, skipped: range, findings: Findings) -> None:
    for size in skipped:
        with findings.reading(claim.codomain, size):
            for image in objects(claim.codomain, size):
                message = (
                    f"nothing goes to {brief(image)}, since size_map skips its size, {size}, on "
                    "the objects of the domain"
                )
                raise findings.abandon("surjective", image, message)


def _no_progress(size: int, done: int, total: int) -> None:
    """Stand in for a progress display."""
