"""What it means for an array of links to hold a unary-binary tree."""

from collections.abc import Callable
from dataclasses import dataclass, fields
from inspect import signature

import z3
from z3 import And, If, Implies

from holobij.kernels.grafts import LEFT, ONLY, RIGHT, TOP

SIDES = {0: (), 1: (ONLY,), 2: (LEFT, RIGHT)}  # of the children, for each arity
ABOVE_ROOT = z3.IntVal(TOP)

# The unknowns of a theorem. Nothing is assumed of ANYWHERE, so a goal there holds everywhere.
SIZE, NODE, ANYWHERE = z3.Ints("size node anywhere")


def link_to(parent, side):
    return 4 * parent + side


@dataclass(frozen=True)
class Tree:
    """Functions of a node. A kernel sees only `link` and `last_child`."""

    has: Callable
    link: Callable
    arity: Callable
    child: Callable  # of a node and a side
    depth: Callable  # any natural number that grows on the way down, so that there is no cycle
    last_child: Callable | None = None

    def parent(self, node):
        return self.link(node) / 4

    def side(self, node):
        return self.link(node) % 4

    def root(self):
        return self.child(ABOVE_ROOT, RIGHT)

    def has_child(self, node, side):
        arity = self.arity(node)
        own = If(side == ONLY, arity == 1, And(arity == 2, z3.Or(side == LEFT, side == RIGHT)))
        return If(node == TOP, side == RIGHT, And(self.has(node), own))

    def is_linked_at(self, node):
        """This holds at every integer exactly if the functions describe one tree."""
        parent, side = self.parent(node), self.side(node)
        upwards = And(
            node > TOP,
            self.arity(node) >= 0,
            self.arity(node) <= 2,
            self.has_child(parent, side),
            self.child(parent, side) == node,
            self.depth(parent) >= 0,
            self.depth(parent) < self.depth(node),
        )
        downwards = [
            Implies(self.has_child(node, own), And(self.has(c), self.link(c) == link_to(node, own)))
            for own in (LEFT, RIGHT, ONLY)
            for c in [self.child(node, own)]
        ]
        top_is_left = self.link(ABOVE_ROOT) == link_to(TOP, LEFT)
        return And(top_is_left, Implies(self.has(node), upwards), *downwards)

    def is_in_preorder_at(self, node):
        """As much of the preorder as the inverses rely on. `unflatten` gives it."""
        left, right, only = (self.child(node, side) for side in (LEFT, RIGHT, ONLY))
        last = self.last_child(node)
        return And(
            Implies(node == TOP, last == right),
            Implies(And(self.has(node), self.arity(node) == 0), last == 0),
            Implies(self.has_child(node, ONLY), And(only == node + 1, last == only)),
            Implies(self.has_child(node, LEFT), And(left == node + 1, last == right, right > left)),
        )


def largest_size(kernels):
    return kernels.MAX_NODES + 1  # a failed try may overshoot by one


def is_numbered(node):
    return And(node >= 1, node <= SIZE)


def any_tree(path, in_preorder):
    """Any tree on the nodes 1 to SIZE.

    Its hypotheses hold at every node, but z3 finds no proof from quantifiers. So each is assumed at
    the nodes that are asked about, as they come up.
    """

    @once_for_each_node
    def learn(node):
        path.assume(_is_linked_at(node))
        if in_preorder:
            path.assume(_is_in_preorder_at(node))

    return Tree(*(after(learn, getattr(_UNKNOWN, field.name)) for field in fields(Tree)))


def as_formula(function):
    """A pure function of integers, built once. z3 substitutes far quicker than Python builds."""
    variables = [z3.FreshInt() for _ in signature(function).parameters]
    formula, integer = function(*variables), z3.IntSort().cast
    return lambda *terms: z3.substitute(formula, *zip(variables, map(integer, terms), strict=True))


def once_for_each_node(action):
    seen = {}  # it keeps each term alive, since z3 gives a dead one's number to another

    def act(node):
        if node.get_id() not in seen:
            seen[node.get_id()] = node
            action(node)

    return act


def after(action, function):
    def call(node, *rest):
        action(node)
        return function(node, *rest)

    return call


_INT = z3.IntSort()
_UNKNOWN = Tree(
    has=is_numbered,
    child=z3.Function("child", _INT, _INT, _INT),
    **{name: z3.Function(name, _INT, _INT) for name in ("link", "arity", "depth", "last_child")},
)
_is_linked_at = as_formula(_UNKNOWN.is_linked_at)
_is_in_preorder_at = as_formula(_UNKNOWN.is_in_preorder_at)
