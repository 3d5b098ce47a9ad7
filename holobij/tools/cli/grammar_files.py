"""A grammar's file in place of the name of a family."""

import functools
import re
from collections.abc import Callable, Collection, Sequence
from pathlib import Path
from typing import Any

import click

from holobij._base.decoding import decoded, naming, with_line_feeds
from holobij._base.files import content_of
from holobij._base.scanner import COMMENT
from holobij.tools.cli.options import encoding_option, with_options

_LARK_START = re.compile(r"(\s|//.*)*+(%[a-z]{2}|[?!]*\w+(\{.*\})?(\.-?\d+)?[ \t]*:(?!:?=))")
# After the + or * of a list comes a comma or a bracket.
_OPERATOR = re.compile(r"[+*^×·⋅∗]\s*[\w(]|\b(Seq|SEQ|Sequence)\s*\(")
_ONLY_IN_A_GRAMMAR = re.compile(
    r"""\| | [*+?]\s*[,)] | \b(Seq|SEQ|Sequence)\s*\( | \{\s*\w+\s*=\s*\d+\s*[,}]
    | (?<![\\\w])(?!sqrt|cbrt)[a-z_]{3}\w*(\(|\s*=)  # a word for a constructor or a type""",
    re.VERBOSE,
)
_OPTIONS = [
    click.option("--type", "type_name", help="grammar: the type, or else the first or `start`."),
    click.option(
        "--terminal",
        "terminals",
        multiple=True,
        metavar="NAME=TEXT",
        help="Lark grammar: a text for a terminal. It may be repeated.",
    ),
    encoding_option,
]


class FamilyOrFile(click.ParamType):  # type: ignore[type-arg]
    """Gives a family's name as text, and a file as a Path."""

    name = "family"

    def __init__(self, families: Collection[str]) -> None:
        self._families = families

    def get_metavar(self, param: Any, ctx: Any) -> str:
        return f"{{{'|'.join(self._families)}|GRAMMAR_FILE}}"

    def convert(self, value: str, param: Any, ctx: Any) -> str | Path:
        if value not in self._families and not Path(value).exists():
            known = ", ".join(map(repr, self._families))
            self.fail(f"{value!r} is not one of {known}, nor a grammar's file.", param, ctx)
        return value if value in self._families else Path(value)


def grammar_options(command: Callable[..., None]) -> Callable[..., None]:
    """Where `family` is a file, the command gets the `GrammarType` in its place."""

    @functools.wraps(command)
    def with_grammar(
        family: str | Path,
        type_name: str | None,
        terminals: Sequence[str],
        encoding: str | None,
        **options: Any,
    ) -> None:
        if isinstance(family, Path):
            rules = text_in(family, encoding)
            command(family=type_in(family, rules, type_name, terminals), **options)
        elif type_name or terminals:
            raise click.UsageError("--type and --terminal are for a grammar's file")
        else:
            command(family=family, **options)

    return with_options(with_grammar, _OPTIONS)


def name_and_value(entry: str, option: str, example: str) -> tuple[str, str]:
    name, equals, value = entry.partition("=")
    if not equals:
        raise click.UsageError(f"{option} is written as in {example}, not {entry}")
    return name.strip(), value


def text_in(path: Path, encoding: str | None) -> str:
    with naming(path):
        return with_line_feeds(decoded(content_of(path), encoding))


def type_or_equations_in(path: Path, encoding: str | None, type_name: str | None) -> Any:
    """The type of a grammar, or else the text of equations that no grammar could have."""
    text = text_in(path, encoding)
    uncommented = re.sub(COMMENT, "", text)
    is_a_grammar = _kind(path, uncommented) == "Lark" or _ONLY_IN_A_GRAMMAR.search(uncommented)
    if (
        not is_a_grammar
        and _kind(path, uncommented) == "equations"
        and "z" not in uncommented.lower()
    ):
        return uncommented  # a grammar would call its variable z
    try:
        return type_in(path, text, type_name, ())
    except ValueError:
        if is_a_grammar:
            raise
    return uncommented


def type_in(path: Path, rules: str, type_name: str | None, terminals: Sequence[str]) -> Any:
    from holobij.grammars.grammar import Grammar

    texts: dict[str, list[str]] = {}
    for entry in terminals:
        name, text = name_and_value(entry, "--terminal", "NUMBER=42")
        texts.setdefault(name, []).append(text)
    kind = _kind(path, re.sub(COMMENT, "", rules))
    if texts and kind != "Lark":
        raise click.UsageError("--terminal is for a Lark grammar")
    try:
        if kind == "Lark":
            from holobij.grammars.readers.lark_rules import parser_of

            grammar = Grammar.from_lark(parser_of(rules, str(path), type_name), texts)
        else:
            grammar = Grammar.from_equations(rules) if kind == "equations" else Grammar(rules)
        return grammar[type_name or grammar.types[0]]
    except ValueError as error:
        raise ValueError(f"{path}: {error} (read as {kind})") from None


def _kind(path: Path, uncommented: str) -> str:
    if ".lark" in map(str.lower, path.suffixes) or _LARK_START.match(uncommented):
        return "Lark"
    is_algebra = _OPERATOR.search(uncommented) and "|" not in uncommented
    return "equations" if is_algebra else "constructors"
