"""The operators on a type. Each is one class, and `kernels.typed_rows` reads their tokens."""

from dataclasses import dataclass, replace

from holobij.classes.specification.normal_form import Option, Pair, State
from holobij.classes.specification.sorts import NIL, Form, Kind, Sort, Sorts, Symbol
from holobij.classes.specification.specification import Argument, Arguments, key_of
from holobij.kernels.normal_forms import NONE

_LONGEST = (1 << 31) - 1


@dataclass(frozen=True)
class Seq(Argument):
    """A list. With no `most`, it has any length from `fewest` up."""

    fewest: int = 0
    most: int | None = None

    brackets = "[]"

    @property
    def sign(self) -> str:
        return "?" if self.most is not None else "+" if self.fewest else "*"

    @property
    def bounds(self) -> tuple[int, int]:
        return self.fewest, _LONGEST if self.most is None else self.most

    def state(self, rest: Arguments, end: int) -> State:
        if self.fewest:
            return Pair(self.type, (self._after_an_item(), *rest))
        more = Option(NONE, 0, (replace(self, fewest=1), *rest))
        return [Option(end, 0, key_of(rest)), *[more] * (self.most != 0)]

    def sort(self, sorts: Sorts) -> Sort:
        item = sorts.of_type[self.type]
        sort = sorts.shared(
            str(self) if self.most != 0 else "[]", self.most != 0 and (item, self.bounds)
        )
        if not sort.forms:
            sort.forms |= {} if self.fewest else {NIL: Form(token=sorts.end)}
            if self.most != 0:
                detail = sorts.heads[self.type], self.most is not None
                more = Symbol(Kind.LIST, "a list with an item", 2, detail)
                sort.forms[more] = Form((item, self._after_an_item().sort(sorts)))
        return sort

    def _after_an_item(self) -> "Seq":
        return Seq(self.type, max(self.fewest - 1, 0), self.most and self.most - 1)


SIGNS = {"*": (0, None), "+": (1, None), "?": (0, 1)}


def argument_of(name: str, sign: str = "") -> Argument:
    """From a type and what a grammar writes after it."""
    return Seq(name, *SIGNS[sign]) if sign else Argument(name)
