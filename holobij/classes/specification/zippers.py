"""Pointed trees as terms: the subtree at the point, and its context, read from there upwards.

    pointed    = POINT(zipper)
    zipper     = slot_H(context_H, subtree)     for each sort H that the subtree may stand in
    context_H  = TOP | frame(above, siblings)   for each constructor and part of it that is an H
    above      = slot_P(context_P)              for each sort P that the constructor may stand in

Each pointed tree is exactly one such term, since a constructor settles the sorts of its parts.
"""

from collections import defaultdict

from holobij.classes.specification.sorts import Form, Kind, Sort, Symbol

TOP = Symbol(Kind.TOP, "top", 0)


def slot_symbol(hole: Sort, arity: int) -> Symbol:
    return Symbol(Kind.SLOT, "in", arity, hole.heads)


def frame_symbol(parent: Symbol, index: int) -> Symbol:
    return Symbol(Kind.FRAME, parent.name, parent.arity, (parent, index))


def is_context(sort: Sort) -> bool:
    return sort.kind in (Kind.FRAME, Kind.TOP)


class Zipper(Sort):
    """The trees of `root`, each with a point at a node that has one of the given heads."""

    def __init__(self, root: Sort, heads: frozenset[Symbol]) -> None:
        super().__init__(f"{root}•", {}, root.family)
        self.root, self.focus = root, Sort("the nodes that may have the point", {}, root.family)
        self.contexts = _contexts(root)
        for hole, context in self.contexts.items():
            if forms := {symbol: form for symbol, form in hole.forms.items() if symbol in heads}:
                subtree = hole if hole.heads <= heads else Sort(self.focus.name, forms, root.family)
                self.forms[slot_symbol(hole, 2)] = Form((context, subtree))
                self.focus.forms |= forms


def _contexts(root: Sort) -> dict[Sort, Sort]:
    """By the sort of the hole."""
    if not isinstance(contexts := root.memo.get(_contexts), dict):
        holes = root.reachable[::-1]
        contexts = {hole: Sort(f"around {hole}") for hole in holes}
        contexts[root].forms[TOP] = Form()
        aboves: dict[Symbol, Sort] = defaultdict(lambda: Sort("above"))
        parts_of: dict[Symbol, tuple[Sort, ...]] = {}
        for sort in holes:
            for symbol, (parts, weight, token) in sort.forms.items():
                if parts_of.setdefault(symbol, parts) != parts:
                    raise ValueError(
                        f"a context needs {symbol.name} to have one type for each part"
                    )
                aboves[symbol].forms[slot_symbol(sort, 1)] = Form((contexts[sort],))
                for index, hole in enumerate(parts):
                    own = aboves[symbol], *parts[:index], *parts[index + 1 :]
                    contexts[hole].forms[frame_symbol(symbol, index)] = Form(own, weight, token)
        root.memo[_contexts] = contexts
    return contexts
