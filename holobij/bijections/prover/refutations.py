"""What refutes a map, or one that it is built from, so that it gives no sampler or recurrence."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from holobij._base.graphs import parts_first
from holobij.bijections.checker.report import Failure, RefutedError, Report
from holobij.bijections.claim import Claim
from holobij.bijections.combining import combined_in
from holobij.bijections.prover.declared_functions import contradiction
from holobij.bijections.prover.proof import Proof
from holobij.bijections.prover.witnesses import from_failed_conditions, from_search, on_size
from holobij.bijections.restriction import restricted
from holobij.bijections.rules.chains import ByRules
from holobij.bijections.rules.conditions import failed_conditions
from holobij.bijections.rules.maps import claim_in

# Any other law is about a further claim, or may be broken by a statistic's own function.
_BIASING = {"counts", "duplicates", "function", "image", "size", "marks", "injective", "surjective"}
_BIASING |= {"round trip"}


class Refutations:
    """One case of a refuted map is refused too, since its own fault may lie past the first."""

    def __init__(self, claim: Claim) -> None:
        self._claim, self._parts = claim, _with_its_parts(claim, through_cases=True)

    def require_none(self, missing: str) -> None:
        checks = (report for part in self._parts for report in part.failed_checks)
        if (refutation := next(checks, self._by_rules)) is not None:
            error = RefutedError(refutation)
            error.missing = missing
            raise error

    @cached_property
    def _by_rules(self) -> Proof | None:
        failures = _first_refuted(self._claim, self._parts)
        return Proof(repr(self._claim), "refuted", [], failures) if failures else None


def remember(claim: Claim, report: Report) -> None:
    """Keep a failure until a check passes at its size, as it may once a function is mended."""
    if failures := [failure for failure in report.failures if failure.law in _BIASING]:
        bare = Report(report.title, report.max_size, report.marks, report.has_inverse, [], failures)
        claim.failed_checks[:] = [*(own for own in claim.failed_checks if own != bare), bare]
    elif report.ok:
        sampled = {evidence.size for evidence in report.evidence}

        def is_mended(failure: Failure) -> bool:
            return failure.size <= report.max_size or (failure.sampled and failure.size in sampled)

        claim.failed_checks[:] = [
            earlier
            for earlier in claim.failed_checks
            if earlier.title != report.title or not is_mended(earlier.failures[0])
        ]


def refuted_part(claim: Claim) -> list[Failure]:
    """A map that is built from others claims that each of them is a bijection."""
    return _first_refuted(claim, _with_its_parts(claim, through_cases=False)[1:])


def own_failures(claim: Claim) -> list[Failure]:
    """Counterexamples that the failed conditions of the map's own rules, or size_map, point to."""
    if not isinstance(forward := claim.forward, ByRules):
        return []
    direction = forward.direction
    if failed_conditions(direction.rules):
        return from_failed_conditions(claim, direction)
    if (
        (found := contradiction(direction.rules))
        and found.size is not None
        and not direction.is_backward
    ):
        return on_size(claim, direction, found.size)
    return []


def _first_refuted(whole: Claim, parts: Sequence[Claim]) -> list[Failure]:
    for part in filter(_has_failed_condition, parts):
        if failures := own_failures(part) or from_search(part):
            within = "" if part is whole else f"in its part {part!r}, "
            return [replace(each, message=within + each.message) for each in failures]
    return []


def _has_failed_condition(claim: Claim) -> bool:
    if not isinstance(claim.forward, ByRules):
        return False
    rules = claim.forward.direction.rules
    found = failed_conditions(rules)
    return any(failed.rules is rules for failed in found) if found else bool(contradiction(rules))


def _with_its_parts(claim: Claim, through_cases: bool) -> list[Claim]:
    """The claim first, and then every map that it applies, calls or inverts."""

    def parts_of(claim: Claim) -> Sequence[Claim]:
        if isinstance(claim.forward, ByRules):
            rules = claim.forward.direction.rules
            own = rules.needed if claim.forward.is_backward else rules.needed[1:]
            return [*rules.lent, *(claim_in(rules.group, each.key) for each in own)]
        whole = restricted(claim) if through_cases else None
        return [whole] if whole else combined_in(claim.forward)

    return parts_first(claim, parts_of)[::-1]
