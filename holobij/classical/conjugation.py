"""Conjugation of partitions: the rows of the diagram become its columns."""

from holobij.algebra.bijection import Bijection
from holobij.classical.partitions import partitions
from holobij.classical.tuples import Numbers


def _conjugate(parts: Numbers) -> Numbers:
    columns: list[int] = []
    for height in range(len(parts), 0, -1):
        columns += [height] * (parts[height - 1] - len(columns))
    return tuple(columns)


conjugation = Bijection(
    partitions,
    partitions,
    _conjugate,
    name="conjugation",
    involution=True,
    statistics=[
        ("length", "largest_part"),
        ("odd_parts", "alternating_sum"),
        "distinct_parts",
        "durfee",
    ],
)
