"""Names, numbers and signs, for the readers of text. A # starts a comment."""

import re
from bisect import bisect_right

from holobij._base.arguments import instance
from holobij._base.text import brief

MAX_TEXT = 1_000_000
_MAX_DIGITS = 9
_BREAKS = r"\n\r\v\x85\u2028\u2029"  # word processors end lines with the last four
_LINE_END = re.compile(rf"\r{{1,2}}\n|[{_BREAKS}]")
COMMENT = rf"#[^{_BREAKS}]*"


class Scanner:
    """`next` is the word that is due, or "" at the end."""

    def __init__(self, text: str, word: str, role: str, error: type[ValueError]) -> None:
        """`word` is the pattern for what is longer than one sign, and `role` names the text."""
        if len(instance(text, str, role)) > MAX_TEXT:
            raise error(f"the text of {role} can have up to {MAX_TEXT:,} characters")
        self._text, self._error = text, error
        found = re.finditer(rf"{COMMENT}|({word}|[^\s\ufeff])", text)
        self._words = [(match[1], match.start()) for match in found if match[1]]
        self._words += [("", len(text.rstrip()))] * 2
        self._line_starts = [0, *(match.end() for match in _LINE_END.finditer(text))]
        self._place = 0

    @property
    def next(self) -> str:
        return self._words[self._place][0]

    @property
    def after_next(self) -> str:
        return self._words[self._place + 1][0]

    @property
    def where(self) -> str:
        start = self._words[self._place][1]
        line = bisect_right(self._line_starts, start)
        return f"line {line}, column {start - self._line_starts[line - 1] + 1}"

    @property
    def starts_a_line(self) -> bool:
        before, own = (self._words[place][1] for place in (self._place - 1, self._place))
        return bisect_right(self._line_starts, before) != bisect_right(self._line_starts, own)

    @property
    def place(self) -> int:
        return self._place

    def text_since(self, place: int) -> str:
        """The words that have been passed since then, on one line and with no comment."""
        pieces, end = list[str](), self._words[place][1]
        for word, start in self._words[place : self._place]:
            pieces += " " * (start > end), word
            end = start + len(word)
        return "".join(pieces)

    def defined_names(self, signs: list[str]) -> set[str]:
        """The words that stand before one of these signs, outside braces."""
        names, is_in_braces = set(), False
        for (word, _), (following, _) in zip(self._words, self._words[1:], strict=False):
            is_in_braces = word == "{" or (is_in_braces and word != "}")
            if following in signs and not is_in_braces:
                names.add(word)
        return names

    def comes(self, pattern: str) -> bool:
        """Whether the text from the next word on starts with this pattern."""
        return bool(re.compile(pattern).match(self._text, self._words[self._place][1]))

    def takes(self, *signs: str) -> str:
        """Pass the next word and return it, if it is one of these."""
        if (word := self.next) not in signs:
            return ""
        self._place += 1
        return word

    def expect(self, *signs: str) -> None:
        if not self.takes(*signs):
            raise self.unexpected(repr(signs[0]))

    def name(self, role: str) -> str:
        if not re.match(r"\w", self.next):
            raise self.unexpected(role)
        return self.takes(self.next)

    def number(self, role: str) -> int:
        if not (self.next.isascii() and self.next.isdigit()):
            raise self.unexpected(f"a whole number from 0 up as {role}")
        if len(self.next) > _MAX_DIGITS:
            raise self.fault(f"{role} is too large")
        return int(self.takes(self.next))

    def unexpected(self, wanted: str) -> ValueError:
        return self.fault(f"expected {wanted}, not {brief(self.next) if self.next else 'the end'}")

    def fault(self, cause: str) -> ValueError:
        return self._error(f"{self.where}: {cause}")
