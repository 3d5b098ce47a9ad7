"""Numbers for the symbols and sorts of a program, and the tables that read and write its terms."""

from collections.abc import Iterable

import numpy as np

from holobij._base.graphs import parts_first
from holobij._base.memory import require_memory
from holobij.classes.specification.sorts import (
    NO_TOKEN,
    POINT,
    SIZE,
    Form,
    Kind,
    Sort,
    Symbol,
    Weight,
)
from holobij.classes.specification.zippers import Zipper
from holobij.kernels.rewriting import FIRST_PART, FOCUS
from holobij.kernels.terms import NONE, Sorts


class Numbering:
    def __init__(self, roots: Iterable[Sort]) -> None:
        everything = Sort("", {POINT: Form(tuple(roots))})
        found = parts_first(everything, lambda s: [p for f in s.forms.values() for p in _parts(f)])
        self.sorts = {sort: number for number, sort in enumerate(found[:-1])}
        symbols = dict.fromkeys([POINT, *(symbol for sort in self.sorts for symbol in sort.forms)])
        self.symbols = {symbol: number for number, symbol in enumerate(symbols, 1)}
        self.shift = max(FOCUS, *(FIRST_PART + symbol.arity - 1 for symbol in symbols)).bit_length()
        self.table = self.weighed({SIZE: 1})

    def label(self, symbol: Symbol) -> int:
        return self.symbols[symbol] << self.shift

    def frame_key(self, frame: Symbol) -> int:
        parent, index = (POINT, 0) if frame.kind == Kind.TOP else frame.detail
        return self.label(parent) + FIRST_PART + index

    def weighed(self, factors: Weight) -> Sorts:
        """The table in which each symbol weighs this sum of its measures."""
        symbols = len(self.symbols) + 1
        tokens = 1 + max(form.token for sort in self.sorts for form in sort.forms.values())
        require_memory(4 * len(self.sorts) * (symbols + tokens), "the tables of these rules")
        by_symbol = np.full((len(self.sorts), symbols), NONE, np.int32)
        by_token = np.full((len(self.sorts), tokens + 1), NONE, np.int32)
        forms: list[int] = []
        for sort, row in self.sorts.items():
            for symbol, form in sort.forms.items():
                column = tokens if form.token == NO_TOKEN else form.token
                by_symbol[row, self.symbols[symbol]] = by_token[row, column] = len(forms)
                weight = sum(k * form.weight.get(measure, 0) for measure, k in factors.items())
                forms += [self.symbols[symbol], form.token, weight]
                forms += [symbol.kind == Kind.NODE, symbol.arity]
                forms += [self.sorts[part] for part in _parts(form)]
        arrays = np.array(forms, np.int64), by_symbol.ravel(), by_token.ravel()
        return Sorts(*arrays, symbols, tokens, self.shift)


def _parts(form: Form) -> list[Sort]:
    """The machine keeps a pointed tree whole, and has no zipper. It may copy a subtree."""
    if not (form.parts and isinstance(zipper := form.parts[0], Zipper)):
        return list(form.parts)
    return [zipper.root, zipper.focus, *(own.parts[1] for own in zipper.forms.values())]
