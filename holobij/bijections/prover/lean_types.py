"""Sorts as Lean's inductive types, with a function for the size and for each mark."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from holobij._base.graphs import parts_first
from holobij.bijections.rules.patterns import Term, TypedPattern, fold
from holobij.classes.specification.sorts import (
    NIL,
    PAIR,
    SIZE,
    UNIT,
    Form,
    Kind,
    Sort,
    Symbol,
    is_same,
)
from holobij.classes.specification.zippers import Zipper

NODES = "#"  # a measure of its own, by which a run through the states is shown to end
# No constructor starts as one of these: what Lean itself defines in the namespace of a type, what
# it reads as a modifier of the constructor, and what a referee would search for.
_TAKEN = re.compile(
    "rec|below|brecOn|casesOn|noConfusion|ctor|toCtor|ofNat|binduction|ibelow|.*enumToBitVec|"
    "(private|protected|public|meta|noncomputable|nonrec)$|"
    "sorry|admit|axiom|native_decide|unsafe|partial|import"
)
_OWN_PREFIXES = "size_", "nodes_", "mark_", "keeps_"  # of the functions and theorems of a file


class Names:
    """Distinct identifiers. A user's longer name gets a _ after it, and so is no word of Lean."""

    def __init__(self, *taken: str) -> None:
        self._used = set(taken)

    def own(self, name: str) -> str:
        found, number = name, 1
        while found in self._used:
            found = f"{name}{(number := number + 1)}"
        self._used.add(found)
        return found

    def users(self, name: str, otherwise: str) -> str:
        if not is_plain(name) or name.startswith(_OWN_PREFIXES):
            return self.own(otherwise)
        return self.own(name if re.fullmatch(r"[A-Za-z]\d*", name) else f"{name}_")


def is_plain(name: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z]\w*", name, re.ASCII))


def is_spliced(sort: Sort) -> bool:
    """Whether the sort only wraps its parts, which then stand in its place in a constructor."""
    return len(sort.forms) == 1 and sort.kind in (Kind.POINT, Kind.SLOT)


def weight_of(symbol: Symbol, form: Form, measure: str) -> int:
    if measure == NODES:
        return int(symbol.kind not in (Kind.POINT, Kind.SLOT))
    return form.weight.get(measure, 0)


