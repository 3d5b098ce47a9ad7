"""A grammar as data: its constructors, and its types, which are sets of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from holobij._base.runtime import run
from holobij._base.text import brief
from holobij.classes.row_forms import Tokens
from holobij.classes.specification.operators import argument_of
from holobij.classes.specification.sorts import NO_TOKEN
from holobij.classes.specification.specification import Constructor, Specification
from holobij.grammars.layout import Break, Layout, Notation, Plans, Word, written
from holobij.grammars.vocabulary import Vocabulary, pieces_of
from holobij.kernels.typed_rows import Reading, Typing, read
from holobij.pickling import Recipe

END = "]"  # the symbol of the token that ends a list
_Words = Sequence[tuple[Word, ...]]  # before, between and after the arguments


@dataclass(frozen=True)
class TypedVocabulary(Vocabulary):
    """Token i is constructors[i]. One more token ends each list."""

    constructors: tuple[Constructor, ...]
    types: tuple[tuple[str, tuple[int, ...]], ...]  # each name, with its tokens in order
    layout: Layout

    @property
    def end(self) -> int:
        return len(self.constructors)

    def specification(self, root: str) -> Specification:
        return Specification(self._by_type, root, self.end if self.has_lists else NO_TOKEN)

    @cached_property
    def _by_type(self) -> dict[str, tuple[Constructor, ...]]:
        return {name: tuple(map(self.constructors.__getitem__, own)) for name, own in self.types}

    @cached_property
    def tokens_of(self) -> dict[str, tuple[int, ...]]:
        """By type."""
        return dict(self.types)

    @cached_property
    def token_of(self) -> dict[str, int]:
        """By constructor."""
        return {constructor.name: token for token, constructor in enumerate(self.constructors)}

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
                for argument in arguments:
                    if argument.brackets:
                        operands.append([values.pop() for _ in range(len(values) - lists.pop())])
                    else:
                        operands.append(values.pop())
                values.append(by_token[token](*operands))
            else:
                values.append(by_token[token])
        return values[0]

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
            *([argument.bounds[k] for argument in arguments] for k in range(2)),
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
    def _groups(self) -> set[str]:
        return {constructor.group for constructor in self.constructors if constructor.group}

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
                steps += [first_item if argument.brackets else one, *after]
            one[token] = [step for step in reversed(steps) if step != ""]
            first_item[token] = [later_item, *one[token]]
            later_item[token] = [*first_item[token], ", "]
        return one

    def __reduce__(self) -> tuple[Any, ...]:
        constructors = [
            (name, [(a.type, a.sign) for a in arguments], size, marks, _stored_words(words), group)
            for name, arguments, size, marks, words, group, *_ in self.constructors
        ]
        return Recipe("grammar's vocabulary", constructors, self.types, *self.layout).reduced()


def _stored_words(words: _Words) -> list[list[Any]]:
    return [[[word.value] if isinstance(word, Break) else word for word in own] for own in words]


def restored_vocabulary(stored: list[Any], types: Any, *layout: Any) -> TypedVocabulary:
    constructors = []
    for name, arguments, size, marks, words, group in stored:
        words = tuple(tuple(w if isinstance(w, str) else Break(*w) for w in own) for own in words)
        arguments = tuple(argument_of(*argument) for argument in arguments)
        constructors.append(Constructor(name, arguments, size, marks, words, group))
    return typed_vocabulary(tuple(constructors), types, Layout(*layout))


def typed_vocabulary(
    constructors: tuple[Constructor, ...],
    types: tuple[tuple[str, tuple[int, ...]], ...],
    layout: Layout,
) -> TypedVocabulary:
    signatures = [(constructor.name, len(constructor.arguments)) for constructor in constructors]
    if any(a.brackets for constructor in constructors for a in constructor.arguments):
        signatures.append((END, 0))
    symbols, arities = zip(*signatures, strict=True)
    constructors = tuple(own._replace(token=token) for token, own in enumerate(constructors))
    return TypedVocabulary(symbols, arities, constructors, types, layout)


def room_for_reading(length: int) -> Reading:
    children, parents, arguments, items = np.empty((4, length), np.int32)
    return Reading(children, np.empty(length, np.int64), parents, arguments, items)


def _as_a_call(constructor: Constructor) -> list[tuple[str]]:
    if not constructor.arguments:
        return [(constructor.name,)]
    pieces = [f"{constructor.name}("]
    for number, argument in enumerate(constructor.arguments, 1):
        pieces[-1] += argument.brackets[:1]
        pieces.append(argument.brackets[1:])
        pieces[-1] += ", " if number < len(constructor.arguments) else ")"
    return [(piece,) for piece in pieces]
