"""The catalog's bijections as rules. verify/ holds its functions against these."""

from collections.abc import Callable, Sequence
from typing import Any

from holobij.bijections.bijection import Bijection
from holobij.classes.combinatorial_class import CombinatorialClass, Sum
from holobij.classes.sides import MAX_PARTS
from holobij.trees.families.all_trees import plane_trees
from holobij.trees.families.plane_trees import PlaneTrees
from holobij.trees.families.tree_family import constructor_name
from holobij.trees.families.unary_binary import binary_trees as B

TO_DYCK = """\
leaf       -> empty
fork(l, r) -> arch(self(l), self(r))
"""

TO_PATH = """\
leaf       -> empty
unary(x)   -> level(self(x))
fork(l, r) -> arch(self(l), self(r))
"""

_FROM_PLANE = """\
node([])         -> leaf
node([x, *rest]) -> fork(self(x), self(node(rest)))
"""

# What hangs from a branch is moved, one subtree at a time, onto a right branch that is read the
# other way. The state has what is left, the subtree in hand, and those that have been moved.
_TURNED_BRANCH = """\
leaf                   -> leaf
{branch}               -> moving(next, self(x), leaf)
moving({branch}, a, t) -> moving(next, self(x), fork(a, t))
moving(leaf, a, t)     -> fork(a, t)
"""
_LEFT_BRANCH, _RIGHT_BRANCH = "fork(next, x)", "fork(x, next)"


def tamari(words: CombinatorialClass[Any], size_map: Callable[[int], int]) -> Bijection[Any, Any]:
    to_dyck = Bijection(B, words, rules=TO_DYCK, size_map=size_map, name="to-dyck")
    return _turned(_LEFT_BRANCH).then(to_dyck)


def from_plane() -> Bijection[Any, Any]:
    return Bijection(plane_trees, B, rules=_FROM_PLANE, size_map=_binary_size, name="from-plane")


def mirror(trees: PlaneTrees) -> Bijection[Any, Any] | None:
    """None if an arity is too large for rules."""
    if trees.arities is None:
        binary = from_plane()
        return binary.then(_turned(_RIGHT_BRANCH)).then(binary.inverse)
    if trees.arities[-1] > MAX_PARTS:
        return None
    return Bijection(trees, trees, rules="".join(map(_mirrored, trees.arities)), name="mirror")


def _turned(branch: str) -> Bijection[Any, Any]:
    rules = _TURNED_BRANCH.format(branch=branch)
    return Bijection(B, B, rules=rules, states=Sum(moving=B * B * B), name="turn")


def _mirrored(arity: int) -> str:
    def node(parts: Sequence[str]) -> str:
        return constructor_name(arity) + f"({', '.join(parts)})" * bool(parts)

    names = [f"x{k}" for k in range(1, arity + 1)]
    return f"{node(names)} -> {node([f'self({name})' for name in reversed(names)])}\n"


def _binary_size(nodes: int) -> int:
    return 2 * nodes - 1
