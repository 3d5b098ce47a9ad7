"""Names, numbers and signs, for the readers of text. A # starts a comment."""

import re
from bisect import bisect_right
from itertools import pairwise
from typing import NamedTuple

from holobij._base.arguments import instance
from holobij._base.text import brief

MAX_TEXT = 1_000_000
_MAX_DIGITS = 9
BREAKS = r"\n\r\v\x85\u2028\u2029"  # word processors end lines with the last four
_LINE_END = re.compile(rf"\r{{1,2}}\n|[{BREAKS}]")
_NAME = re.compile(r"\w")
QUOTED = r"""'\w+'|"\w+\""""  # a name that is meant as it stands
COMMENT = rf"#[^{BREAKS}]*"


class Token(NamedTuple):
    kind: str  # the group of the pattern that matched, or "end"
    text: str
    start: int
    end: int


class Source:
    """A user's text, which places each error by its line and its column."""

    def __init__(self, text: str, error: type[ValueError]) -> None:
        self.text, self._error = text, error
        self._line_starts = [0, *(match.end() for match in _LINE_END.finditer(text))]

    def line_of(self, offset: int) -> int:
        return bisect_right(self._line_starts, offset)

    def where(self, offset: int) -> str:
        line = self.line_of(offset)
        return f"line {line}, column {offset - self._line_starts[line - 1] + 1}"

    def fault(self, offset: int, cause: str) -> ValueError:
        return self._error(f"{self.where(offset)}: {cause}")

    def unexpected(self, offset: int, found: str, wanted: str, hint: str = "") -> ValueError:
        cause = f"expected {wanted}, not {brief(found) if found else 'the end'}"
        return self.fault(offset, f"{cause}: {hint}" if hint else cause)

    def scan(self, word: str) -> list[Token]:
        """`word` is the pattern for what is longer than one sign."""
        found = re.finditer(rf"(?P<comment>{COMMENT})|{word}|[^\s\ufeff]", self.text)
        return [Token(m.lastgroup or "", m[0], *m.span()) for m in found if not m["comment"]]


def checked_text(text: str, role: str, error: type[ValueError]) -> str:
    if len(instance(text, str, role)) > MAX_TEXT:
        raise error(f"the text of {role} can have up to {MAX_TEXT:,} characters")
    return text


class Cursor:
    """A place among tokens. `next` is the text of the one that is due, or "" at the end."""

    def __init__(self, source: Source, tokens: list[Token]) -> None:
        end = tokens[-1].end if tokens else 0
        self.source, self.place = source, 0
        self.tokens = [*tokens, *[Token("end", "", end, end)] * 2]

    @property
    def token(self) -> Token:
        return self.tokens[self.place]

    @property
    def next(self) -> str:
        return self.tokens[self.place].text

    @property
    def after_next(self) -> str:
        return self.tokens[self.place + 1].text

    @property
    def where(self) -> str:
        return self.source.where(self.token.start)

    @property
    def starts_a_line(self) -> bool:
        before = self.tokens[self.place - 1]
        return self.source.line_of(before.start) != self.source.line_of(self.token.start)

    def text_since(self, place: int) -> str:
        """The words that have been passed since then, on one line and with no comment."""
        pieces, end = list[str](), self.tokens[place].start
        for token in self.tokens[place : self.place]:
            pieces += " " * (token.start > end), token.text
            end = token.end
        return "".join(pieces)

    def defined_names(self, signs: list[str]) -> set[str]:
        """The words that stand before one of these signs, outside braces."""
        names, is_in_braces = set(), False
        for word, following in pairwise(token.text for token in self.tokens):
            is_in_braces = word == "{" or (is_in_braces and word != "}")
            if following in signs and not is_in_braces:
                names.add(word)
        return names

    def comes(self, pattern: str) -> bool:
        """Whether the text from the next word on starts with this pattern."""
        return bool(re.compile(pattern).match(self.source.text, self.token.start))

    def takes(self, *signs: str) -> str:
        """Pass the next word and return it, if it is one of these."""
        if (word := self.next) not in signs:
            return ""
        self.place += 1
        return word

    def takes_kind(self, kind: str) -> Token | None:
        if (token := self.tokens[self.place]).kind != kind:
            return None
        self.place += 1
        return token

    def expect(self, *signs: str) -> None:
        if not self.takes(*signs):
            raise self.unexpected(repr(signs[0]))

    def name(self, role: str) -> str:
        if not _NAME.match(word := self.next):
            raise self.unexpected(role)
        self.place += 1
        return word

    def number(self, role: str) -> int:
        if not (self.next.isascii() and self.next.isdigit()):
            raise self.unexpected(f"a whole number from 0 up as {role}")
        if len(self.next) > _MAX_DIGITS:
            raise self.fault(f"{role} is too large")
        return int(self.takes(self.next))

    def unexpected(self, wanted: str, hint: str = "") -> ValueError:
        return self.source.unexpected(self.token.start, self.next, wanted, hint)

    def fault(self, cause: str) -> ValueError:
        return self.source.fault(self.token.start, cause)


class Scanner(Cursor):
    def __init__(self, text: str, word: str, role: str, error: type[ValueError]) -> None:
        """`word` is the pattern for what is longer than one sign, and `role` names the text."""
        source = Source(checked_text(text, role, error), error)
        super().__init__(source, source.scan(word))
