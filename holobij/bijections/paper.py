"""F, G, H and repointing, from Bacher, Bodini and Jacquot, as objects over the kernels."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from holobij.families.unary_binary import (
    ColorPointedTrees,
    binary_trees,
    leaf_nodes,
    motzkin_trees,
    weighted_trees,
)
from holobij.framework.bijection import Bijection, RowMaps
from holobij.framework.classes import CombinatorialClass
from holobij.framework.pointing import PointedOrBare
from holobij.framework.products import U, Z
from holobij.framework.row_maps import on_rows
from holobij.framework.rows import Rows
from holobij.framework.sums import Sum
from holobij.kernels import graft_rows, grafts
from holobij.kernels.grafts import F1, F2, F3, F4, G1, H1, H2, H3, START_BLUE, START_RED
from holobij.kernels.runtime import run
from holobij.sampling.workspace import link_arrays


def _run_on_rows(
    kernel: Callable[..., None], tables: tuple[Any, ...], rows: Rows, size: int
) -> Rows:
    images = np.zeros_like(rows)
    run(kernel, rows, images, size, *link_arrays(size), *tables, work=2 * rows.size)
    return images


def _grafting(
    name: str, trees: CombinatorialClass, **cases: tuple[CombinatorialClass, int]
) -> Bijection:
    """Make a bijection onto color-pointed trees, from each case's term and operation."""
    cases = {"red": (Z, START_RED), "blue": (Z, START_BLUE), **cases}
    operations = np.array([operation for _, operation in cases.values()])
    numbers = np.full(grafts.OPERATION_COUNT, -1)
    numbers[operations] = range(len(cases))
    maps = RowMaps(
        partial(_run_on_rows, graft_rows.graft_rows, (operations,)),
        partial(_run_on_rows, graft_rows.ungraft_rows, (numbers,)),
    )
    domain = Sum({case: term for case, (term, _) in cases.items()})
    return on_rows(name, domain, ColorPointedTrees(trees), maps)


def _repointing(name: str, trees: CombinatorialClass, *colors: str) -> Bijection:
    maps = RowMaps(
        partial(_run_on_rows, graft_rows.repoint_rows, ()),
        partial(_run_on_rows, graft_rows.unrepoint_rows, ()),
    )
    domain = ColorPointedTrees(trees)
    repointing = on_rows(name, domain, PointedOrBare(trees), maps)
    for color in colors:
        repointing._cases[color] = domain.where(partial(_has_color, color), f"{trees}^({color})")
    return repointing


def _has_color(color: str, tree: Any) -> bool:
    return tree.color == color


def _leaves(n: Any, u: Any) -> Any:
    return (n + 1 - u) / 2


B, M, A = binary_trees, motzkin_trees, weighted_trees
A_leaf = A.pointed(at=leaf_nodes, count=_leaves)

F = _grafting(
    "F",
    B,
    F1=(Z**2 * B.pointed(), F1),
    F2=(Z**2 * B.pointed(), F2),
    F3=(Z**2 * B.pointed(), F3),
    F4=(Z**2 * B.pointed(), F4),
)

G = _grafting(
    "G",
    M,
    G1=(Z * ColorPointedTrees(M), G1),
    G2=(Z * M.pointed(), H3),
    G3=(Z**2 * M.pointed(), F2),
    G4=(Z**2 * M.pointed(), F3),
    G5=(Z**2 * M.pointed(), F4),
)

H = _grafting(
    "H",
    A,
    H1=(Z * U * A_leaf, H1),
    H2=(Z * U * A_leaf, H2),
    H3=(Z * U * A.pointed(), H3),
    H4=(Z**2 * A.pointed(), F2),
    H5=(Z**2 * A.pointed(), F3),
    H6=(Z**2 * A.pointed(), F4),
    H7=(Z**2 * A.pointed(), F1),
)
H._images["H3"] = ColorPointedTrees(A, only_green=True)

repoint_binary = _repointing("repoint-binary", B, "red", "blue")
repoint_motzkin = _repointing("repoint-motzkin", A, "red", "blue", "green")
