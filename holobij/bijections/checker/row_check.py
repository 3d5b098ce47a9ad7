"""Checking one size with compiled maps, on objects written as rows of an array, in bounded memory.

A round trip from each side proves the map one to one and onto.

A map made of rules tests for itself that an image is in the codomain. At small sizes the class's
own test confirms that. At larger ones, the domain's round trip and equal counts are enough.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from holobij._base.runtime import run
from holobij._base.text import brief
from holobij._base.workers import in_order
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.bijections.checker.object_check import SizeCheck
from holobij.bijections.checker.random_check import check_one_object
from holobij.bijections.claim import Claim, RowsRefused
from holobij.bijections.rules.chains import chain_of
from holobij.bijections.rules.maps import round_trips
from holobij.classes.compound_rows import SumRows, rows_of
from holobij.classes.counts import census, count
from holobij.classes.marks import values_of
from holobij.classes.objects import NotInClassError
from holobij.classes.row_forms import Rows, Vector, resized
from holobij.kernels.words import first_unsorted

_BLOCK_ENTRIES = 1 << 19  # small enough for a block and its images to stay in the cache
_BLOCKS_PER_TASK = 16
_FATAL_LAWS = "enumeration", "duplicates", "exception"
SMALL_COUNT = 3000  # objects, up to which a size is small


@dataclass
class _TaskOutcome:
    """What one task found in a range of slots, the units in which a class lists its rows."""

    slots: int
    findings: Findings
    counts: Counter[tuple[int, ...]] = field(default_factory=Counter)  # by first entry and marks
    ends: list[Rows] = field(default_factory=list)  # the first and the last row of each block


class _RoundTrip:
    """The round trip of each object in the domain of `claim`, which may be the inverted one."""

    tests_listing = True

    def __init__(
        self, claim: Claim, size: int, image_size: int, marks: tuple[str, ...], is_forward: bool
    ) -> None:
        assert claim.row_maps
        self.claim, self.maps, self.marks = claim, claim.row_maps, marks
        self.size, self.image_size, self.is_forward = size, image_size, is_forward
        self.start, self.end = start, end = rows_of(claim.domain), rows_of(claim.codomain)
        self.width = max(1, start.width(size), end.width(image_size))
        self.slots = start.slots(size)
        rows = min(start.most_rows(size), self.width)  # about as many as a slot has
        self.step = max(1, _BLOCK_ENTRIES // (max(1, rows) * self.width))

    def tasks(self) -> Iterator[Callable[[], _TaskOutcome]]:
        length = self.step * _BLOCKS_PER_TASK
        for first in range(0, self.slots, length):
            yield partial(self._run_task, first, min(first + length, self.slots))

    def _run_task(self, first: int, stop: int) -> _TaskOutcome:
        reported_size = self.size if self.is_forward else self.image_size
        outcome = _TaskOutcome(stop - first, Findings(reported_size))
        with suppress(Abandon):
            for slot in range(first, stop, self.step):
                with outcome.findings.reading(self.claim.domain, self.size):
                    block = self.start.block(self.size, slot, min(slot + self.step, stop))
                if len(block):
                    self._check_block(block, outcome)
        return outcome

    def require_sorted(self, rows: Rows, findings: Findings) -> None:
        if (index := run(first_unsorted, rows, work=rows.size)) >= 0:
            value = self.start.decode(rows[index], self.size)
            raise findings.duplicate(self.claim.domain, self.size, value)

    def _check_block(self, rows: Rows, outcome: _TaskOutcome) -> None:
        size, findings = self.size, outcome.findings
        rows = resized(rows, self.width)
        if self.tests_listing and (bad := _first_true(~self.start.holds(rows, size))) is not None:
            message = (
                f"{self.claim.domain} lists the row {rows[bad].tolist()}, which is not an object"
            )
            raise findings.abandon("enumeration", None, message)
        self.require_sorted(rows, findings)
        outcome.ends.append(rows[:: max(len(rows) - 1, 1)].copy())
        marks = [self.start.mark(name, rows, size) for name in self.marks]
        outcome.counts.update(_tally([rows[:, 0], *marks]))
        self._check_maps(rows, marks, findings)

    def _check_maps(self, rows: Rows, marks: list[Vector], findings: Findings) -> None:
        size, image_size = self.size, self.image_size
        images = self._mapped(rows, findings, is_back=False)
        if (bad := _first_true(~self.end.holds(images, image_size))) is not None:
            value = self.start.decode(rows[bad], size)
            message = f"{brief(value)} goes to the row {images[bad].tolist()}"
            findings.fail("image", value, f"{message}, which is not in {self.claim.codomain}")
            rows, images = rows[:bad], images[:bad]  # a kernel must never see such a row
        for name, before in zip(self.marks, marks, strict=True):
            after = self.end.mark(name, images, image_size)
            if (bad := _first_true(before[: len(after)] != after)) is not None:
                value = self.start.decode(rows[bad], size)
                image = self.end.decode(images[bad], image_size)
                findings.lost_mark(value, image, name, before[bad], after[bad])
        returned = self._mapped(images, findings, is_back=True)
        if (entry := _first_true((returned != rows).ravel())) is not None:
            bad = entry // self.width
            value = self.start.decode(rows[bad], size)
            image = self.end.decode(images[bad], image_size)
            findings.round_trip(value, image, self._describe(returned[bad]), self.is_forward)

    def _mapped(self, rows: Rows, findings: Findings, is_back: bool) -> Rows:
        """A composition raises an exception if its first map leaves its second one's domain."""
        row_map, form, size = self.maps.forward, self.start, self.size
        if is_back:
            row_map, form, size = self.maps.inverse, self.end, self.image_size
        try:
            return row_map(rows, size)
        except NotInClassError:
            for row in rows:
                if isinstance(found := attempt(lambda r: row_map(r[None], size), row), Raised):
                    role = "inverse" if is_back == self.is_forward else "forward"
                    raise findings.raised(role, form.decode(row, size), found) from None
            raise

    def _describe(self, row: Vector) -> str:
        if self.start.holds(row[None], self.size)[0]:
            return brief(self.start.decode(row, self.size))
        return f"the row {row.tolist()}"


