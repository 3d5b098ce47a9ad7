"""For each rule of F, G and H: `graft` performs it, and `ungraft` performs it backwards."""

from functools import partial

import z3

import holobij as hb
from holobij.bijections.bijection import claim_of
from holobij.kernels import grafts
from verify.symbolic.memory import Array, at_least
from verify.symbolic.numbers import UINT32, Integer, term_of
from verify.symbolic.theorem import Theorem
from verify.theorems.carried import COLORS, rules_of
from verify.theorems.rewriting import require_rewritten
from verify.theorems.trees import ANYWHERE, NODE, SIZE, Tree, any_tree, largest_size

COLOR = z3.Int("color")


def graft(rule, operation, call, path, kernels, trees=any_tree):
    """The nodes may be numbered in any order, as they are in a tree that has grown."""
    _, left, right = rule
    if left.places:
        tree = trees(path, in_preorder=False)
        path.assume(left.matches(tree, NODE))
    else:
        tree = _no_tree(path)
    # Only a rule that names a color may depend on it.
    colors = COLORS.values() if left.color is None else [left.color]
    path.assume(z3.Or(*(COLOR == color for color in colors)))
    new_nodes = [SIZE + 1 + k for k in range(len(right.arities) - len(left.arities))]
    path.assume(new_nodes[-1] <= largest_size(kernels))

    links = Array(path, tree.link, at_least(path, new_nodes[-1] + 1), UINT32, is_writable=True)
    arguments = (Integer(path, term) for term in (SIZE, NODE, COLOR, z3.IntVal(operation)))
    size, point, color = map(term_of, call(kernels, links, *arguments))

    path.require(
        "the size and the color are the rule's", size == new_nodes[-1], color == right.color
    )
    matched = left.nodes(tree, NODE) if left.places else {}
    point = z3.IntSort().cast(point)
    grown = require_rewritten(path, tree, matched, left, right, links.contents, point, new_nodes)
    is_numbered = z3.And(ANYWHERE >= 1, ANYWHERE <= size)
    path.require("the nodes are 1 to the size again", grown.has(ANYWHERE) == is_numbered)


def ungraft(rule, operation, with_g1, path, kernels, trees=any_tree):
    _, left, right = rule
    tree = trees(path, in_preorder=True)
    path.assume(SIZE <= largest_size(kernels), right.matches(tree, NODE))

    links = Array(path, tree.link, at_least(path, SIZE + 1), UINT32, is_writable=bool(left.places))
    last_child = Array(path, tree.last_child, at_least(path, SIZE + 1), UINT32)
    arguments = (Integer(path, term) for term in (NODE, z3.IntVal(right.color)))
    case, point, color = map(term_of, kernels.ungraft(links, last_child, *arguments, with_g1))

    path.require("the case is the rule's", case == operation)
    if left.color is not None:
        path.require("the color is the rule's", color == left.color)
    if left.places:
        point = z3.IntSort().cast(point)
        require_rewritten(path, tree, right.nodes(tree, NODE), right, left, links.contents, point)


def _no_tree(path):
    """Links that nothing has been written to."""
    path.assume(SIZE == 0)
    unset = z3.Function("unset", z3.IntSort(), z3.IntSort())
    return Tree(lambda _: False, unset, unset, lambda node, _: unset(node), lambda _: 0)


def _by_graft(kernels, *arguments):
    return kernels.graft(*arguments)


def _by_graft_leaf(kernels, links, size, node, _color, case):
    """The binary samplers call `graft_leaf` and `plant` themselves, and keep their own size."""
    return size + 2, *kernels.graft_leaf(links, size, node, case)


def _by_plant(color, kernels, links, *_):
    return 1, kernels.plant(links), color


def _table_of(row_map):
    """The table that a bijection gives to `graft_rows` or `ungraft_rows`."""
    _kernel, (table,) = row_map.args
    return table.tolist()


def _theorems(phi):
    maps = claim_of(phi).row_maps
    operation_of_case, case_of_operation = _table_of(maps.forward), _table_of(maps.inverse)
    with_g1 = case_of_operation[grafts.G1] >= 0
    for rule in rules_of(phi):
        case = phi.cases.index(rule.left.labels[0])
        forward = partial(graft, rule, operation_of_case[case])
        statements = {
            "graft": partial(forward, _by_graft),
            "ungraft": partial(ungraft, rule, case_of_operation.index(case), with_g1),
        }
        if phi is hb.F and rule.left.places:
            statements["graft_leaf"] = partial(forward, _by_graft_leaf)
        elif phi is hb.F:
            statements["plant"] = partial(forward, partial(_by_plant, rule.right.color))
        for kernel, statement in statements.items():
            yield Theorem(f"{kernel}, {phi.name}: {rule.text}", grafts, statement)


THEOREMS = [theorem for phi in (hb.F, hb.G, hb.H) for theorem in _theorems(phi)]
