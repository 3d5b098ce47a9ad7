"""A grammar as data: its constructors, and its types, which are sets of them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.classes.row_forms import Tokens
from holobij.classes.specification.normal_form import NormalForm, Option, Pair, State
from holobij.grammars.layout import Break, Layout, Notation, Plans, Word, written
from holobij.grammars.vocabulary import Vocabulary, pieces_of
from holobij.kernels.normal_forms import NONE
from holobij.kernels.typed_rows import Reading, Typing, read
from holobij.pickling import Recipe

END = "]"  # the symbol of the token that ends a list
_LONGEST_LIST = (1 << 31) - 1
REPEATS = {"": (0, 0), "*": (0, _LONGEST_LIST), "+": (1, _LONGEST_LIST), "?": (0, 1)}

_Words = Sequence[tuple[Word, ...]]  # before, between and after the arguments


class Argument(NamedTuple):
    type: str
    repeat: str = ""  # one of REPEATS; any but the first makes it a list

    def __str__(self) -> str:
        return self.type + self.repeat


class Constructor(NamedTuple):
    name: str
    arguments: tuple[Argument, ...] = ()
    size: int = 1
    marks: tuple[tuple[str, int], ...] = ()
    words: tuple[tuple[Word, ...], ...] = ()  # around the arguments; by default, as in f(a, [b])
    group: str = ""  # a name that it shares with others


@dataclass(frozen=True)
class Constructors(Vocabulary):
    """Token i is constructors[i]. One more token ends each list."""

    constructors: tuple[Constructor, ...]
    types: tuple[tuple[str, tuple[int, ...]], ...]  # each name, with its tokens in order
    layout: Layout

    @property
    def end(self) -> int:
        return len(self.constructors)

    @cached_property
    def tokens_of(self) -> dict[str, tuple[int, ...]]:
        """By type."""
        return dict(self.types)

    @cached_property
    def token_of(self) -> dict[str, int]:
        """By constructor."""
        return {constructor.name: token for token, constructor in enumerate(self.constructors)}

    def named(self, name: Any) -> list[int]:
        """The token of a constructor, or else those of a group and of a type, if there is any."""
        if name in self.token_of:
            return [self.token_of[name]]
        return sorted({*self._groups.get(name, ()), *self.tokens_of.get(name, ())})

    def look_up(self, entries: Any, role: str, tokens: Iterable[int]) -> dict[int, Any]:
        """A constructor's own entry comes before that of its group."""
        if not isinstance(entries, Mapping):
            raise TypeError(f"{role} must be a dict by constructor, not {brief(entries)}")
        for key in entries:
            if key not in self.token_of and key not in self._groups:
                raise ValueError(f"{role} has {brief(key)}, which is not a constructor")
        own = ((token, self.constructors[token]) for token in tokens if token != self.end)
        keys = {token: c.name if c.name in entries else c.group or c.name for token, c in own}
        return {token: entries[key] for token, key in keys.items() if key in entries}

    def nodes(self, tokens: Tokens) -> Tokens:
        return tokens[tokens != self.end] if self.has_lists else tokens

    def word(self, tokens: Tokens) -> Tokens:
        if not self.has_lists:
            return super().word(tokens)
        return self.reading(tokens)[1].children[tokens != self.end]

    def reading(self, tokens: Tokens, root: str | None = None) -> tuple[int, Reading]:
        """What `kernels.typed_rows.read` finds, for an object of one type or of any."""
        found = room_for_reading(len(tokens))
        number = len(self.types) if root is None else self.type_numbers[root]
        return run(read, self.typing, number, np.array(tokens), found, work=len(tokens)), found

    def text(self, tokens: list[int], templates: Mapping[Any, str] | None) -> str:
        if templates is None:
            return self.layout.joined(written(tokens, self._own_plans))
        words = {token: self._words[token] for token in set(tokens) - {self.end}}
        for token, template in self.look_up(templates, "templates", words).items():
            words[token] = [(piece,) for piece in pieces_of(template, self.arities[token])]
        return self.layout.joined(written(tokens, self._plans(words)))

    def notations(self) -> list[Notation]:
        return [
            Notation(self._own_plans, None if self.layout.has_breaks else self.layout.separator)
        ]

    def value(self, tokens: list[int], meanings: Mapping[Any, Any]) -> Any:
        by_token = self.meanings_of(tokens, meanings)
        end, constructors = self.end, self.constructors
        values: list[Any] = []
        lists: list[int] = []  # where each open list starts among the values
        for token in reversed(tokens):
            if token == end:
                lists.append(len(values))
            elif arguments := constructors[token].arguments:
                operands = []
                for _, repeat in arguments:
                    length = len(values) - lists.pop() if repeat else 0
                    operands.append(
                        [values.pop() for _ in range(length)] if repeat else values.pop()
                    )
                values.append(by_token[token](*operands))
            else:
                values.append(by_token[token])
        return values[0]

    def normal_form(self, root: str | None) -> NormalForm:
        """The normal form of a type, or of all of them.

        A key is the name of a type, or the arguments that a constructor still has to write.
        """

        def then(arguments: tuple[Argument, ...]) -> Any:
            is_one_type = len(arguments) == 1 and not arguments[0].repeat
            return arguments[0].type if is_one_type else arguments or NONE

        def state_of(key: Any) -> State:
            if key is None:
                return [Option(NONE, 0, name) for name in self.tokens_of]
            if isinstance(key, str):
                own = ((token, self.constructors[token]) for token in self.tokens_of[key])
                return [Option(token, c.size, then(c.arguments)) for token, c in own]
            (name, repeat), rest = key[0], key[1:]
            if repeat in ("", "+"):
                return Pair(name, (Argument(name, "*"), *rest) if repeat else then(rest))
            ending = [Option(self.end, 0, then(rest))]
            if repeat == END:
                return ending
            more = [Argument(name, "+")] if repeat == "*" else [Argument(name), Argument(name, END)]
            return [*ending, Option(NONE, 0, (*more, *rest))]

        return NormalForm(root, state_of)

    @cached_property
    def type_numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.tokens_of)}

    @cached_property
    def typing(self) -> Typing:
        members = np.zeros((len(self.types) + 1, self.end + 1), np.bool_)
        for row, own in zip(members, [*self.tokens_of.values(), range(self.end)], strict=True):
            row[list(own)] = True
        arguments = [a for constructor in self.constructors for a in constructor.arguments]
        columns = (
            np.cumsum([0, *(len(constructor.arguments) for constructor in self.constructors)]),
            [self.type_numbers[argument.type] for argument in arguments],
            *([REPEATS[argument.repeat][k] for argument in arguments] for k in range(2)),
            [*(constructor.size for constructor in self.constructors), 0],
        )
        firsts, types, fewest, most, sizes = (np.array(column, np.int64) for column in columns)
        return Typing(firsts, types, fewest, most, sizes, members.ravel())

    @cached_property
    def has_lists(self) -> bool:
        return len(self.symbols) > self.end

    @property
    def has_texts(self) -> bool:
        """Whether objects are written as templates or sentences, and not as calls."""
        return any(constructor.words for constructor in self.constructors)

    @cached_property
    def _groups(self) -> dict[str, list[int]]:
        groups = defaultdict(list)
        for token, constructor in enumerate(self.constructors):
            if constructor.group:
                groups[constructor.group].append(token)
        return dict(groups)

    @cached_property
    def _words(self) -> dict[int, _Words]:
        return {token: c.words or _as_a_call(c) for token, c in enumerate(self.constructors)}

    @cached_property
    def _own_plans(self) -> Plans:
        return self._plans(self._words)

    def _plans(self, words: Mapping[int, _Words]) -> Plans:
        """Those for one object. They lead to those for a list, and for the rest of a list."""
        one: Plans = {}
        first_item: Plans = {self.end: []}
        later_item: Plans = {self.end: []}
        for token, (opening, *later) in words.items():
            steps: list[Any] = list(opening)
            for argument, after in zip(self.constructors[token].arguments, later, strict=True):
                steps += [first_item if argument.repeat else one, *after]
            one[token] = [step for step in reversed(steps) if step != ""]
            first_item[token] = [later_item, *one[token]]
            later_item[token] = [*first_item[token], ", "]
        return one

    def __reduce__(self) -> tuple[Any, ...]:
        constructors = [
            (name, [*map(tuple, arguments)], size, marks, _stored_words(words), group)
            for name, arguments, size, marks, words, group in self.constructors
        ]
        return Recipe("grammar's vocabulary", constructors, self.types, *self.layout).reduced()


