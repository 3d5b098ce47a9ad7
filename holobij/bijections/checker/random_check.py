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
from holobij.bijections.checker import carried_statistics
from holobij.bijections.checker.findings import Abandon, Findings
from holobij.bijections.checker.guarded_calls import Changed, Raised, attempt, attempt_each, same
from holobij.bijections.checker.report import Evidence, Report
from holobij.bijections.checker.self_maps import check_sign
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
        self,
        claim: Claim,
        sizes: Iterable[int],
        samples: int,
        pairs: carried_statistics.Pairs,
        rng: Rng,
    ) -> None:
        if not isinstance(sizes, Iterable):
            raise TypeError(f"random_sizes must be a list of sizes, not {brief(sizes)}")
        self.sizes = sorted({natural(size, "a random size") for size in sizes})
        self.claim, self.pairs, self.rng = claim, pairs, rng
        self.samples = natural(samples, "samples", minimum=1)
        both = [claim, claim.inverted()] if claim.inverse else [claim]
        self.ways = [way for way in both if fast_operations(way.domain).sample]
        if self.sizes and not self.ways:
            raise ValueError(
                f"random_sizes needs a class that can sample large objects, and {claim.domain} "
                "cannot: declare it with sample=, or give an inverse and a codomain that can"
            )
        has_more = pairs or claim.is_involution or claim.sign is not None
        if self.sizes and not has_more and len(_untested(self.ways[0])) == len(_LAWS_OF_ONE_OBJECT):
            raise ValueError(
                f"random_sizes could test no law: give an inverse, or declare {claim.codomain} "
                "with size= and contains="
            )

    def add_to(self, report: Report) -> None:
        """Add evidence, up to the first sample that breaks a law."""
        bits = as_source(self.rng)
        for size, way in product(self.sizes, self.ways):
            side = "domain" if way is self.claim else "codomain"
            evidence = Evidence(size, side, untested=_untested(way))
            report.evidence.append(evidence)
            findings = Findings(size)
            sources: dict[Any, Any] = {}
            tried, is_tried_again = [], not has_no_state(way.forward)
            with suppress(Abandon):
                while evidence.samples < self.samples and not findings.by_law:
                    evidence.samples += 1
                    value, image = self._try_one(way, size, bits, findings)
                    # With an inverse, the round trip has shown this already.
                    if not way.inverse and sources.setdefault(image, value) != value:
                        findings.collision(sources[image], value, image)
                    tried += [(value, image)] * is_tried_again
                role = "forward" if way is self.claim else "inverse"
                for value, image in () if findings.by_law else reversed(tried):
                    _repeat(way, role, value, image, findings)
            if findings.by_law:
                report.failures += [replace(found, sampled=True) for found in findings.in_order()]
                return

    def _try_one(
        self, way: Claim, size: int, bits: BitSource, findings: Findings
    ) -> tuple[Any, Any]:
        if (image_size := self.claim.sizes.image(size)) is None:
            raise no_object(self.claim.domain, size, {})
        is_forward = way is self.claim
        value = sample(way.domain, size if is_forward else image_size, {}, bits)
        image = follow(way, value, image_size if is_forward else size, is_forward, findings)
        source, target = (value, image) if is_forward else (image, value)
        if self.claim.is_involution:
            again = _applied("forward", self.claim.forward, target, findings)
            if not same(again, source):
                findings.no_return(source, target, again)
        if self.claim.sign is not None:
            check_sign(self.claim.sign, [source], [target], findings)
        comparison = carried_statistics.compare(([source], [target]), self.pairs, findings, None)
        for failure in comparison.failures.values():
            findings.fail("statistic", failure.witness, failure.message)
        return value, image


def _untested(way: Claim) -> tuple[str, ...]:
    tested = fast_operations(way.codomain).contains, fast_operations(way.codomain).size, way.inverse
    return tuple(law for law, can in zip(_LAWS_OF_ONE_OBJECT, tested, strict=True) if not can)


def follow(way: Claim, value: Any, size: int, is_forward: bool, findings: Findings) -> Any:
    """Return the image of one object, once it has passed the laws."""
    there, back = ("forward", "inverse") if is_forward else ("inverse", "forward")
    image = _applied(there, way.forward, value, findings)
    try:
        require(way.codomain, image, thorough=False)
    except NotInClassError as error:
        raise findings.abandon("image", value, f"{there} of {brief(value)}: {error}") from None
    if fast_operations(way.codomain).size and (found := size_of(way.codomain, image)) != size:
        message = f"{there} of {brief(value)} has size {found} and not {size}"
        raise findings.abandon("size", value, message)
    before, after = marks_of(way.domain, value), marks_of(way.codomain, image)
    for mark in before:
        if before[mark] != after.get(mark, before[mark]):
            findings.lost_mark(value, image, mark, before[mark], after[mark])
    if way.inverse is not None:
        returned = _applied(back, way.inverse, image, findings)
        if not same(returned, value):
            findings.round_trip(value, image, brief(returned), is_forward)
        elif not are_plain([value, returned]):
            try:
                require(way.domain, returned, thorough=False)
            except NotInClassError as reason:
                findings.lookalike(back, image, returned, way.domain, reason)
    return image


def _applied(role: str, function: Map, value: Any, findings: Findings) -> Any:
    (result,) = attempt_each(function, [value], are_plain([value]))
    if isinstance(result, Changed):
        raise findings.changed(role, value, result.into)
    if isinstance(result, Raised):
        raise findings.raised(role, value, result)
    return result


def _repeat(way: Claim, role: str, value: Any, image: Any, findings: Findings) -> None:
    if not same(again := attempt(way.forward, value), image):
        raise findings.two_results(role, value, image, again)
