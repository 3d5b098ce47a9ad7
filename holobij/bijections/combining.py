"""New claims from old: composition, sum and product, on objects and on rows."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from inspect import isfunction
from itertools import pairwise
from typing import Any, cast

import numpy as np

from holobij.bijections.claim import Claim, Map, RowMaps, RowsRefused
from holobij.bijections.size_maps import HOW_TO_WRITE_A_LINE, SizeMap, along
from holobij.classes.compound_rows import ProductRows, rows_of
from holobij.classes.nodes import Node, Product, is_numbered
from holobij.classes.objects import Case, NotInClassError
from holobij.classes.row_forms import Rows, resized
from holobij.pickling import is_built_in


@dataclass(frozen=True)
class InTurn:
    steps: tuple[Claim, ...]

    @classmethod
    def of(cls, *claims: Claim) -> "InTurn":
        """The steps of inner compositions are taken in, so that a long chain does not recurse."""
        steps: list[Claim] = []
        for claim in claims:
            is_flattened = isinstance(claim.forward, InTurn) and not claim.failed_checks
            steps += combined_in(claim.forward) if is_flattened else [claim]
        return cls(tuple(steps))

    def __call__(self, value: Any) -> Any:
        value = self.steps[0].forward(value)
        for step in self.steps[1:]:
            # Whether two classes have the same objects cannot be decided, so each value is tested.
            value = step.apply(value)
        return value

    def on_rows(self, rows: Rows, size: int) -> Rows:
        images, size = _mapped(self.steps[0], rows, size)
        for step in self.steps[1:]:
            if not (held := rows_of(step.domain).holds(images, size)).all():
                raise NotInClassError(  # a kernel must never see such a row
                    f"{step.name} is defined on {step.domain}, which has no row "
                    f"{images[held.argmin()].tolist()}"
                )
            images, size = _mapped(step, images, size)
        return resized(images, rows.shape[1])


@dataclass(frozen=True)
class ByFactor:
    left: Claim
    right: Claim

    def __call__(self, pair: tuple[Any, Any]) -> tuple[Any, Any]:
        return self.left.forward(pair[0]), self.right.forward(pair[1])

    def on_rows(self, rows: Rows, size: int) -> Rows:
        (start, end), images = self._forms, np.zeros_like(rows)
        for left_size, which, firsts, seconds in start.halves(rows, size):
            firsts, first_size = _mapped(self.left, firsts, left_size)
            seconds, second_size = _mapped(self.right, seconds, size - left_size)
            pairs = end.joined(first_size, first_size + second_size, firsts, seconds)
            images[which] = resized(pairs, rows.shape[1])
        return images

    @cached_property
    def _forms(self) -> list[ProductRows]:
        sides = (self.left.domain, self.right.domain), (self.left.codomain, self.right.codomain)
        return [cast(ProductRows, rows_of(Product(*factors))) for factors in sides]


@dataclass(frozen=True)
class BySummand:
    """A side of a summand that is a numbered sum has brought its own cases. Any other is one."""

    left: Claim
    right: Claim

    def __call__(self, case: Any) -> Case:
        inner: Map | None = self
        number, offset = case.name, 0
        while isinstance(inner, BySummand):  # a long sum must not recurse
            claim = inner.left
            if number >= (cases := _case_count(claim.domain)):
                number, offset = number - cases, offset + _case_count(claim.codomain)
                claim = inner.right
            inner = (
                claim.forward if is_numbered(claim.domain) and is_numbered(claim.codomain) else None
            )
        image = claim.forward(Case(number, case.value) if is_numbered(claim.domain) else case.value)
        if is_numbered(claim.codomain):
            return Case(offset + image.name, image.value)
        return Case(offset, image)

    def on_rows(self, rows: Rows, size: int) -> Rows:
        images, first_case, first_image = np.zeros_like(rows), 0, 0
        for claim in (self.left, self.right):
            numbers, cases = rows[:, 0] - first_case, _case_count(claim.domain)
            if len(which := np.flatnonzero((numbers >= 0) & (numbers < cases))):
                own = rows[which]
                own[:, 0] = numbers[which]
                found, _ = _mapped(claim, own if is_numbered(claim.domain) else own[:, 1:], size)
                if not is_numbered(claim.codomain):
                    found = np.pad(found, ((0, 0), (1, 0)))
                found[:, 0] += first_image
                images[which] = resized(found, rows.shape[1])
            first_case, first_image = first_case + cases, first_image + _case_count(claim.codomain)
        return images


def has_no_state(forward: Map) -> bool:
    """Whether a map is known to depend on its argument alone, since it runs no user's code."""
    maps = [forward]
    for each in maps:  # the list grows as it is read
        if parts := combined_in(each):
            maps += (part.forward for part in parts)
        elif not (is_built_in(each) and getattr(each, "has_no_state", isfunction(each))):
            return False
    return True


