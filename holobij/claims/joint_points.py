"""Terms whose numbers of points are settled only together, as red, blue and green are."""

from collections import Counter, defaultdict
from collections.abc import Hashable

from holobij.structure.family import Family
from holobij.structure.nodes import Atom, Node, Pointing, Shifted, Sum
from holobij.structure.point_counts import point_count_of
from holobij.structure.points import Index


def with_joint_counts(side: Node, even_alone: bool) -> Node:
    """A class with the same generating function, in which such terms are one.

    With `even_alone`, a term that was declared with no count gets one too, if it has one.
    """
    side = side if isinstance(side, Sum) else Sum({0: side})
    groups: dict[tuple[Atom, Family[object]], dict[Hashable, frozenset[int]]] = defaultdict(dict)
    for case, term in side.terms.items():
        factor, inner = (
            (term.factor, term.base) if isinstance(term, Shifted) else (Atom(0, {}), term)
        )
        if (
            isinstance(inner, Pointing)
            and inner.points.count is None
            and inner.points.has_rows  # as points at constructors do
            and isinstance(inner.base, Family)
        ):
            syntax = inner.base.syntax()
            kinds = syntax and inner.points.kinds(syntax)
            if kinds and kinds[0].tokens:
                groups[factor, inner.base][case] = kinds[0].tokens
    terms = dict(side.terms)
    for (factor, base), tokens in groups.items():
        syntax, points = base.syntax(), Counter(token for own in tokens.values() for token in own)
        is_wanted = even_alone or len(set(tokens.values())) > 1
        if syntax and is_wanted and (count := point_count_of(syntax, points)):
            terms = {case: term for case, term in terms.items() if case not in tokens}
            terms[next(iter(tokens))] = Shifted(Pointing(base, Index(count)), factor)
    return Sum(terms)
