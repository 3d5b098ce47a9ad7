"""What a bijection says about generating functions."""

from typing import Any

from holobij.claims.claim import Claim
from holobij.claims.joint_points import with_joint_counts
from holobij.claims.size_maps import HOW_TO_WRITE_A_LINE
from holobij.structure.generating_functions import GeneratingFunctions


def equation_of(claim: Claim, is_by_rules: bool) -> Any:
    """The sympy equation codomain = domain. A mark that only one side has is set to 1."""
    import sympy

    from holobij.claims.stated import stated

    forgotten = {sympy.Symbol(m): 1 for m in {*claim.domain.marks} ^ {*claim.codomain.marks}}
    functions = GeneratingFunctions()
    sides = (with_joint_counts(side, is_by_rules) for side in (claim.codomain, claim.domain))
    image, source = (functions.of(side).subs(forgotten) for side in sides)
    if (line := claim.sizes.line) is None:
        raise ValueError(
            f"{claim.name} states no equation, since its size_map is not a*n + b at every size "
            f"that {claim.domain} may have: {HOW_TO_WRITE_A_LINE}"
        )
    # With the sizes related by q m = p n + r, both sides are series in the same power of z.
    z, q = sympy.Symbol("z"), line[0].denominator
    p, r = int(q * line[0]), int(q * line[1])
    image, source = z ** max(-r, 0) * image.subs(z, z**q), z ** max(r, 0) * source.subs(z, z**p)
    return stated(image, source, {f.name: node for f, node in functions.unknowns.items()})
