"""New claims from old: composition, sum and product."""

from holobij.claims.claim import Claim, RowMaps
from holobij.claims.combined_maps import ByFactor, BySummand, InTurn
from holobij.claims.size_maps import HOW_TO_WRITE_A_LINE, SizeMap, along
from holobij.structure.compound_rows import rows_of
from holobij.structure.nodes import Node, Product


def composition(first: Claim, second: Claim) -> Claim:
    name, sizes = f"{second.name} ∘ {first.name}", first.sizes.then(second.sizes)
    back = None
    if first.inverse and second.inverse:
        back = InTurn.of(second.inverted(), first.inverted())
    has_rows = _have_rows(first, second) and (
        rows_of(first.codomain).layout() == rows_of(second.domain).layout()
    )
    sides = first.domain, second.codomain
    return _combined(name, *sides, InTurn.of(first, second), back, sizes, has_rows)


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
