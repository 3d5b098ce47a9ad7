"""The law of the numbers of nodes of each arity, in the form that the kernels draw it from."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import comb
from operator import mul

import numpy as np

from holobij._base.bit_source import BitSource
from holobij._base.weight_tables import Table, table_of
from holobij.kernels.counts import CountPlan
from holobij.trees.tree import Tree


class OutOfReachError(ValueError):
    """This method cannot serve these weights in good time, though another may."""


class CountLaw(ABC):
    arities: Sequence[int]
    largest: int  # the most nodes that a tree can have
    work = 0  # about how many steps one draw takes, where that is not small beside the tree

    @property
    def is_one_binary_tree(self) -> bool:
        return False

    @abstractmethod
    def plan(self) -> tuple[CountPlan, list[Table]]:
        """What `kernels.counts.draw_counts` needs. Its tables come first among a kernel's."""

    def answer(self, bits: BitSource, tables: Sequence[Table], question: int) -> int:
        """Serve a kernel that asks Python. A question from 0 up is the tie of that table."""
        return tables[question].break_tie(bits)

    def information(self, tree: Tree) -> float | None:
        """-log2 of the probability of a tree, where the law's total weight is known."""
        return None


def count_plan(
    vectors: Sequence[Sequence[int]],
    direction: Sequence[int] = (),
    solving: Sequence[int] = (),
) -> CountPlan:
    return CountPlan(*(np.array(part, np.int64).ravel() for part in (vectors, direction, solving)))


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
