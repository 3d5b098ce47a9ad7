"""Bijections that are given only on blocks of rows. One object is a block of one row."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from holobij.claims.claim import Claim, RowMap, RowMaps
from holobij.structure.compound_rows import rows_of
from holobij.structure.members import size_of
from holobij.structure.nodes import Node
from holobij.structure.row_forms import ENTRY


def claim_on_rows(name: str, domain: Node, codomain: Node, maps: RowMaps) -> Claim:
    forward = OnOneRow(maps.forward, domain, codomain)
    inverse = OnOneRow(maps.inverse, codomain, domain)
    return Claim(name, domain, codomain, forward, inverse, row_maps=maps)


@dataclass(frozen=True)
class OnOneRow:
    row_map: RowMap
    domain: Node
    codomain: Node

    has_no_state = True

    def __call__(self, value: Any) -> Any:
        start, end = rows_of(self.domain), rows_of(self.codomain)
        size = size_of(self.domain, value)
        entry = ENTRY if size < 1 << 28 else np.int64  # a point may be a few times the size
        rows = np.zeros((1, max(start.width(size), end.width(size))), entry)
        start.encode(value, size, rows[0])
        return end.decode(self.row_map(rows, size)[0], size)
