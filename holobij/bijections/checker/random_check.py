"""Evidence past the exhaustive range: the laws that one object can show, on uniform samples."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import Any

from holobij._base.arguments import natural
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.plain import are_plain
from holobij._base.text import brief
from holobij.bijections.checker.carried_statistics import Pairs, check_sign, compare
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import attempt, same
from holobij.bijections.checker.report import Evidence, Report
from holobij.bijections.claim import Claim, Map
from holobij.bijections.combining import has_no_state
from holobij.classes.abilities import fast_operations
from holobij.classes.members import marks_of, require, size_of
from holobij.classes.objects import NotInClassError, no_object
from holobij.classes.sampling import sample

_LAWS_OF_ONE_OBJECT = ("image", "size", "round trip")


class RandomCheck:
    """A check on random objects. It is set up first, so that a bad request is refused at once."""

    def __init__(
        self, claim: Claim, sizes: Iterable[int], samples: int, pairs: Pairs, rng: Rng
    ) -> None:
        if not isinstance(sizes, Iterable):
            raise TypeError(f"random_sizes must be a list of sizes, not {brief(sizes)}")
        self.sizes = sorted({natural(size, "a random size") for size in sizes})
        self.claim, self.pairs, self.rng = claim, pairs, rng
        self.samples = natural(samples, "samples", minimum=1)
        both = [claim, claim.inverted()] if claim.inverse else [claim]
        self.directions = [each for each in both if fast_operations(each.domain).sample]
        if self.sizes and not self.directions:
            raise ValueError(
                f"random_sizes needs a class that can sample large objects, and {claim.domain} "
                "cannot: declare it with sample=, or give an inverse and a codomain that can"
            )
        claims_more = pairs or claim.is_involution or claim.sign is not None
        if self.sizes and not claims_more and _untested(self.directions[0]) == _LAWS_OF_ONE_OBJECT:
            raise ValueError(
                f"random_sizes could test no law: give an inverse, or declare {claim.codomain} "
                "with size= and contains="
            )

    def add_to(self, report: Report) -> None:
        """Add evidence, up to the first sample that breaks a law."""
        bits = as_source(self.rng)
        for size, direction in product(self.sizes, self.directions):
            side = "domain" if direction is self.claim else "codomain"
            evidence = Evidence(size, side, untested=_untested(direction))
            report.evidence.append(evidence)
            findings = Findings(size)
            sources: dict[Any, Any] = {}
            tried, may_have_state = [], not has_no_state(direction.forward)
            with suppress(Abandon):
                while evidence.samples < self.samples and not findings.by_law:
                    evidence.samples += 1
                    value, image = self._try_one(direction, size, bits, findings)
                    # With an inverse, the round trip has already ruled out a collision.
                    if not direction.inverse and sources.setdefault(image, value) != value:
                        findings.collision(sources[image], value, image)
                    tried += [(value, image)] * may_have_state
                role = "forward" if direction is self.claim else "inverse"
                for value, image in () if findings.by_law else reversed(tried):
                    if not same(again := attempt(direction.forward, value), image):
                        raise findings.two_results(role, value, image, again)
            if findings.by_law:
                report.failures += [replace(found, sampled=True) for found in findings.in_order()]
                return

    def _try_one(
        self, direction: Claim, size: int, bits: BitSource, findings: Findings
    ) -> tuple[Any, Any]:
        if (image_size := self.claim.sizes.image(size)) is None:
            raise no_object(self.claim.domain, size, {})
        is_forward = direction is self.claim
        start, end = (size, image_size) if is_forward else (image_size, size)
        value = sample(direction.domain, start, {}, bits)
        image = check_one_object(direction, value, end, is_forward, findings)
        source, target = (value, image) if is_forward else (image, value)
        if self.claim.is_involution:
            again = _applied("forward", self.claim.forward, target, findings)
            if not same(again, source):
                findings.no_return(source, target, again)
        if self.claim.sign is not None:
            check_sign(self.claim.sign, [source], [target], findings)
        comparison = compare(([source], [target]), self.pairs, findings, None)
        for failure in comparison.failures.values():
            findings.fail("statistic", failure.witness, failure.message)
        return value, image


def _untested(claim: Claim) -> tuple[str, ...]:
    fast = fast_operations(claim.codomain)
    tested = fast.contains, fast.size, claim.inverse
    return tuple(law for law, can in zip(_LAWS_OF_ONE_OBJECT, tested, strict=True) if not can)


def check_one_object(
    claim: Claim, value: Any, size: int, is_forward: bool, findings: Findings
) -> Any:
    """Test the laws that one object can show, and return its image, which is due at `size`."""
    there, back = ("forward", "inverse") if is_forward else ("inverse", "forward")
    image = _applied(there, claim.forward, value, findings)
    try:
        require(claim.codomain, image, thorough=False)
    except NotInClassError as error:
        raise findings.abandon("image", value, f"{there} of {brief(value)}: {error}") from None
    if fast_operations(claim.codomain).size and (found := size_of(claim.codomain, image)) != size:
        message = f"{there} of {brief(value)} has size {found} and not {size}"
        raise findings.abandon("size", value, message)
    before, after = marks_of(claim.domain, value), marks_of(claim.codomain, image)
    for mark in before:
        if before[mark] != after.get(mark, before[mark]):
            findings.lost_mark(value, image, mark, before[mark], after[mark])
    if claim.inverse is not None:
        returned = _applied(back, claim.inverse, image, findings)
        if not same(returned, value):
            findings.round_trip(value, image, brief(returned), is_forward)
        elif not are_plain([value, returned]):
            try:
                require(claim.domain, returned, thorough=False)
            except NotInClassError as reason:
                findings.lookalike(back, image, returned, claim.domain, reason)
    return image


def _applied(role: str, function: Map, value: Any, findings: Findings) -> Any:
    return findings.apply(role, function, [value], are_plain([value]))[0]
