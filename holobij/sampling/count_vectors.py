"""Counts with so few possibilities that each can be listed with its exact weight."""

from collections.abc import Mapping
from dataclasses import dataclass
from math import comb
from operator import mul

from holobij.kernels.counts import CountPlan
from holobij.randomness.tables import Table, table_of
from holobij.sampling.count_laws import CountLaw, count_plan

_MAX_STEPS = 20_000  # of the search for vectors
_MAX_TABLE_BITS = 1 << 24


@dataclass
class CountVectors(CountLaw):
    arities: tuple[int, ...]
    largest: int
    vectors: list[tuple[int, ...]]
    table: Table

    def plan(self) -> tuple[CountPlan, list[Table]]:
        return count_plan(self.vectors), [self.table]


def listed_counts(size: int, weights: Mapping[int, int], roots: int = 1) -> CountVectors | None:
    """Return the law for whole weights by increasing arity, unless that takes too long."""
    arities = tuple(weights)
    costs = [(weight * len(weights)).bit_length() for weight in weights.values()]  # bits a node
    vectors: list[tuple[int, ...]] = []
    pending: list[tuple[tuple[int, ...], int]] = [((), size - roots)]  # last counts; edges left
    steps = table_bits = 0
    while pending:
        counts, edges = pending.pop()
        arity = arities[-1 - len(counts)]
        if arity != arities[1]:
            if (steps := steps + edges // arity + 1) > _MAX_STEPS:
                return None
            pending += [((n, *counts), edges - n * arity) for n in range(edges // arity + 1)]
        elif edges % arity == 0:
            vectors.append((size - sum(counts) - edges // arity, edges // arity, *counts))
            if (table_bits := table_bits + sum(map(mul, vectors[-1], costs))) > _MAX_TABLE_BITS:
                return None
    return CountVectors(arities, size, vectors, table_of([_weight(v, weights) for v in vectors]))


def _weight(counts: tuple[int, ...], weights: Mapping[int, int]) -> int:
    """The total weight of the words with these counts."""
    total, length = 1, 0
    for count, weight in zip(counts, weights.values(), strict=True):
        length += count
        total *= comb(length, count) * weight**count
    return total
