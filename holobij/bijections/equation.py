"""What a bijection says about generating functions."""

from collections import Counter, defaultdict
from collections.abc import Hashable
from typing import Any

from holobij.bijections.claim import Claim
from holobij.bijections.size_maps import HOW_TO_WRITE_A_LINE
from holobij.classes.family import SpecifiedFamily
from holobij.classes.generating_functions import GeneratingFunctions
from holobij.classes.nodes import Atom, Node, Pointing, Shifted, Sum
from holobij.classes.points import Index
from holobij.classes.specification.point_counts import point_count_of


def with_joint_counts(side: Node, even_alone: bool) -> Node:
    """A class with the same generating function, in which such terms are one.

    With `even_alone`, a term that was declared with no count gets one too, if it has one.
    """
    side = side if isinstance(side, Sum) else Sum({0: side})
    groups: dict[tuple[Atom, SpecifiedFamily[object]], dict[Hashable, frozenset[int]]] = (
        defaultdict(dict)
    )
    for case, term in side.terms.items():
        factor, inner = (
            (term.factor, term.base) if isinstance(term, Shifted) else (Atom(0, {}), term)
        )
        if (
            isinstance(inner, Pointing)
            and inner.points.count is None
            and inner.points.has_rows  # as points at constructors do
            and isinstance(inner.base, SpecifiedFamily)
        ):
            kinds = inner.points.kinds(inner.base)
            if kinds and kinds[0].tokens:
                groups[factor, inner.base][case] = kinds[0].tokens
    terms = dict(side.terms)
    for (factor, base), tokens in groups.items():
        points = Counter(token for own in tokens.values() for token in own)
        is_wanted = even_alone or len(set(tokens.values())) > 1
        if is_wanted and (count := point_count_of(base.specification, points)):
            terms = {case: term for case, term in terms.items() if case not in tokens}
            terms[next(iter(tokens))] = Shifted(Pointing(base, Index(count)), factor)
    return Sum(terms)


def equation_of(claim: Claim, is_by_rules: bool) -> Any:
    """The sympy equation codomain = domain. A mark that only one side has is set to 1."""
    import sympy

    from holobij.bijections.stated_equation import stated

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
