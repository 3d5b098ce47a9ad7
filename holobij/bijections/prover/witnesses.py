"""Refutations. A witness counts only once the running map has shown its fault."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any

from holobij._base.bit_source import BitSource
from holobij._base.text import brief
from holobij.bijections.checker.brief_check import small_sizes
from holobij.bijections.checker.carried_statistics import Pairs
from holobij.bijections.checker.exhaustive import against_images, check_sizes
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.report import LAWS, Failure, Report
from holobij.bijections.claim import Claim
from holobij.bijections.prover.candidates import WitnessCandidate, candidates, tokens_of
from holobij.bijections.rules.conditions import failed_conditions, is_typed
from holobij.bijections.rules.machine import EndlessError, Machine, RuleFault
from holobij.bijections.rules.measures import line_of
from holobij.bijections.rules.program import program_of
from holobij.bijections.rules.rule_sets import Direction
from holobij.classes.members import marks_of, size_of
from holobij.classes.row_forms import Vector
from holobij.classes.sampling import sample

_MOST_CANDIDATES, _MORE_CANDIDATES, _PATIENCE = 2000, 10, 2000
_SEARCHED_OBJECTS, _SEARCHED_SIZE, _SEARCH_SECONDS = 3000, 100, 10.0


def from_failed_conditions(claim: Claim, direction: Direction) -> list[Failure]:
    """The smallest faults among the objects that the failed conditions point to."""
    rules = direction.rules
    if any(side.users_function for side in rules.sides):
        return []
    slope, offset = line_of(rules) or (1, 0)

    def order(candidate: WitnessCandidate) -> Any:
        return (candidate.size - offset) / slope if candidate.role == "codomain" else candidate.size

    found = (
        each
        for failed in failed_conditions(rules)
        if failed.rules is rules
        for each in candidates(failed)
    )
    queue = sorted(found, key=lambda candidate: (order(candidate), not candidate.is_likely))
    trial = _Trial(claim, direction)
    with suppress(EndlessError):
        for place, candidate in enumerate(queue[:_MOST_CANDIDATES], 1):
            trial.examine(candidate)
            if trial.failures:  # a few more of this size may break other laws
                for other in queue[place : place + _MORE_CANDIDATES]:
                    if order(other) == order(candidate):
                        trial.examine(other)
                break
    return trial.smallest_failures()


def on_size(claim: Claim, direction: Direction, size: int) -> list[Failure]:
    trial = _Trial(claim, direction)
    trial.try_object(sample(claim.domain, size, {}, BitSource(0)))
    return trial.smallest_failures()


def from_search(claim: Claim) -> list[Failure]:
    """Check the smallest sizes. The inverse is left out, since its faults refute nothing."""

    def forward(value: Any) -> Any:
        try:
            return claim.forward(value)
        except EndlessError:
            raise _GivenUp from None

    bare = Claim(claim.name, claim.domain, claim.codomain, forward, None, claim.sizes)
    try:
        failures = check_sizes(bare, _searched_sizes(bare), _SEARCHED_SIZE, {}, None, None).failures
    except _GivenUp:
        return []
    return [found for found in failures if found.law != "counts" and found.witness is not None]


def against_further_claims(claim: Claim, pairs: Pairs) -> Report:
    """Check the smallest sizes of a proved bijection for all else that it is declared with."""
    bare = replace(claim, inverse=None, row_maps=None)
    report = check_sizes(bare, _searched_sizes(claim), _SEARCHED_SIZE, pairs, None, None)
    report.failures += against_images(claim, _searched_sizes)
    return report


def _searched_sizes(claim: Claim) -> Iterator[int]:
    return small_sizes(claim, _SEARCHED_SIZE, _SEARCHED_OBJECTS, _SEARCH_SECONDS)


class _GivenUp(BaseException):
    """Passes the checker, which would take any Exception for a fault of the map."""


class _Trial:
    """Objects on either side of a map, and what running it has shown of them."""

    def __init__(self, claim: Claim, direction: Direction) -> None:
        rules, program = direction.rules, program_of(direction)
        self._claim, self._direction = claim, direction
        self._back = direction.opposite
        self._can_go_back = all(lent.inverse for each in rules.needed for lent in each.lent)
        self._is_typed = all(map(is_typed, program.directions))
        # Then the backward rules retrace any run, unless it meets two rules that match.
        self._retraces = self._is_typed and rules.is_reversible and not program.foreign
        self._sources: dict[Any, Any] = {}  # by image
        self.failures: list[Failure] = []

    def smallest_failures(self) -> list[Failure]:
        least = min((failure.size for failure in self.failures), default=0)
        by_law = {found.law: found for found in reversed(self.failures) if found.size == least}
        return [by_law[law] for law in LAWS if law in by_law]

    def examine(self, candidate: WitnessCandidate) -> None:
        if (tokens := tokens_of(candidate.make())) is None:
            return
        if candidate.role == "states":
            for value in self._results(self._back, tokens, is_state=True):
                self.try_object(value)
            for image in self._results(self._direction, tokens, is_state=True):
                self._try_image(image)
            return
        is_image = (candidate.role == "codomain") != self._direction.is_backward
        side = self._direction.end if is_image else self._direction.start
        machine = Machine(program_of(self._direction))
        value = machine.value(side, machine.load(side.sort, tokens))
        if not is_image:
            self.try_object(value)
        elif candidate.is_unmatched and self._is_typed:
            self._missed(value)
        else:
            self._try_image(value)

    def try_object(self, value: Any) -> None:
        claim = self._claim
        findings = Findings(size := size_of(claim.domain, value))
        try:
            image = _run(self._direction, self._direction.start.tokens(value))
        except RuleFault as fault:
            findings.fail(fault.law, value, f"on {brief(value)}, {fault}")
        else:
            if (found := size_of(claim.codomain, image)) != (due := claim.sizes.image(size)):
                findings.wrong_size(value, image, found, due)
            after = marks_of(claim.codomain, image)
            for mark, before in marks_of(claim.domain, value).items():
                if before != after.get(mark, before):
                    findings.lost_mark(value, image, mark, before, after[mark])
            if (earlier := self._sources.setdefault(image, value)) != value:
                findings.collision(earlier, value, image)
        self.failures += findings.in_order()

    def _try_image(self, image: Any) -> None:
        tokens = self._direction.end.tokens(image)
        for value in self._results(self._back, tokens):
            self.try_object(value)
        if self._retraces:
            try:
                _run(self._back, tokens)
            except RuleFault as fault:
                if fault.law != "function":
                    self._missed(image)

    def _missed(self, image: Any) -> None:
        sizes, size = self._claim.sizes, size_of(self._claim.codomain, image)
        due = sizes.reach_back(size - 1) + 1 if (own := sizes.preimage(size)) is None else own
        findings = Findings(due)
        findings.missed(image, size)
        self.failures += findings.in_order()

    def _results(
        self, direction: Direction, tokens: Vector, is_state: bool = False
    ) -> Iterator[Any]:
        """Where two rules match, follow each."""
        for choice in (0, 1) if direction is self._direction or self._can_go_back else ():
            try:
                yield _run(direction, tokens, is_state, choice)
            except RuleFault:
                continue


def _run(
    direction: Direction, tokens: Vector, is_state: bool = False, choice: int | None = None
) -> Any:
    machine = Machine(program_of(direction), choice=choice)
    node = machine.load(direction.parts[is_state].side.sort, tokens)
    return machine.value(direction.end, machine.apply(node, is_state, _PATIENCE))
