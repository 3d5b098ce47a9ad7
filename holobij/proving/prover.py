"""The verdict on a claim: from its rules, or from the claims that it is made of."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from holobij.checking.report import Failure
from holobij.claims.claim import Claim
from holobij.claims.combined_maps import ByFactor, BySummand, InTurn, has_its_parts_sides
from holobij.claims.restriction import whole_of
from holobij.claims.size_maps import Line
from holobij.proving import argument
from holobij.proving.declared_functions import comparisons, contradiction
from holobij.proving.proof import Proof
from holobij.proving.witnesses import from_doubts, from_search, on_size
from holobij.rules.chains import ByRules, have_same_objects
from holobij.rules.conditions import doubts
from holobij.rules.measures import line_along
from holobij.rules.sides import side_of
from holobij.rules.sorts import SIZE
from holobij.rules.ways import Rules, Way
from holobij.structure.nodes import Node


class Obstacle(NamedTuple):
    reason: str
    is_worth_a_search: bool = True
    rules: Rules | None = None  # those that it is about
    size: int | None = None  # where their size_map is wrong


def prove(claim: Claim, has_statistics: bool = False) -> Proof:
    ways: dict[Way, None] = {}
    lines: list[str] = []
    if (obstacle := next(_obstacles(claim, ways, lines), None)) is None:
        line = _line(claim)
        assert line is not None
        lines = [argument.statement(line, claim.domain.marks), *dict.fromkeys(lines)]
        lines += argument.of_ways(ways)
        lines += dict.fromkeys(note for way in ways for note in comparisons(way.rules))
        lines += ["Its statistics are not part of this proof: check() tests them."] * has_statistics
        if claim.is_involution or claim.sign is not None:
            lines.append("An involution or a sign is not part of this proof: check() tests them.")
        return Proof(repr(claim), "proved", lines, _claim=claim)
    failures = _failures(claim, obstacle) if obstacle.is_worth_a_search else []
    return Proof(
        repr(claim), "refuted" if failures else "not proved", [], failures, obstacle.reason
    )


def proved_line(claim: Claim) -> Line | None:
    """How sizes correspond, if the claim is proved."""
    return None if next(_obstacles(claim, {}, []), None) else _line(claim)


def _obstacles(whole: Claim, ways: dict[Way, None], lines: list[str]) -> Iterator[Obstacle]:
    """Only the first counts. On the way, gather the rules that are used, and the argument."""
    claims, seen = [whole], {id(whole)}
    for claim in claims:  # the list grows as it is read
        forward, marks = claim.forward, claim.domain.marks
        parts: Sequence[Claim] = ()
        if lost := [mark for mark in marks if mark not in claim.codomain.marks]:
            yield Obstacle(f"the codomain of {claim.name} lacks the mark {lost[0]}", False)
        elif claim.stated:
            parts = [claim.stated]
            lines.append(argument.stated(claim))
        elif larger := whole_of(claim):
            parts = [larger]  # whose own line is then held against its size_map
            lines.append(argument.one_case(claim, larger))
        elif isinstance(forward, ByRules) and forward.is_map_of(claim):
            rules = forward.way.rules
            yield from _obstacles_of(rules, "" if claim is whole else f"in {claim.name}, ")
            if claim is not whole and claim.sizes.line != _line(claim):
                yield Obstacle(f"the size_map of {claim.name} cannot be read as a*n + b")
            parts = [lent for each in rules.needed for lent in each.lent]
            ways |= dict.fromkeys([forward.way, *(each.forward for each in rules.needed[1:])])
        elif isinstance(forward, InTurn | BySummand | ByFactor) and has_its_parts_sides(claim):
            parts = forward.steps if isinstance(forward, InTurn) else (forward.left, forward.right)
            lines.append(argument.combination(claim, parts))
            yield from _misfits(claim, parts)
        elif isinstance(forward, ByRules | InTurn | BySummand | ByFactor):
            yield Obstacle(f"{claim.name} has been given another side than it was made with")
        else:
            yield Obstacle(f"{claim.name} is given as a function, which can only be checked", False)
        claims += (new := [part for part in parts if id(part) not in seen])
        seen.update(map(id, new))
    if _line(whole) is None:
        yield Obstacle(f"the size_map of {whole.name} cannot be read as a*n + b")


def _obstacles_of(rules: Rules, prefix: str) -> Iterator[Obstacle]:
    for doubt in doubts(rules):
        within = prefix if doubt.rules is rules else f"in {doubt.rules.key}, "
        yield Obstacle(within + doubt.reason, rules=rules)
    for each in rules.needed:
        if lost := [m for m in each.domain.node.marks if m not in each.codomain.node.marks]:
            yield Obstacle(f"the codomain of {each.key} lacks the mark {lost[0]}", False)
        if found := contradiction(each):
            yield Obstacle(prefix + found.reason, rules=each, size=found.size)


def _line(claim: Claim) -> Line | None:
    if not isinstance(claim.forward, ByRules):
        return claim.sizes.line
    return line_along(claim.forward.way)


def _misfits(claim: Claim, parts: Sequence[Claim]) -> Iterator[Obstacle]:
    marks = claim.domain.marks
    for part in parts:
        for mark in marks:
            if mark in part.codomain.marks and mark not in part.domain.marks:
                yield Obstacle(f"{part.name} is not known to keep the mark {mark}")
    for first, second in pairwise(parts if isinstance(claim.forward, InTurn) else ()):
        if not _meet(first.codomain, second.domain, marks):
            reason = f"{first.codomain} is not known to have the same objects as {second.domain}"
            yield Obstacle(reason)


def _meet(one: Node, other: Node, marks: Sequence[str]) -> bool:
    try:
        return one == other or have_same_objects(side_of(one), side_of(other), (SIZE, *marks))
    except ValueError:  # a class with no constructors
        return False


def _failures(claim: Claim, obstacle: Obstacle) -> list[Failure]:
    forward, found = claim.forward, list[Failure]()
    if isinstance(forward, ByRules) and forward.way.rules is obstacle.rules:
        if obstacle.size is not None and not forward.is_backward:
            found = on_size(claim, forward.way, obstacle.size)
        else:
            found = from_doubts(claim, forward.way)
    return found or from_search(claim)
