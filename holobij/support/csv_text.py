"""Columns of values as CSV."""

import csv
import io
import sys
from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from holobij.support.text import digits

_ROWS_AT_ONCE = 10_000


def csv_pieces(columns: Mapping[str, NDArray[Any]]) -> Iterator[bytes]:
    """Yield a header and the rows, as UTF-8."""
    yield _encoded([map(_as_text, columns)])
    for start in range(0, min(map(len, columns.values())), _ROWS_AT_ONCE):
        parts = [column[start : start + _ROWS_AT_ONCE] for column in columns.values()]
        cells = [map(_as_text, p) if p.dtype == object else p.tolist() for p in parts]
        yield _encoded(zip(*cells, strict=True))


def _as_text(value: Any) -> Any:
    """Write a value in full, and keep a spreadsheet from running text as a formula."""
    if isinstance(value, np.ndarray):
        return value.tolist()
    if type(value) is int:
        return digits(value)
    is_formula = isinstance(value, str) and value.startswith(("=", "+", "-", "@", "\t", "\r"))
    return f"'{value}" if is_formula else value


def _encoded(rows: Any) -> bytes:
    with np.printoptions(threshold=sys.maxsize):  # an array within a tuple would be cut short
        csv.writer(text := io.StringIO(), lineterminator="\n").writerows(rows)
    return text.getvalue().encode()
