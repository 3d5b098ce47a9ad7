"""Checking one size on rows, a block at a time, in bounded memory.

Each side goes there and back. The two round trips together prove the map one to one and onto.

Rules find for themselves whether an image is in the codomain. Small sizes hold that against the
class's own test. At larger ones, the domain's round trip and equal counts are enough.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from holobij._base.runtime import run
from holobij._base.text import brief
from holobij._base.workers import in_order
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import Raised, attempt
from holobij.bijections.checker.report import Tally
from holobij.bijections.claim import Claim, RowsRefused
from holobij.bijections.rules.chains import chain_of
from holobij.bijections.rules.maps import round_trips
from holobij.classes.compound_rows import SumRows, rows_of
from holobij.classes.counts import census, count
from holobij.classes.marks import values_of
from holobij.classes.members import marks_of, size_of
from holobij.classes.objects import NotInClassError
from holobij.classes.row_forms import Rows, Vector, resized
from holobij.kernels.words import first_unsorted

_BLOCK_ENTRIES = 1 << 19  # small enough for a block and its images to stay in the cache
_BLOCKS_PER_TASK = 16
_LAWS_THAT_END_A_TRIP = "enumeration", "duplicates", "exception"
SMALL_COUNT = 3000


@dataclass
class _Stretch:
    """What one task saw in a run of consecutive slots."""

    slots: int
    findings: Findings
    counts: Counter[tuple[int, ...]] = field(default_factory=Counter)  # by first entry and marks
    ends: list[Rows] = field(default_factory=list)  # the first and the last row of each block


class _Trip:
    """The round trip that starts from the domain of `there`."""

    tests_listing = True

    def __init__(self, there: Claim, tally: Tally, marks: tuple[str, ...], is_forward: bool):
        start, end = rows_of(there.domain), rows_of(there.codomain)
        assert there.row_maps and tally.image_size is not None
        size, self.image_size = (tally.size, tally.image_size)[:: 1 if is_forward else -1]
        self.there, self.size, self.marks, self.is_forward = there, size, marks, is_forward
        self.reported_size = tally.size
        self.maps = there.row_maps
        self.start, self.end = start, end
        self.width = max(1, start.width(size), end.width(self.image_size))
        self.slots = start.slots(size)
        rows = min(start.most_rows(size), self.width)  # about as many as a slot has
        self.step = max(1, _BLOCK_ENTRIES // (max(1, rows) * self.width))

    def tasks(self) -> Iterator[Callable[[], _Stretch]]:
        length = self.step * _BLOCKS_PER_TASK
        for first in range(0, self.slots, length):
            yield partial(self.travel, first, min(first + length, self.slots))

    def travel(self, first: int, stop: int) -> _Stretch:
        stretch = _Stretch(stop - first, Findings(self.reported_size))
        with suppress(Abandon):
            for slot in range(first, stop, self.step):
                with stretch.findings.reading(self.there.domain, self.size):
                    block = self.start.block(self.size, slot, min(slot + self.step, stop))
                if len(block):
                    self._examine(block, stretch)
        return stretch

    def require_sorted(self, rows: Rows, findings: Findings) -> None:
        if (index := run(first_unsorted, rows, work=rows.size)) >= 0:
            value = self.start.decode(rows[index], self.size)
            raise findings.duplicate(self.there.domain, self.size, value)

    def _examine(self, rows: Rows, stretch: _Stretch) -> None:
        size, findings = self.size, stretch.findings
        rows = resized(rows, self.width)
        if self.tests_listing and (bad := _first(~self.start.holds(rows, size))) is not None:
            message = (
                f"{self.there.domain} lists the row {rows[bad].tolist()}, which is not an object"
            )
            raise findings.abandon("enumeration", None, message)
        self.require_sorted(rows, findings)
        stretch.ends.append(rows[:: max(len(rows) - 1, 1)].copy())
        marks = [self.start.mark(name, rows, size) for name in self.marks]
        stretch.counts.update(_tally([rows[:, 0], *marks]))
        self._follow(rows, marks, findings)

    def _follow(self, rows: Rows, marks: list[Vector], findings: Findings) -> None:
        size, image_size = self.size, self.image_size
        images = self._mapped(rows, findings, is_back=False)
        if (bad := _first(~self.end.holds(images, image_size))) is not None:
            value = self.start.decode(rows[bad], size)
            message = f"{brief(value)} goes to the row {images[bad].tolist()}"
            findings.fail("image", value, f"{message}, which is not in {self.there.codomain}")
            rows, images = rows[:bad], images[:bad]  # a kernel must never see such a row
        for name, before in zip(self.marks, marks, strict=True):
            after = self.end.mark(name, images, image_size)
            if (bad := _first(before[: len(after)] != after)) is not None:
                value = self.start.decode(rows[bad], size)
                image = self.end.decode(images[bad], image_size)
                findings.lost_mark(value, image, name, before[bad], after[bad])
        returned = self._mapped(images, findings, is_back=True)
        if (entry := _first((returned != rows).ravel())) is not None:
            bad = entry // self.width
            value = self.start.decode(rows[bad], size)
            image = self.end.decode(images[bad], image_size)
            findings.round_trip(value, image, self._describe(returned[bad]), self.is_forward)

    def _mapped(self, rows: Rows, findings: Findings, is_back: bool) -> Rows:
        """A composition raises an exception if a row strays between its two maps."""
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


class _TripByRules(_Trip):
    """The whole round trip is made in one kernel. A row that is lost is followed as an object."""

    tests_listing = False  # the kernel reads each row by its sort, and weighs it

    def _follow(self, rows: Rows, marks: list[Vector], findings: Findings) -> None:
        there, size = self.there, self.size
        chain = chain_of(there)
        assert chain and there.inverse
        bad = round_trips(chain, self.marks).first_lost(rows, size, self.image_size)
        if bad is None:
            return
        value, roles = self.start.decode(rows[bad], size), ["forward", "inverse"]
        role, other = roles if self.is_forward else roles[::-1]
        if isinstance(image := attempt(there.forward, value), Raised):
            raise findings.raised(role, value, image)
        if (found := size_of(there.codomain, image)) != self.image_size:
            raise findings.wrong_size(value, image, found, self.image_size)
        for name, before in zip(self.marks, marks, strict=True):
            if (after := marks_of(there.codomain, image)[name]) != before[bad]:
                findings.lost_mark(value, image, name, before[bad], after)
                raise Abandon
        if isinstance(returned := attempt(there.inverse, image), Raised):
            raise findings.raised(other, image, returned)
        if returned == value:  # the kernel only lacked room
            raise RowsRefused
        findings.round_trip(value, image, brief(returned), self.is_forward)
        raise Abandon


def check_rows(
    claim: Claim,
    kept: tuple[str, ...],
    tally: Tally,
    findings: Findings,
    executor: Executor | None,
    advance: Callable[[int, int], None],
) -> None:
    """Fill in the tally and the findings."""
    is_by_rules = bool(chain_of(claim)) and count(claim.domain, tally.size, {}) > SMALL_COUNT
    kind = _TripByRules if is_by_rules else _Trip
    trips = [
        kind(direction, tally, kept, direction is claim) for direction in (claim, claim.inverted())
    ]
    done, total = 0, sum(trip.slots for trip in trips)
    for trip, seen in zip(trips, (tally.domain, tally.codomain), strict=True):
        if is_by_rules and not trip.is_forward and _counted(trip) == tally.domain:
            seen.update(tally.domain)
            advance(total, total)
            return
        ends: list[Rows] = []
        for stretch in in_order(trip.tasks(), executor):
            findings.absorb(stretch.findings)
            if any(law in findings for law in _LAWS_THAT_END_A_TRIP) or (
                is_by_rules and findings.by_law
            ):
                raise Abandon
            if ends := [block[-1:] for block in ends[-1:]] + stretch.ends:
                trip.require_sorted(np.concatenate(ends), findings)
            for (first_entry, *marks), number in stretch.counts.items():
                seen[tuple(marks)] += number
                if trip.is_forward and isinstance(trip.start, SumRows):
                    tally.cases[trip.start.names[first_entry], tuple(marks)] += number
            done += stretch.slots
            advance(done, total)
        findings.compare_with_formula(trip.there.domain, trip.size, seen.total())


def _counted(trip: _Trip) -> Counter[tuple[int, ...]]:
    """The objects at the start of a trip, by their marks, as the class counts them."""
    side, counts = trip.there.domain, Counter[tuple[int, ...]]()
    entries = census(side, trip.size) if trip.marks else [({}, count(side, trip.size, {}))]
    for marks, number in entries:
        counts[values_of(marks, trip.marks)] += number
    return counts


def _first(flags: Vector) -> int | None:
    return int(flags.argmax()) if flags.any() else None


def _tally(columns: list[Vector]) -> dict[tuple[int, ...], int]:
    """Count the distinct tuples in columns of small natural numbers."""
    shape = [int(column.max()) + 1 for column in columns]
    counts = np.bincount(np.ravel_multi_index(columns, shape), minlength=np.prod(shape))
    return {key: int(count) for key, count in np.ndenumerate(counts.reshape(shape)) if count}
