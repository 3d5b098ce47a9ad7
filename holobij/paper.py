"""F, G, H and repointing, from Bacher, Bodini and Jacquot: their rules, and their kernels."""

from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from holobij._base.pointed import Pointed
from holobij._base.runtime import run
from holobij.bijections.bijection import Bijection, bijection_of, carrying, with_its_own_sides
from holobij.bijections.claim import RowMaps, claim_on_rows
from holobij.classes.combinatorial_class import CombinatorialClass, Sum, U, Z, class_of, node_of
from holobij.classes.nodes import Filter, Node, Pointing
from holobij.classes.objects import Case
from holobij.classes.points import IndexOrNone
from holobij.classes.row_forms import Rows
from holobij.kernels import graft_rows, grafts
from holobij.kernels.grafts import F1, F2, F3, F4, G1, H1, H2, H3, START_BLUE, START_RED
from holobij.pickling import Recipe
from holobij.trees.colors import ColorPointed
from holobij.trees.families.color_points import color_pointed_trees
from holobij.trees.families.unary_binary import (
    binary_trees,
    leaf_nodes,
    motzkin_trees,
    weighted_trees,
)
from holobij.trees.samplers.tree_sampler import link_arrays
from holobij.trees.tree import Tree

# verify/ proves that the kernels perform these rules.
_STARTS = """\
red  -> red(•leaf)
blue -> blue(•leaf)
"""

F_RULES = f"""{_STARTS}\
F1(C[•x]) -> red(C[fork(x, •leaf)])
F2(C[•x]) -> blue(C[fork(x, •leaf)])
F3(C[•x]) -> red(C[fork(•leaf, x)])
F4(C[•x]) -> blue(C[fork(•leaf, x)])
"""

G_RULES = f"""{_STARTS}\
G1(red(C[•leaf]))       -> red(C[unary(•leaf)])
G1(blue(C[•leaf]))      -> blue(C[unary(•leaf)])
G1(green(C[•unary(x)])) -> red(C[fork(x, •leaf)])
G2(C[•x])               -> green(C[•unary(x)])
G3(C[•x])               -> blue(C[fork(x, •leaf)])
G4(C[•x])               -> red(C[fork(•leaf, x)])
G5(C[•x])               -> blue(C[fork(•leaf, x)])
"""

H_RULES = f"""{_STARTS}\
H1(C[•leaf]) -> red(C[unary(•leaf)])
H2(C[•leaf]) -> blue(C[unary(•leaf)])
H3(C[•x])    -> green(C[•unary(x)])
H4(C[•x])    -> blue(C[fork(x, •leaf)])
H5(C[•x])    -> red(C[fork(•leaf, x)])
H6(C[•x])    -> blue(C[fork(•leaf, x)])
H7(C[•x])    -> red(C[fork(x, •leaf)])
"""

# A red point climbs to the first right child, and a blue one to the first left child. The root
# counts as a right child, so only a blue point can be lost.
REPOINT_BINARY = """\
red(C[•leaf])           -> up_red(C[•leaf])
up_red(C[fork(•x, r)])  -> up_red(C[•fork(x, r)])
up_red(C[fork(l, •x)])  -> C[fork(l, •x)]
up_red(•x)              -> •x
blue(C[•leaf])          -> up_blue(C[•leaf])
up_blue(C[fork(l, •x)]) -> up_blue(C[•fork(l, x)])
up_blue(C[fork(•x, r)]) -> C[fork(•x, r)]
up_blue(•x)             -> x
"""

REPOINT_MOTZKIN = f"""{REPOINT_BINARY}\
up_red(C[unary(•x)])    -> up_red(C[•unary(x)])
up_blue(C[unary(•x)])   -> up_blue(C[•unary(x)])
green(C[•unary(x)])     -> C[unary(•x)]
"""


def _run_on_rows(
    kernel: Callable[..., None], tables: tuple[Any, ...], rows: Rows, size: int
) -> Rows:
    images = np.zeros_like(rows)
    run(kernel, rows, images, size, *link_arrays(size), *tables, work=2 * rows.size)
    return images


def _grafting(
    name: str,
    trees: CombinatorialClass[Tree],
    rules: str,
    images: Mapping[Hashable, CombinatorialClass[Any]] | None = None,
    **cases: tuple[CombinatorialClass[Any], int],
) -> Bijection[Case, ColorPointed]:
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
    codomain = color_pointed_trees(trees)
    claim = claim_on_rows(name, node_of(domain), node_of(codomain), maps)
    claim = replace(claim, images={case: node_of(image) for case, image in (images or {}).items()})
    phi = bijection_of(claim, domain, codomain, Recipe(f"holobij:{name}"), images)
    return carrying(with_its_own_sides(phi), rules)


def _repointing(
    name: str, trees: CombinatorialClass[Tree], rules: str, *colors: str
) -> Bijection[ColorPointed, Pointed[Tree] | Tree]:
    maps = RowMaps(
        partial(_run_on_rows, graft_rows.repoint_rows, ()),
        partial(_run_on_rows, graft_rows.unrepoint_rows, ()),
    )
    pointed = color_pointed_trees(trees)
    domain, codomain = node_of(pointed), Pointing(node_of(trees), IndexOrNone())
    by_color: dict[Hashable, Node] = {
        color: Filter(domain, partial(_has_color, color), f"{trees}^({color})") for color in colors
    }
    claim = replace(claim_on_rows(name, domain, codomain, maps), subclasses=by_color)
    recipe = Recipe(f"holobij:{name.replace('-', '_')}")
    phi = bijection_of(
        claim, pointed, class_of(codomain, Recipe(getattr, recipe, "codomain")), recipe
    )
    with_its_own_sides(phi)
    states = Sum(up_red=trees.pointed(), up_blue=trees.pointed())
    return carrying(phi, Bijection(pointed, phi.codomain, rules=rules, states=states, name=name))


def _has_color(color: str, tree: Any) -> bool:
    return tree.color == color


def _leaves(n: Any, u: Any) -> Any:
    return (n + 1 - u) / 2


B, M, A = binary_trees, motzkin_trees, weighted_trees
A_leaf = A.pointed(at=leaf_nodes, count=_leaves)

F = _grafting(
    "F",
    B,
    F_RULES,
    F1=(Z**2 * B.pointed(), F1),
    F2=(Z**2 * B.pointed(), F2),
    F3=(Z**2 * B.pointed(), F3),
    F4=(Z**2 * B.pointed(), F4),
)

G = _grafting(
    "G",
    M,
    G_RULES,
    G1=(Z * color_pointed_trees(M), G1),
    G2=(Z * M.pointed(), H3),
    G3=(Z**2 * M.pointed(), F2),
    G4=(Z**2 * M.pointed(), F3),
    G5=(Z**2 * M.pointed(), F4),
)

H = _grafting(
    "H",
    A,
    H_RULES,
    images={"H3": color_pointed_trees(A, only_green=True)},
    H1=(Z * U * A_leaf, H1),
    H2=(Z * U * A_leaf, H2),
    H3=(Z * U * A.pointed(), H3),
    H4=(Z**2 * A.pointed(), F2),
    H5=(Z**2 * A.pointed(), F3),
    H6=(Z**2 * A.pointed(), F4),
    H7=(Z**2 * A.pointed(), F1),
)

repoint_binary = _repointing("repoint-binary", B, REPOINT_BINARY, "red", "blue")
repoint_motzkin = _repointing("repoint-motzkin", A, REPOINT_MOTZKIN, "red", "blue", "green")
