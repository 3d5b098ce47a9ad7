"""The law of the numbers of nodes of each arity, in the form that the kernels draw it from."""

from abc import ABC, abstractmethod
from collections.abc import Sequence

import numpy as np

from holobij.kernels.counts import CountPlan
from holobij.randomness.source import BitSource
from holobij.randomness.tables import Table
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