class LeanTypes:
    """Sorts that have the same terms, of the same size and marks, are one type."""

    def __init__(self, sides: Mapping[Sort, str], marks: Sequence[str], names: Names) -> None:
        self._measures = SIZE, *marks
        self._by_heads: dict[frozenset[Symbol], list[Sort]] = defaultdict(list)
        self.prefixes = {SIZE: "size", NODES: "nodes"}
        self.prefixes |= {m: f"mark_{m if is_plain(m) else k}" for k, m in enumerate(marks)}
        found = (own for side in sides for own in parts_first(self.type_of(side), self._fields))
        self._order = list(dict.fromkeys(found))
        roles = {self.type_of(sort): role for sort, role in reversed(list(sides.items()))}
        self._names = {sort: _name_for(sort, roles.get(sort), names) for sort in self._order}
        self._functions = {
            (measure, sort): names.own(f"{prefix}_{name}")
            for measure, prefix in self.prefixes.items()
            for sort, name in self._names.items()
        }
        self._constructors = {sort: _constructor_names(sort) for sort in self._order}

    def type_of(self, sort: Sort) -> Sort:
        known = self._by_heads[sort.heads]
        found = next((each for each in known if is_same(each, sort, self._measures)), None)
        if found is None:
            known.append(found := sort)
        return found

    def name(self, sort: Sort) -> str:
        return self._names[self.type_of(sort)]

    def function(self, measure: str, sort: Sort) -> str:
        return self._functions[measure, self.type_of(sort)]

    def functions(self, measure: str) -> list[str]:
        return [self.function(measure, sort) for sort in self._order]

    def text(self, pattern: TypedPattern, values: Mapping[str, str]) -> str:
        """`values` has the text of each variable."""

        def written(part: TypedPattern, parts: list[list[str]]) -> list[str]:
            if not isinstance(part, Term):
                return [values[part.name]]
            fields = [field for own in parts for field in own]
            if part is not pattern and is_spliced(part.slot):
                return fields
            head = "." + self._constructors[self.type_of(part.slot)][part.symbol]
            return [f"({head} {' '.join(fields)})" if fields else head]

        return fold(pattern, written)[0]

    def definitions(self, measures: Iterable[str]) -> Iterator[str]:
        groups = self._groups()
        for group in groups:
            yield mutually([self._inductive(sort) for sort in group])
        for measure in measures:
            for group in groups:
                if measure in (SIZE, NODES) or _has_mark(group[0], measure):
                    yield mutually([self._measure(sort, measure) for sort in group])
                else:  # not by cases, so that Lean sees at once that any map keeps it
                    heads = (f"{self.function(measure, s)} (_ : {self.name(s)})" for s in group)
                    yield "\n".join(f"def {head} : Nat := 0" for head in heads)

    def _groups(self) -> list[list[Sort]]:
        """Types that contain each other, after those that they contain."""
        fields = {sort: self._fields(sort) for sort in self._order}
        groups: dict[frozenset[Sort], list[Sort]] = defaultdict(list)
        for sort in self._order:
            groups[frozenset(parts_first(sort, fields.__getitem__))].append(sort)
        return [groups[key] for key in sorted(groups, key=len)]

    def _fields(self, sort: Sort) -> list[Sort]:
        return [field for form in sort.forms.values() for field in self._fields_of(form)]

    def _fields_of(self, form: Form) -> list[Sort]:
        fields = []
        for part in form.parts:
            inner = next(iter(part.forms.values()))
            fields += self._fields_of(inner) if is_spliced(part) else [self.type_of(part)]
        return fields

    def _inductive(self, sort: Sort) -> str:
        lines = [f"inductive {self.name(sort)} where"]
        for symbol, form in sort.forms.items():
            types = " → ".join(self.name(field) for field in [*self._fields_of(form), sort])
            lines.append(f"  | {self._constructors[sort][symbol]} : {types}")
        return "\n".join(lines)

    def _measure(self, sort: Sort, measure: str) -> str:
        lines = [f"def {self.function(measure, sort)} : {self.name(sort)} → Nat"]
        for symbol, form in sort.forms.items():
            fields = list(enumerate(self._fields_of(form), 1))
            pattern = " ".join([self._constructors[sort][symbol], *(f"x{k}" for k, _ in fields)])
            terms = [f"{self.function(measure, field)} x{k}" for k, field in fields]
            weight = weight_of(symbol, form, measure)
            lines.append(f"  | .{pattern} => {' + '.join([str(weight), *terms])}")
        return "\n".join(lines)


def mutually(definitions: Sequence[str]) -> str:
    return definitions[0] if len(definitions) == 1 else "\n".join(["mutual", *definitions, "end"])


def _has_mark(sort: Sort, mark: str) -> bool:
    return any(form.weight.get(mark) for each in sort.reachable for form in each.forms.values())


def _name_for(sort: Sort, role: str | None, names: Names) -> str:
    if sort.kind == Kind.NODE and is_plain(sort.name):
        return names.users(sort.name, "Tree")
    if isinstance(sort, Zipper):
        return names.own("Zipper")
    usual = {Kind.NODE: "Subtree", Kind.LIST: "Items", Kind.CASE: "Cases", Kind.TUPLE: "Pair"}
    usual |= {Kind.POINT: "Pointed", Kind.SLOT: "Above"}
    return names.own(role or usual.get(sort.kind, "Context"))


def _constructor_names(sort: Sort) -> dict[Symbol, str]:
    names, found = Names(), {}
    for symbol, form in sort.forms.items():
        name = {PAIR: "pair", UNIT: "unit", NIL: "nil"}.get(symbol, symbol.name)
        if symbol.kind == Kind.FRAME:
            parent, index = symbol.detail
            name = f"in_{parent.name if parent.kind == Kind.NODE else 'cons'}_{index + 1}"
        elif symbol.kind == Kind.SLOT:
            name = form.parts[0].name.replace("around ", "at_")
        elif symbol.kind == Kind.POINT or (symbol.kind == Kind.LIST and form.parts):
            name = "point" if symbol.kind == Kind.POINT else "cons"
        if not is_plain(name) or _TAKEN.match(name):
            name = "c_" + re.sub(r"\W", "", name, flags=re.ASCII)
        found[symbol] = names.own(name)
    return found
