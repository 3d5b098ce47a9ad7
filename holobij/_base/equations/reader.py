"""From a text to its equations.

A few texts have one meaning as a grammar and another as algebra: `uv` is one mark or a product. A
grammar in plain text takes each word whole. So does algebra if the text has the atom Z; otherwise
it takes a word whole only if it is no product.
"""

from collections.abc import Collection, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from holobij._base.equations.layout import (
    Span,
    equation_spans,
    with_plain_brackets,
    without_markup,
)
from holobij._base.equations.parser import Parser
from holobij._base.equations.syntax import Equation
from holobij._base.equations.tokens import REFUSED, SEQUENCES, Tokenizer, plain_letters
from holobij._base.equations.words import (
    Words,
    capitalized_unknowns,
    known_letters,
    require_no_prose,
)
from holobij._base.scanner import Source, Token
from holobij._base.text import brief

_NOT_IN_A_SPECIFICATION = ("minus", "over", "fraction", "root")


class Reading(NamedTuple):
    source: Source
    equations: list[Equation]
    is_plain: bool = False  # it is a grammar in which no word has to be a product
    is_specification: bool = False  # each equation defines a name by sums and products
    marks: Collection[str] = ()  # the words that are marks only by their spelling


def read_grammar(text: str, error: type[ValueError]) -> Reading:
    source = _source(text, error)
    if not (words := Words(source)).is_plain:
        return _read(source, words, (), may_keep_products=False)
    whole = {word.start: word for word in words.all if _is_settled(word, words)}
    tokenizer = Tokenizer(source.text, ())
    tokens = [list(tokenizer.tokens(span, whole)) for span in words.definitions()]
    return Reading(source, _parsed(source, tokens, (), is_plain=True), True, True)


def read_algebra(text: str, known: Collection[str], has_variable: bool) -> Reading:
    """`known` are names that the caller has given, and `has_variable` says if it gave that."""
    words = Words(source := _source(text, ValueError))
    return _read(source, words, known, not has_variable and all(name in words for name in known))


def read_formulas(text: str, spans: Sequence[Span], known: Collection[str] = ()) -> Reading:
    """Read these parts of a text. A word is a mark only if it is known or in quotes."""
    source, tokenizer = Source(text, ValueError), _tokenizer(text, spans, known)
    tokens = [list(tokenizer.tokens(span, {})) for span in spans]
    return Reading(source, _parsed(source, tokens, known))


def require_equals_signs(source: Source, spans: Sequence[Span], first: int = 0) -> None:
    """Among several equations, each from the `first` on needs its =."""
    texts = {start: source.text[start:end] for start, end in spans}
    bare = [start for start, _ in spans[first:] if "=" not in texts[start]]
    if bare and len(bare) < len(spans):
        text = texts[bare[0]]
        raise source.fault(
            bare[0] + len(text) - len(text.lstrip()),
            f"{brief(text.strip())} is no equation, since it has no =: write out its formula",
        )


def _source(text: str, error: type[ValueError]) -> Source:
    return Source(with_plain_brackets(without_markup(text)), error)


def _is_settled(word: Token, words: Words) -> bool:
    """The tokenizer still has to look at Seq, and at a number that is not plain digits."""
    if word.kind == "number":
        return word.text.isascii() and word.text.isdigit()
    return word.text in words.defined or word.text not in SEQUENCES


def _tokenizer(text: str, spans: Sequence[Span], known: Collection[str]) -> Tokenizer:
    return Tokenizer(text, capitalized_unknowns(text, spans) | {name for name in known if name[1:]})


def _read(source: Source, words: Words, known: Collection[str], may_keep_products: bool) -> Reading:
    is_plain = words.is_plain and not words.may_be_a_chain()
    if not (spans := words.definitions() if is_plain else equation_spans(source.text)):
        raise source.fault(0, "the text is empty: it needs an equation, such as y = z + z y^2")
    require_equals_signs(source, spans)
    tokenizer = _tokenizer(source.text, spans, known)
    tokens = [list(tokenizer.tokens(span, {})) for span in spans]
    letters = known_letters(source.text, chain(*tokens), known)
    keeps_products = may_keep_products and is_plain and "Z" in words.atoms
    names = words.names(tokenizer, letters, splits_products=not keeps_products)
    whole = {name.start: name._replace(text=plain_letters(name.text)) for name in names}
    with_names = [list(tokenizer.tokens(span, whole)) for span in spans] if whole else tokens
    if not all(map(_defines_a_class, with_names)):
        return Reading(source, _parsed(source, tokens, known))
    marks = {name.text for name in whole.values() if name.text[1:]} - {*words.defined, *known}
    return Reading(source, _parsed(source, with_names, known), False, True, marks)


def _defines_a_class(tokens: list[Token]) -> bool:
    """Whether it has a name or a call on the left, and only adds and multiplies."""
    equals = next((k for k, token in enumerate(tokens) if token.text in ("=", "==")), 0)
    kinds = [token.kind for token in tokens[:equals]]
    is_a_call = kinds[:2] == ["name", "open"] and {*kinds[2:-1]} <= {"name", "comma"}
    is_positive = not any(token.kind in _NOT_IN_A_SPECIFICATION for token in tokens)
    return (kinds == ["name"] or is_a_call) and is_positive


def _parsed(
    source: Source, tokens: list[list[Token]], known: Iterable[str], is_plain: bool = False
) -> list[Equation]:
    for token in chain(*tokens):
        if token.kind in REFUSED:
            raise source.fault(token.start, REFUSED[token.kind].format(token.text))
    if not is_plain:
        require_no_prose(
            source, chain(*tokens), known_letters(source.text, chain(*tokens), {*known})
        )
    return [Parser(source, each, is_plain).equation() for each in tokens]
