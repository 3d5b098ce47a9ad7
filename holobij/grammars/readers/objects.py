"""Reading an object that is written with its constructors: add(x, all([yes, yes]))."""

import re
from dataclasses import dataclass

from holobij._base.scanner import Source
from holobij.classes.specification.specification import Argument
from holobij.grammars.readers.draft import GrammarError
from holobij.grammars.typed_vocabulary import TypedVocabulary

_WORD = re.compile(r"\w+|\S|\Z")


@dataclass(slots=True)
class _Items:
    """A list that is being read."""

    argument: Argument
    count: int = 0


def tokens_of_text(grammar: TypedVocabulary, text: str) -> list[int]:
    members = {name: frozenset(own) for name, own in grammar.types}
    tokens: list[int] = []
    due: list[str | Argument | _Items | None] = ["", None]  # None is an object of any type
    for match in _WORD.finditer(text):
        word, step = match[0], due.pop()
        if isinstance(step, _Items):
            fewest, most = step.argument.bounds
            if word == "]" and step.count >= fewest:
                tokens.append(grammar.end)
                continue
            step.count += 1
            if step.count > most:
                raise _unexpected(text, match, "']'")
            due.append(step)
            if step.count > 1:
                if word != ",":
                    raise _unexpected(text, match, "',' or ']'")
                due.append(step.argument)
                continue
            step = step.argument
        if isinstance(step, str):
            if word != step:
                raise _unexpected(text, match, repr(step) if step else "the end")
            continue
        token = grammar.token_of.get(word)
        if token is None or (step and token not in members[step.type]):
            raise _unexpected(text, match, f"a constructor{f' of {step.type}' if step else ''}")
        tokens.append(token)
        closing = ")"
        for argument in reversed(arguments := grammar.constructors[token].arguments):
            due += (closing, _Items(argument), "[") if argument.brackets else (closing, argument)
            closing = ","
        if arguments:
            due.append("(")
    return tokens


def _unexpected(text: str, match: re.Match[str], wanted: str) -> ValueError:
    return Source(text, GrammarError).unexpected(match.start(), match[0], wanted)
