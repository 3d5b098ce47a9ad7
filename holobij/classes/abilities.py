"""Which jobs a class can do without enumeration."""

from typing import NamedTuple

from holobij.classes.family import Family
from holobij.classes.nodes import Filter, Node, Pointing, Product
from holobij.classes.walking import bottom_up


class FastOperations(NamedTuple):
    size: bool
    contains: bool  # so a test that is not `thorough` misses nothing
    count: bool  # type: ignore[assignment]
    sample: bool
    rank: bool  # and unrank


@bottom_up()
def fast_operations(node: Node) -> FastOperations:
    if isinstance(node, Family):
        slow = set(node.slow)
        samples = "sample" not in slow or not slow & {"count", "unrank"}
        ranks = not slow & {"count", "rank", "unrank"}
        size, contains, count = (job not in slow for job in ("size", "contains", "count"))
        return FastOperations(size, contains, count, samples, ranks)
    can = FastOperations(*map(all, zip(*map(fast_operations, node.parts), strict=True)))
    if isinstance(node, Product):
        can = can._replace(rank=can.rank and fast_operations(node.left).size)
    if isinstance(node, Pointing):
        is_regular = node.points.is_even or node.stand_in is not None
        can = can._replace(contains=can.contains and can.size, rank=can.rank and is_regular)
    # A filter can be sampled by rejection, but most become too rare for that.
    is_uncounted = isinstance(node, Pointing) and not (
        node.points.count is not None or node.stand_in
    )
    if isinstance(node, Filter) or is_uncounted:
        can = can._replace(count=False, sample=False, rank=False)
    return can


@bottom_up()
def counts_largest_first(node: Node) -> bool:
    """A user's count may recurse on a cache, and then relies on the smaller sizes coming first."""
    if isinstance(node, Family):
        return node.counts_largest_first
    return fast_operations(node).count and any(map(counts_largest_first, node.parts))
