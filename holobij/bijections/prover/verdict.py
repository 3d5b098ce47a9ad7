"""The verdict on a claim: from its rules, or from the claims that it is made of."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from holobij.bijections.checker.carried_statistics import Pairs
from holobij.bijections.claim import Claim
from holobij.bijections.prover import prose
from holobij.bijections.prover.declared_functions import contradiction
from holobij.bijections.prover.derivation import (
    Composition,
    Function,
    Induction,
    Inference,
    SideBySide,
    derivation_of,
)
from holobij.bijections.prover.involutions import is_symmetric
from holobij.bijections.prover.proof import Proof
from holobij.bijections.prover.refutations import own_failures, refuted_part
from holobij.bijections.prover.witnesses import against_further_claims, from_search
from holobij.bijections.rules.chains import have_same_objects
from holobij.bijections.rules.conditions import failed_conditions
from holobij.bijections.rules.rule_sets import RuleSet
from holobij.classes.nodes import Node
from holobij.classes.piecewise import Line
from holobij.classes.sides import side_of
from holobij.classes.specification.sorts import SIZE


class Obstacle(NamedTuple):
    reason: str
    is_worth_a_search: bool = True


def prove(claim: Claim, pairs: Pairs) -> Proof:
    """The verdict on the bijection, and on its statistics, images, involution and sign."""
    proof = prove_bijection(claim)
    if not proof:
        return proof
    further = [f"it carries {name}" for name in pairs]
    further += (f"{case} goes onto {image}" for case, image in claim.images.items())
    if claim.is_involution and is_symmetric(claim):
        proof.argument.append(prose.SYMMETRIC)
    elif claim.is_involution:
        further.append("it is an involution")
    if claim.sign is not None:
        further.append("it reverses the sign")
    if claim.stated or not further:  # a built-in map's proof is of its rules alone
        proof.argument += [prose.ONLY_CHECKED] * bool(further)
        return proof
    if (report := against_further_claims(claim, pairs)).failures:
        reason = "a claim is misstated, since the map is a bijection at every size"
        return Proof(proof.title, "refuted", [], report.failures, reason)
    reason = (
        f"the map is a bijection at every size, but that {' and that '.join(further)} is only "
        f"checked, on {report.objects:,} objects; declare the map without that to prove it"
    )
    return Proof(proof.title, "not proved", [], [], reason, proof._derivation)


def prove_bijection(claim: Claim) -> Proof:
    derivation = derivation_of(claim)
    if (obstacle := next(_obstacles(derivation), None)) is None:
        return Proof(repr(claim), "proved", prose.argument(derivation), _derivation=derivation)
    failures = own_failures(claim) or (from_search(claim) if obstacle.is_worth_a_search else [])
    failures = failures or refuted_part(claim)
    return Proof(
        repr(claim), "refuted" if failures else "not proved", [], failures, obstacle.reason
    )


def proved_line(claim: Claim) -> Line | None:
    """How sizes correspond, if the claim is proved."""
    derivation = derivation_of(claim)
    return None if next(_obstacles(derivation), None) else derivation[0].line


def _obstacles(derivation: Sequence[Inference]) -> Iterator[Obstacle]:
    """Only the first counts."""
    for inference in derivation:
        claim, is_whole = inference.claim, inference is derivation[0]
        if lost := [mark for mark in claim.domain.marks if mark not in claim.codomain.marks]:
            yield Obstacle(f"the codomain of {claim.name} lacks the mark {lost[0]}", False)
        match inference:
            case Function():
                reason = f"{claim.name} is given as a function, which can only be checked"
                yield Obstacle(reason, False)
            case Induction():
                prefix = "" if is_whole else f"in {claim.name}, "
                yield from _obstacles_of(inference.direction.rules, prefix)
                if not is_whole and claim.sizes.line != inference.line:
                    yield Obstacle(f"the size_map of {claim.name} cannot be read as a*n + b")
            case Composition() | SideBySide():
                yield from _misfits(inference)
    if derivation[0].line is None:
        yield Obstacle(f"the size_map of {derivation[0].claim.name} cannot be read as a*n + b")


def _obstacles_of(rules: RuleSet, prefix: str) -> Iterator[Obstacle]:
    for failed in failed_conditions(rules):
        within = prefix if failed.rules is rules else f"in {failed.rules.key}, "
        yield Obstacle(within + failed.reason)
    for each in rules.needed:
        if lost := [m for m in each.domain.node.marks if m not in each.codomain.node.marks]:
            yield Obstacle(f"the codomain of {each.key} lacks the mark {lost[0]}", False)
        if found := contradiction(each):
            yield Obstacle(prefix + found.reason)


def _misfits(inference: Inference) -> Iterator[Obstacle]:
    marks = inference.claim.domain.marks
    for part in inference.premises:
        for mark in marks:
            if mark in part.codomain.marks and mark not in part.domain.marks:
                yield Obstacle(f"{part.name} is not known to keep the mark {mark}")
    for first, second in pairwise(inference.premises if isinstance(inference, Composition) else ()):
        if not _meet(first.codomain, second.domain, marks):
            reason = f"{first.codomain} is not known to have the same objects as {second.domain}"
            yield Obstacle(reason)


def _meet(one: Node, other: Node, marks: Sequence[str]) -> bool:
    try:
        return one == other or have_same_objects(side_of(one), side_of(other), (SIZE, *marks))
    except ValueError:  # a class with no constructors
        return False
