"""What every reader of grammars fills in, and the tests that make it a grammar."""

from graphlib import CycleError, TopologicalSorter
from typing import Any

from holobij._base.text import brief
from holobij.classes.marks import checked_mark_name
from holobij.classes.specification.normal_form import NormalForm, Option, Pair, State
from holobij.classes.specification.specification import Constructor
from holobij.grammars.layout import Layout
from holobij.grammars.typed_vocabulary import TypedVocabulary, typed_vocabulary
from holobij.kernels.normal_forms import NONE
from holobij.pickling import public

MAX_TYPES, MAX_CONSTRUCTORS, MAX_MEMBERSHIPS = 2000, 10_000, 100_000
MAX_ARGUMENTS, MAX_OWN_SIZE, MAX_MARKS = 100, 1000, 100
MAX_NODES_OF_SIZE_0 = 10_000
_TAKEN_KEYWORDS = ("self", "count")  # by the samplers, which take marks as keywords too
NO_MARKS = ("size", "weight", "weights")  # whoever writes {Size=0} or {weight=2} means no mark


@public
class GrammarError(ValueError):
    """A grammar, or the text of one of its objects, is at fault."""


class Draft:
    """Each `where` says where something stands in the user's input, such as "line 3"."""

    def __init__(self) -> None:
        self._types: dict[str, str] = {}  # where each is defined
        self._own: dict[str, dict[int, None]] = {}
        self._included: dict[str, dict[str, str]] = {}
        self._constructors: dict[str, tuple[int, Constructor, str]] = {}

    def define(self, name: str, where: str) -> None:
        if name in self._types:
            raise GrammarError(f"{where}: {name} is defined already, at {self._types[name]}")
        if len(self._types) == MAX_TYPES:
            raise GrammarError(f"{where}: a grammar can have up to {MAX_TYPES:,} types")
        self._types[name], self._own[name], self._included[name] = where, {}, {}

    def include(self, owner: str, name: str, where: str) -> None:
        if name in self._included[owner]:
            raise GrammarError(f"{where}: {owner} lists {name} twice")
        self._included[owner][name] = where

    def add(self, owner: str, constructor: Constructor, where: str) -> None:
        """Several types may list one constructor."""
        _require_within_limits(constructor, where)
        new = len(self._constructors), constructor, where
        token, first, first_place = self._constructors.setdefault(constructor.name, new)
        if first != constructor:
            raise GrammarError(
                f"{where}: {brief(constructor.name)} has other arguments, another size or other "
                f"marks at {first_place}; give each constructor a name of its own"
            )
        if token in self._own[owner]:
            raise GrammarError(f"{where}: {owner} lists {brief(constructor.name)} twice")
        if token == MAX_CONSTRUCTORS:
            raise GrammarError(f"{where}: a grammar can have up to {token:,} constructors")
        self._own[owner][token] = None

    def finished(self, layout: Layout = Layout()) -> TypedVocabulary:  # noqa: B008
        if not self._types:
            raise GrammarError(
                "the grammar is empty: it needs a type, such as T = leaf | fork(T, T)"
            )
        for _, constructor, where in self._constructors.values():
            for argument in constructor.arguments:
                if argument.type not in self._types:
                    raise GrammarError(f"{where}: the type {argument.type} is not defined")
        types, constructors = self._members(), tuple(c for _, c, _ in self._constructors.values())
        if len({mark for c in constructors for mark, _ in c.marks}) > MAX_MARKS:
            raise GrammarError(f"a grammar can have up to {MAX_MARKS} marks")
        for name, tokens in types:
            if not tokens:
                raise GrammarError(f"{self._types[name]}: {name} has no object")
        grammar = typed_vocabulary(constructors, types, layout)
        state_of = grammar.specification(types[0][0]).state_of
        every_type: State = [Option(NONE, 0, name) for name in self._types]
        normal_form = NormalForm(None, lambda key: every_type if key is None else state_of(key))
        self._require_objects(normal_form)
        self._require_finite_sizes(normal_form)
        return grammar

    def _members(self) -> tuple[tuple[str, tuple[int, ...]], ...]:
        members: dict[str, set[int]] = {}
        try:
            order = list(TopologicalSorter(self._included).static_order())
        except CycleError as error:
            cycle = error.args[1][::-1]
            where, path = self._included[cycle[0]][cycle[1]], " → ".join(cycle)
            raise GrammarError(f"{where}: a type includes itself, in the cycle {path}") from None
        total = 0
        for name in order:
            members[name] = set(self._own[name]).union(
                *map(members.__getitem__, self._included[name])
            )
            if (total := total + len(members[name])) > MAX_MEMBERSHIPS:
                raise GrammarError(
                    f"the types of a grammar can list up to {MAX_MEMBERSHIPS:,} constructors in "
                    "all, with those of the types that they include"
                )
        return tuple((name, tuple(sorted(members[name]))) for name in self._types)

    def _require_objects(self, normal_form: NormalForm) -> None:
        if empty := [
            name for name in self._types if normal_form.numbers[name] not in normal_form.least
        ]:
            others = f", nor has {', '.join(empty[1:6])}" if empty[1:] else ""
            raise GrammarError(
                f"{self._types[empty[0]]}: {empty[0]} has no object{others}: no way to build one "
                "ever ends"
            )

    def _require_finite_sizes(self, normal_form: NormalForm) -> None:
        try:
            order = normal_form.order
        except CycleError as error:
            raise self._endless(
                [normal_form.keys[number] for number in error.args[1][:0:-1]]
            ) from None
        nodes = {NONE: 0}  # the most that an object of size 0 has
        for number in order:
            if normal_form.least[number] == 0 and (key := normal_form.keys[number]) is not None:
                if isinstance(state := normal_form.states[number], Pair):
                    nodes[number] = nodes[state.left] + nodes[state.right]
                else:
                    nodes[number] = 1 + max(nodes.get(o.then, 0) for o in state if o.size == 0)
                if isinstance(key, str) and nodes[number] > MAX_NODES_OF_SIZE_0:
                    raise GrammarError(
                        f"{self._types[key]}: an object of size 0 can have up to "
                        f"{MAX_NODES_OF_SIZE_0:,} nodes, and one of {key} has more"
                    )

    def _endless(self, cycle: list[Any]) -> GrammarError:
        if names := [key for key in cycle if isinstance(key, str)]:
            cause = f"the cycle {' → '.join([*names, names[0]])} adds no size"
        else:
            names = [cycle[0][0].type]
            cause = f"a list of {names[0]} can repeat an item of size 0"
        return GrammarError(
            f"{self._types[names[0]]}: there are infinitely many objects of one size, since {cause}"
        )


def _require_within_limits(constructor: Constructor, where: str) -> None:
    if len(constructor.arguments) > MAX_ARGUMENTS:
        raise GrammarError(f"{where}: a constructor can have up to {MAX_ARGUMENTS} arguments")
    if max([constructor.size, *(value for _, value in constructor.marks)]) > MAX_OWN_SIZE:
        raise GrammarError(f"{where}: a constructor's size and marks can be up to {MAX_OWN_SIZE:,}")
    for mark, _ in constructor.marks:
        try:
            checked_mark_name(mark)
        except ValueError as error:
            raise GrammarError(f"{where}: {error}") from None
        if mark.lower() in NO_MARKS:
            raise GrammarError(
                f"{where}: a mark cannot be called {mark}; a size is written as in {{size=0}}, and "
                "weights are given to the sampler"
            )
        if mark in _TAKEN_KEYWORDS:
            raise GrammarError(f"{where}: a mark cannot be called {mark}, which samplers take")