class _RoundTripByRules(_RoundTrip):
    """One kernel makes the whole round trip. A row that fails it is checked as an object."""

    tests_listing = False  # the kernel checks each row's type and size as it reads it

    def _check_maps(self, rows: Rows, marks: list[Vector], findings: Findings) -> None:
        chain = chain_of(self.claim)
        assert chain
        bad = round_trips(chain, self.marks).first_lost(rows, self.size, self.image_size)
        if bad is not None:
            value = self.start.decode(rows[bad], self.size)
            check_one_object(self.claim, value, self.image_size, self.is_forward, findings)
            raise Abandon if findings.by_law else RowsRefused  # the kernel only lacked room


def check_rows(job: SizeCheck, image_size: int) -> None:
    """Test the laws, or raise RowsRefused if rows cannot hold the objects or their images."""
    claim, tally, findings = job.claim, job.tally, job.findings
    is_by_rules = bool(chain_of(claim)) and count(claim.domain, tally.size, {}) > SMALL_COUNT
    kind = _RoundTripByRules if is_by_rules else _RoundTrip
    trips = [
        kind(claim, tally.size, image_size, job.marks, is_forward=True),
        kind(claim.inverted(), image_size, tally.size, job.marks, is_forward=False),
    ]
    done, total = 0, sum(trip.slots for trip in trips)
    for trip, seen in zip(trips, (tally.domain, tally.codomain), strict=True):
        if is_by_rules and not trip.is_forward and _counts_by_formula(trip) == tally.domain:
            seen.update(tally.domain)
            job.advance(total, total)
            return
        ends: list[Rows] = []
        for outcome in in_order(trip.tasks(), job.executor):
            findings.absorb(outcome.findings)
            if any(is_by_rules or law in _FATAL_LAWS for law in findings.by_law):
                raise Abandon
            if ends := [block[-1:] for block in ends[-1:]] + outcome.ends:
                trip.require_sorted(np.concatenate(ends), findings)
            for (first_entry, *marks), number in outcome.counts.items():
                seen[tuple(marks)] += number
                if trip.is_forward and isinstance(trip.start, SumRows):
                    tally.cases[trip.start.names[first_entry], tuple(marks)] += number
            done += outcome.slots
            job.advance(done, total)
        findings.compare_with_formula(trip.claim.domain, trip.size, seen.total())


def _counts_by_formula(trip: _RoundTrip) -> Counter[tuple[int, ...]]:
    """The objects at the start of a trip, by their marks, as the class counts them."""
    side, counts = trip.claim.domain, Counter[tuple[int, ...]]()
    entries = census(side, trip.size) if trip.marks else [({}, count(side, trip.size, {}))]
    for marks, number in entries:
        counts[values_of(marks, trip.marks)] += number
    return counts


def _first_true(flags: Vector) -> int | None:
    return int(flags.argmax()) if flags.any() else None


def _tally(columns: list[Vector]) -> dict[tuple[int, ...], int]:
    """Count the distinct tuples in columns of small natural numbers."""
    shape = [int(column.max()) + 1 for column in columns]
    counts = np.bincount(np.ravel_multi_index(columns, shape), minlength=np.prod(shape))
    return {key: int(count) for key, count in np.ndenumerate(counts.reshape(shape)) if count}
