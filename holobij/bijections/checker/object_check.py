"""Checking one size on ordinary Python objects, which are held in memory.

Workers only apply the maps. Every verdict is reached here, so none depends on the split.
"""

from collections.abc import Callable
from concurrent.futures import Executor

from holobij._base.text import brief
from holobij.bijections.checker import self_maps
from holobij.bijections.checker.applied_maps import AppliedMap
from holobij.bijections.checker.carried_statistics import Comparison, Pairs, compare
from holobij.bijections.checker.findings import Findings
from holobij.bijections.checker.guarded_calls import Raised
from holobij.bijections.checker.listed_side import Listing, whole_listing
from holobij.bijections.checker.report import Tally
from holobij.bijections.claim import Claim
from holobij.classes.nodes import Sum


def check_objects(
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
    values = whole_listing(claim.domain, tally.size, marks, findings)
    targets = whole_listing(claim.codomain, tally.image_size, marks, findings)
    tally_domain(values, tally)
    tally.codomain.update(targets.marks)
    goes_back = claim.inverse or claim.is_involution
    total = len(values.objects) + (len(targets.objects) if goes_back else 0)

    there = AppliedMap("forward", claim.forward, values, findings, executor)
    there.apply(lambda done: advance(done, total))
    there.land_in(targets)
    if check_images(there, marks):
        check_one_to_one(there)
        check_returns(claim, there, executor, lambda done: advance(len(there.places) + done, total))
    if findings.by_law:
        return Comparison()
    return compare((values.objects, there.results), pairs, findings, executor)


def tally_domain(values: Listing, tally: Tally) -> None:
    tally.domain.update(values.marks)
    if isinstance(values.side, Sum):
        tally.cases.update(zip((case.name for case in values.objects), values.marks, strict=True))


def check_images(there: AppliedMap, marks: tuple[str, ...]) -> bool:
    """Test each image by itself. Return whether all of them are in the codomain."""
    if None in there.places:
        there.explain_stray()
        return False
    there.require_function()
    there.require_members()
    _check_marks(there, marks)
    return True


def check_one_to_one(there: AppliedMap) -> None:
    values, targets, findings = there.start.objects, there.end.objects, there.findings
    if len(set(there.places)) == len(values) == len(targets):
        return
    sources: list[int | None] = [None] * len(targets)
    for source, target in enumerate(there.places):
        if (earlier := sources[target]) is not None and "injective" not in findings:
            findings.collision(values[earlier], values[source], there.results[source])
        sources[target] = source
    if None in sources:
        findings.missed(targets[sources.index(None)], there.end.size)


def check_returns(
    claim: Claim,
    there: AppliedMap,
    executor: Executor | None,
    advance: Callable[[int], None] | None = None,
) -> None:
    """Test what is claimed of an object and its image together: the way back, and the sign."""

    def way_back(role: str, function: Callable[..., object]) -> AppliedMap:
        back = AppliedMap(role, function, there.end, there.findings, executor)
        back.apply(advance)
        back.land_in(there.start)
        back.require_function()
        back.require_members()
        return back

    if claim.is_involution:
        self_maps.check_involution(there, way_back("forward", claim.forward))
    if claim.inverse is not None and not (claim.is_involution and claim.inverse is claim.forward):
        _check_round_trips(there, way_back("inverse", claim.inverse))
    if claim.sign is not None:
        self_maps.check_sign(claim.sign, there.start.objects, there.results, there.findings)


def _check_marks(there: AppliedMap, marks: tuple[str, ...]) -> None:
    for source, target in enumerate(there.places if marks else ()):
        pairs = zip(marks, there.start.marks[source], there.end.marks[target], strict=True)
        for mark, before, after in pairs:
            if before != after:
                value, image = there.start.objects[source], there.results[source]
                there.findings.lost_mark(value, image, mark, before, after)
                return


def _check_round_trips(there: AppliedMap, back: AppliedMap) -> None:
    values, targets, findings = there.start.objects, there.end.objects, there.findings
    returned = [back.places[target] for target in there.places]
    if returned == list(range(len(targets))):
        return
    for target, value in zip(targets, back.results, strict=True):
        if isinstance(value, Raised):
            findings.raised("inverse", target, value)
            return
    for source, target in enumerate(there.places):
        if back.places[target] != source:
            end = brief(back.results[target])
            findings.round_trip(values[source], there.results[source], end, from_domain=True)
            return
    for target, source in enumerate(back.places):
        if source is None or there.places[source] != target:
            end = "nothing: it is not in the domain"
            if source is not None:
                end = brief(there.results[source])
            findings.round_trip(targets[target], back.results[target], end, from_domain=False)
            return
