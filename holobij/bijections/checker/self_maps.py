"""What can be claimed of a map from a class to itself: an involution, and a reversed sign."""

from typing import Any

from holobij._base.plain import are_plain
from holobij._base.text import brief
from holobij.bijections.checker.applied_maps import AppliedMap
from holobij.bijections.checker.carried_statistics import measure_all
from holobij.bijections.checker.findings import Findings
from holobij.bijections.claim import Claim
from holobij.classes.family import Statistic
from holobij.classes.nodes import Marked, Named, Node


def require_self_map(claim: Claim, purpose: str) -> None:
    if _bare(claim.domain) != _bare(claim.codomain):
        raise ValueError(
            f"{purpose} needs a map from a class to itself, and {claim} has two classes: "
            "if they have the same objects, pass one of them as both sides"
        )


def check_involution(there: AppliedMap, again: AppliedMap) -> None:
    for source, target in enumerate(there.places):
        if again.places[target] != source:
            value, image = there.start.objects[source], there.results[source]
            there.findings.no_return(value, image, again.results[target])
            return


def check_sign(sign: Statistic, values: list[Any], images: list[Any], findings: Findings) -> None:
    signs = (
        measure_all("the sign", sign, side, findings, None, are_plain(side))
        for side in (values, images)
    )
    for value, image, before, after in zip(values, images, *signs, strict=True):
        for owner, found in (value, before), (image, after):
            if found not in (1, -1):
                message = f"the sign of {brief(owner)} is {brief(found)}, but a sign is 1 or -1"
                findings.fail("sign", value, message)
                return
        if before == after and image != value:
            message = f"{brief(value)} goes to {brief(image)}, and both have the sign {before}"
            findings.fail("sign", value, message)
            return


def _bare(node: Node) -> Node:
    while isinstance(node, Marked | Named):
        node = node.base
    return node
