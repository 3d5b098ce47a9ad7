"""Bijections given by a block form alone. On one object they apply it to a matrix of one row."""

from functools import partial
from typing import Any

import numpy as np

from holobij.framework.bijection import Bijection, RowMap, RowMaps
from holobij.framework.classes import CombinatorialClass
from holobij.framework.rows import ENTRY, RowForm


def on_rows(
    name: str,
    domain: CombinatorialClass,
    codomain: CombinatorialClass,
    maps: RowMaps,
) -> Bijection:
    """Make a bijection that keeps sizes, from its block form."""
    start, end = domain._rows, codomain._rows
    assert start and end
    forward = partial(_apply, maps.forward, domain, start, end)
    inverse = partial(_apply, maps.inverse, codomain, end, start)
    bijection = Bijection(domain, codomain, forward, inverse, name=name)
    bijection._row_maps = maps
    return bijection


def _apply(
    row_map: RowMap, domain: CombinatorialClass, start: RowForm, end: RowForm, value: Any
) -> Any:
    size = domain._size(value)
    entry = ENTRY if size < 1 << 28 else np.int64  # a point may be a few times the size
    rows = np.zeros((1, max(start.width(size), end.width(size))), entry)
    start.encode(value, size, rows[0])
    return end.decode(row_map(rows, size)[0], size)
