"""The one checker, for built-in bijections and users' alike: size by size, smallest first."""

from collections.abc import Iterable
from concurrent.futures import Executor
from contextlib import suppress
from functools import partial

from holobij.framework import statistics
from holobij.framework.bijection import Bijection
from holobij.framework.findings import Abandon, Findings
from holobij.framework.object_check import check_objects
from holobij.framework.objects import ClassDefectError
from holobij.framework.report import Failure, Progress, Report, StatisticResult, Tally
from holobij.framework.row_check import check_rows
from holobij.support.text import brief


def check(
    phi: Bijection,
    max_size: int,
    pairs: statistics.Pairs,
    executor: Executor | None,
    progress: Progress | None,
) -> Report:
    if lost := [mark for mark in phi.domain.marks if mark not in phi.codomain.marks]:
        raise ValueError(
            f"a bijection keeps every mark of its domain, but {phi.codomain} has no mark "
            f"{lost[0]!r}: declare it there too, or leave it out of the domain"
        )
    report = check_sizes(phi, range(max_size + 1), max_size, pairs, executor, progress)
    if report.objects == 0 and not report.failures:
        message = f"{phi.domain} has no object up to size {max_size}, so nothing was checked"
        report.failures.append(Failure("nonempty", max_size, None, message))
    report.failures += [result.failure for result in report.statistics.values() if result.failure]
    return report


def check_sizes(
    phi: Bijection,
    sizes: Iterable[int],
    max_size: int,
    pairs: statistics.Pairs,
    executor: Executor | None,
    progress: Progress | None,
) -> Report:
    marks = tuple(mark for mark in phi.domain.marks if mark in phi.codomain.marks)
    report = Report(repr(phi), max_size, marks, phi._inverse is not None)
    report._forward = phi._forward
    report.statistics = {name: StatisticResult() for name in pairs}
    covered = 0  # every smaller size of the codomain has been seen
    for size in sizes:
        tally, findings = Tally(size, None), Findings(size)
        advance = partial(progress or _ignore, size)
        with suppress(Abandon):
            try:
                tally.image_size = phi._sizes.image(size)
            except ClassDefectError as defect:
                raise findings.abandon(defect.law, defect.witness, str(defect)) from None
            if tally.image_size is None:
                _require_empty_domain(phi, size, findings)
                due = phi._sizes.reach(size) + 1
                _require_empty_codomain(phi, range(covered, due), findings)
                covered = max(covered, due)
            else:
                _require_empty_codomain(phi, range(covered, tally.image_size), findings)
                covered = tally.image_size + 1
                if phi._row_maps and not pairs:
                    check_rows(phi, marks, tally, findings, executor, advance)
                else:
                    graph = check_objects(phi, marks, tally, findings, executor, advance)
                findings.compare_counts(tally, marks)
                if pairs and not findings.by_law:
                    statistics.compare(graph, pairs, report.statistics, findings, executor)
        report.tallies.append(tally)
        report.failures = findings.in_order()
        if report.failures:
            break
    return report


def _require_empty_domain(phi: Bijection, size: int, findings: Findings) -> None:
    with findings.reading(phi.domain, size):
        for value in phi.domain._objects(size):
            raise findings.abandon("size", value, f"no size of the codomain matches {brief(value)}")


def _require_empty_codomain(phi: Bijection, skipped: range, findings: Findings) -> None:
    for size in skipped:
        with findings.reading(phi.codomain, size):
            for image in phi.codomain._objects(size):
                message = (
                    f"nothing goes to {brief(image)}, since size_map skips its size, {size}, on "
                    "the objects of the domain"
                )
                raise findings.abandon("surjective", image, message)


def _ignore(size: int, done: int, total: int) -> None:
    """Stand in for a progress display."""