def combined_in(forward: Map) -> Sequence[Claim]:
    """The maps that a composition, a sum or a product is made of."""
    if isinstance(forward, InTurn):
        return forward.steps
    return (forward.left, forward.right) if isinstance(forward, BySummand | ByFactor) else ()


def side_by_side(claim: Claim) -> list[Claim]:
    """The two factors of a product, or the terms of a sum with those of its inner sums."""
    if isinstance(claim.forward, ByFactor):
        return [claim.forward.left, claim.forward.right]
    found, pending = [], [claim]
    while pending:
        if isinstance((part := pending.pop()).forward, BySummand):
            pending += reversed(combined_in(part.forward))
        else:
            found.append(part)
    return found


def _case_count(side: Node) -> int:
    return len(side.terms) if is_numbered(side) else 1


def _mapped(claim: Claim, rows: Rows, size: int) -> tuple[Rows, int]:
    """The images and their size. The rows may be too narrow for the codomain."""
    assert claim.row_maps is not None
    if (image_size := claim.sizes.image(size)) is None:
        raise RowsRefused
    width = max(rows_of(claim.domain).width(size), rows_of(claim.codomain).width(image_size))
    return claim.row_maps.forward(resized(rows, width), size), image_size


def composition(first: Claim, second: Claim, conversion: Claim | None) -> Claim:
    name, sizes = f"{second.name} ∘ {first.name}", first.sizes.then(second.sizes)
    claims, back = [first, *filter(None, [conversion]), second], None
    if all(claim.inverse for claim in claims):
        back = InTurn.of(*(claim.inverted() for claim in reversed(claims)))
    has_rows = _have_rows(*claims) and all(
        rows_of(one.codomain).layout() == rows_of(other.domain).layout()
        for one, other in pairwise(claims)
    )
    return _combined(name, first.domain, second.codomain, InTurn.of(*claims), back, sizes, has_rows)


def disjoint_sum(left: Claim, right: Claim, domain: Node, codomain: Node) -> Claim:
    """The two sides are the numbered sums of those of the parts."""
    sizes = left.sizes
    if sizes != right.sizes:
        if not sizes.line or sizes.line != right.sizes.line:
            raise ValueError(
                f"{left.name} and {right.name} can be added only with the same size_map"
            )
        sizes = along(sizes.line)
    back = None
    if left.inverse and right.inverse:
        back = BySummand(left.inverted(), right.inverted())
    name = f"({left.name} + {right.name})"
    forward = BySummand(left, right)
    return _combined(name, domain, codomain, forward, back, sizes, _have_rows(left, right))


def cartesian_product(left: Claim, right: Claim) -> Claim:
    first, second = left.sizes.line, right.sizes.line
    if not (first and second and first[0] == second[0]):
        raise ValueError(
            f"{left.name} and {right.name} can be multiplied only if each size_map is a*n + b, "
            f"with the same a: {HOW_TO_WRITE_A_LINE}"
        )
    back = None
    if left.inverse and right.inverse:
        back = ByFactor(left.inverted(), right.inverted())
    domain, codomain = Product(left.domain, right.domain), Product(left.codomain, right.codomain)
    name, sizes = f"({left.name} × {right.name})", along((first[0], first[1] + second[1]))
    forward = ByFactor(left, right)
    return _combined(name, domain, codomain, forward, back, sizes, _have_rows(left, right))


def _have_rows(*claims: Claim) -> bool:
    return all(claim.row_maps for claim in claims)


def _combined(
    name: str,
    domain: Node,
    codomain: Node,
    forward: InTurn | BySummand | ByFactor,
    back: InTurn | BySummand | ByFactor | None,
    sizes: SizeMap,
    has_rows: bool,
) -> Claim:
    row_maps = RowMaps(forward.on_rows, back.on_rows) if has_rows and back else None
    return Claim(name, domain, codomain, forward, back, sizes, row_maps)
