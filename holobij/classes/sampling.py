"""Drawing a uniform object. The order of the draws decides which object a seed gives."""

from typing import Any

from holobij._base.bit_source import BitSource, tries
from holobij._base.graphs import parts_first
from holobij._base.trampoline import Trampolined, trampoline
from holobij.classes.abilities import fast_operations
from holobij.classes.codecs import DrawnTokenReader, Side
from holobij.classes.counts import Share, census, count, shares, splits
from holobij.classes.family import Family
from holobij.classes.marks import Marks, agree, lowered, restricted
from holobij.classes.nodes import Filter, Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.objects import Case, no_object
from holobij.classes.pointing import with_uniform_point
from holobij.classes.ranks import listed_at, unrank
from holobij.classes.sides import specified_side

_FILTER_TRIES = 1000
_SPLIT_BY_COUNTS = 1000  # up to this size, exact counts are ready before a table of bounds


def sample(node: Node, size: int, marks: Marks, bits: BitSource) -> Any:
    """Draw among the objects with this size and these marks, which are marks of the class."""
    return trampoline(_sample(node, size, marks, bits))


def sample_by_rank(node: Node, size: int, marks: Marks, bits: BitSource) -> Any:
    """The same, by one uniform rank. With marks, this enumerates."""
    if not (total := count(node, size, marks)):
        raise no_object(node, size, marks)
    rank = bits.below(total)
    return listed_at(node, size, marks, rank) if marks else unrank(node, size, rank)


def _sample(node: Node, size: int, marks: Marks, bits: BitSource) -> Trampolined[Any]:
    def choose(weights: list[int]) -> int:
        if not any(weights):
            raise no_object(node, size, marks)
        return bits.choice(weights)

    match node:
        case Family() if "sample" not in node.slow:
            return node.sample(size, marks, bits)
        case Sum() | Product() if (
            size > _SPLIT_BY_COUNTS and not marks and (side := _compiled(node))
        ):
            tokens = _tables_of(side).draw_one(str(node), size, {}, bits)
            return side.codec.value(DrawnTokenReader(tokens))
        case Sum():
            terms = list(node.terms.items())
            name, term = terms[choose([count(term, size, marks) for _, term in terms])]
            value = yield _sample(term, size, restricted(marks, term.marks) or {}, bits)
            return Case(name, value)
        case Product():
            options = _shares_of(node, size, marks)
            left_size, left_marks, right_marks, _ = options[
                choose([option[-1] for option in options])
            ]
            first = yield _sample(node.left, left_size, left_marks, bits)
            return first, (yield _sample(node.right, size - left_size, right_marks, bits))
        case Shifted():
            own = restricted(lowered(marks, node.factor.powers), node.base.marks)
            if own is None or size < node.factor.degree:
                raise no_object(node, size, marks)
            return (yield _sample(node.base, size - node.factor.degree, own, bits))
        case Pointing(stand_in=Family() as family):
            return family.sample(size, marks, bits)
        case Pointing() if node.points.count is not None:
            if not node.points.is_even:
                entries = [entry for entry in census(node, size) if agree(entry[0], marks)]
                marks = entries[choose([number for _, number in entries])][0]
            value = yield _sample(node.base, size, marks, bits)
            return with_uniform_point(node, value, size, bits)
        case Named():
            return (yield _sample(node.base, size, marks, bits))
        case Marked() if not marks:
            return (yield _sample(node.base, size, {}, bits))
        case Filter() if fast_operations(node.base).sample:
            for _ in tries(bits, _FILTER_TRIES):
                if node.predicate(value := (yield _sample(node.base, size, marks, bits))):
                    return value
            raise ValueError(
                f"{node} is too rare to sample at size {size}: none of {_FILTER_TRIES} objects of "
                f"{node.base} was in it; unrank() still works, by enumeration"
            )
    return sample_by_rank(node, size, marks, bits)


def _shares_of(node: Product, size: int, marks: Marks) -> list[Share]:
    if marks:
        return list(shares(node, size, marks))
    return [(left_size, {}, {}, pairs) for left_size, pairs in enumerate(splits(node, size))]


def _compiled(node: Node) -> Side | None:
    """The side to draw from one normal form, unless its parts have closed forms to choose by."""
    if _compiled not in node.memo:
        parts = parts_first(node, lambda part: part.parts)
        needs_tables = any(
            isinstance(part, Product) or not getattr(part, "has_closed_form", True)
            for part in parts
        )
        side = specified_side(node) if needs_tables else None
        node.memo[_compiled] = side if side and side.sort.forms else None
    return node.memo[_compiled]


def _tables_of(side: Side) -> Any:
    from holobij.classes.recursive.tables import TypeTables

    if _tables_of not in side.node.memo:
        side.node.memo.setdefault(_tables_of, TypeTables(side.specification.normal_form, {}))
    return side.node.memo[_tables_of]
