"""Checking one size on ordinary Python objects, which are held in memory.

Workers only apply the maps. Every verdict is reached here, so none depends on the split.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial
from itertools import islice
from typing import Any, TypeAlias

from holobij.framework.attempts import Graph, Raised, attempt, attempt_all, same
from holobij.framework.bijection import Bijection, Map
from holobij.framework.classes import CombinatorialClass
from holobij.framework.findings import Findings
from holobij.framework.generated import is_hashable
from holobij.framework.report import MarkValues, Tally
from holobij.framework.sums import Sum
from holobij.support.text import brief

Listing: TypeAlias = dict[Any, MarkValues]
_GLANCE = 20_000  # objects of a larger size, which may have far more than the check has seen


def check_objects(
    phi: Bijection,
    tally: Tally,
    findings: Findings,
    executor: Executor | None,
    advance: Callable[[int, int], None],
) -> Graph:
    """Fill in the tally and the findings, and return the image of each object."""
    assert tally.image_size is not None
    values = _list(phi.domain, tally.size, phi.domain.marks, findings)
    targets = _list(phi.codomain, tally.image_size, phi.domain.marks, findings)
    tally.domain.update(values.values())
    tally.codomain.update(targets.values())
    if isinstance(phi.domain, Sum):
        tally.cases.update((case.name, marks) for case, marks in values.items())
    total = len(values) + (len(targets) if phi._inverse else 0)

    def apply(function: Map, listing: Listing, done: int) -> Graph:
        graph: Graph = {}
        for value, result in zip(
            listing, attempt_all(function, list(listing), executor), strict=True
        ):
            graph[value] = result
            if len(graph) % 1000 == 0:
                advance(done + len(graph), total)
        return graph

    images = apply(phi._forward, values, 0)
    for value, image in images.items():
        if not is_hashable(image) or image not in targets:
            _explain_stray(phi.codomain, value, image, tally.image_size, findings)
            return images
    _check_marks(images, values, targets, phi.domain.marks, findings)
    _check_one_to_one(images, targets, findings)
    if phi._inverse is not None:
        _check_round_trips(images, apply(phi._inverse, targets, len(values)), findings)
    return images


def _list(
    side: CombinatorialClass, size: int, marks: tuple[str, ...], findings: Findings
) -> Listing:
    listed: Listing = {}
    with findings.reading(side, size):
        for value in side._objects(size):
            if value in listed:
                raise findings.duplicate(side, size, value)
            listed[value] = tuple(map(side._marks(value).__getitem__, marks)) if marks else ()
    if side._samples_large or side._given_count:  # any other would count by listing again
        findings.compare_with_formula(side, size, len(listed))
    return listed


def _explain_stray(
    codomain: CombinatorialClass, value: Any, image: Any, expected: int, findings: Findings
) -> None:
    goes = f"{brief(value)} goes to {brief(image)}"
    if isinstance(image, Raised):
        findings.fail("exception", value, f"on {brief(value)}, forward raises {image.error}")
    elif not is_hashable(image):
        findings.fail("image", value, f"{goes}, which is not hashable")
    elif (found := _other_size(codomain, image, expected)) is not None:
        findings.fail("size", value, f"{goes}, which has size {found} and not {expected}")
    else:
        findings.fail("image", value, f"{goes}, which is not in {codomain}")


def _other_size(codomain: CombinatorialClass, image: Any, expected: int) -> int | None:
    """The size at which the codomain does hold a stray image, if that is easy to find."""
    if codomain._measures_quickly:
        if isinstance(attempt(partial(codomain._require, thorough=False), image), Raised):
            return None
        found = attempt(codomain._size, image)
        return None if isinstance(found, Raised) or found == expected else found

    def lists_it(size: int) -> bool:
        return image in islice(codomain._objects(size), _GLANCE if size > expected else None)

    return next((size for size in range(expected + 3) if attempt(lists_it, size) is True), None)


def _check_marks(
    images: Graph, values: Listing, targets: Listing, marks: tuple[str, ...], findings: Findings
) -> None:
    for value, image in images.items() if marks else ():
        for mark, before, after in zip(marks, values[value], targets[image], strict=True):
            if before != after:
                findings.lost_mark(value, image, mark, before, after)
                return


def _check_one_to_one(images: Graph, targets: Listing, findings: Findings) -> None:
    sources: Graph = {}
    for value, image in images.items():
        if image in sources and "injective" not in findings:
            findings.collision(sources[image], value, image)
        sources[image] = value
    if len(sources) < len(targets):
        missed = next(target for target in targets if target not in sources)
        findings.fail("surjective", missed, f"nothing goes to {brief(missed)}")


def _check_round_trips(images: Graph, preimages: Graph, findings: Findings) -> None:
    for target, value in preimages.items():
        if isinstance(value, Raised):
            findings.fail("exception", target, f"on {brief(target)}, inverse raises {value.error}")
            return
    for value, image in images.items():
        if not same(preimages[image], value):
            findings.round_trip(value, image, brief(preimages[image]), from_domain=True)
            return
    for target, value in preimages.items():
        known = is_hashable(value) and value in images
        if not known or images[value] != target:
            end = brief(images[value]) if known else "nothing: it is not in the domain"
            findings.round_trip(target, value, end, from_domain=False)
            return