def _stored_words(words: _Words) -> list[list[Any]]:
    return [[[word.value] if isinstance(word, Break) else word for word in own] for own in words]


def restored_vocabulary(stored: list[Any], types: Any, *layout: Any) -> Constructors:
    constructors = []
    for name, arguments, size, marks, words, group in stored:
        words = tuple(tuple(w if isinstance(w, str) else Break(*w) for w in own) for own in words)
        arguments = tuple(Argument(*argument) for argument in arguments)
        constructors.append(Constructor(name, arguments, size, marks, words, group))
    return constructors_of(tuple(constructors), types, Layout(*layout))


def constructors_of(
    constructors: tuple[Constructor, ...],
    types: tuple[tuple[str, tuple[int, ...]], ...],
    layout: Layout,
) -> Constructors:
    signatures = [(constructor.name, len(constructor.arguments)) for constructor in constructors]
    if any(a.repeat for constructor in constructors for a in constructor.arguments):
        signatures.append((END, 0))
    symbols, arities = zip(*signatures, strict=True)
    return Constructors(symbols, arities, constructors, types, layout)


def room_for_reading(length: int) -> Reading:
    children, parents, arguments, items = np.empty((4, length), np.int32)
    return Reading(children, np.empty(length, np.int64), parents, arguments, items)


def _as_a_call(constructor: Constructor) -> list[tuple[str]]:
    if not constructor.arguments:
        return [(constructor.name,)]
    pieces = [f"{constructor.name}("]
    for number, argument in enumerate(constructor.arguments, 1):
        pieces[-1] += "[" * bool(argument.repeat)
        pieces.append("]" * bool(argument.repeat))
        pieces[-1] += ", " if number < len(constructor.arguments) else ")"
    return [(piece,) for piece in pieces]
