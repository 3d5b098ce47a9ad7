"""The tokens of an equation, as it is typed or as it is pasted from a paper."""

import re
import unicodedata
from collections.abc import Collection, Iterator, Mapping

from holobij._base.equations.layout import Span
from holobij._base.scanner import QUOTED, Token

GREEK = (
    "alpha|beta|gamma|delta|epsilon|zeta|theta|eta|kappa|lambda|mu|nu|xi|rho|sigma|tau|phi|chi|psi"
    "|omega|pi|iota|upsilon"
)
SEQUENCES = ("Sequence", "Seq", "SEQ")
SUPERSCRIPTS = "⁰¹²³⁴-⁹"

_FUNCTIONS = "(?:arc)?(?:sin|cos|tan)h?|exp|log|ln|abs|diff|int|sum|prod|(?i:[mp]?set|cyc)"
_FONT = r"\\math(?:cal|scr|frak|bf|sf|rm|it)\s*"
_SUBSCRIPT = r"(?:_\{\w+\}|_\d+|_[A-Za-z]|[₀-₉]+)?"
_NAME = rf"(?:{_FONT}\{{[A-Za-z]\}}|\\?(?:{GREEK})|[^\W\d_{SUPERSCRIPTS}₀-₉]){_SUBSCRIPT}"
_TOKEN = re.compile(
    rf"""(?P<skip>[\s$&]+|[.,;]\s*+(?:\$++|\\[\])])?\s*+$
        |\\(?:left|right|[bB]igg?[lr]?|q?quad|[,;:!\ \[\]()\\]))
    |(?P<plus>\+)|(?P<times>\*(?!\*)|[·⋅×∗]|\\cdot(?!s)|\\times)|(?P<power>\^|\*\*)
    |(?P<root>\\?(?i:sqrt|cbrt)|[√∛])|(?P<reversion>(?i:series_?reversion))
    |(?P<sequence>(?:{"|".join(SEQUENCES)})(?=\s*+(?:\\left)?\())
    |(?P<miswritten>\\?(?<![A-Za-z])(?i:seq)(?![A-Za-z])|(?i:seq)(?=[(\[_]))
    |(?P<function>\\?(?<![A-Za-z])(?:{_FUNCTIONS})(?![A-Za-z])|O(?=\([a-z][\^*²³⁴-⁹])
        |(?:{_FUNCTIONS}|Sum|Product|Integral|sqr)(?=[(\[_]))
    |(?P<fraction>\\[cdt]?frac)|(?P<superscript>[{SUPERSCRIPTS}]+)
    |(?P<rounded>(?=[0-9.])[0-9]*+\.?+[0-9]*+[eE][-+]?\d+)|(?P<number>[0-9]*\.[0-9]+|[0-9]+)
    |(?P<indexed>(?>{_NAME})(?=\d))|(?P<name>{_NAME})|(?P<quoted>{QUOTED})
    |(?P<minus>[-−–](?![-−–]))|(?P<over>[/÷])|(?P<equals>==?|:=)
    |(?P<open>[(\[{{])|(?P<close>[)\]}}])|(?P<comma>,)|(?P<prime>['′’])|(?P<stray>.)""",
    re.VERBOSE,
)
_GOES_ON = re.compile(r"[a-w\d_]")  # after a word, x, y and z are factors
REFUSED = {  # each message is given the token's text
    "stray": "unexpected {0!r}",
    "function": "the equation is not algebraic: it has {0}",
    "miswritten": "cannot read {0}: apart from roots, the only function is Seq(...)",
    "reversion": "write out {0}: the reversion y of f solves f(y) = x",
    "prime": "the equation is not algebraic: it has a derivative",
    "rounded": "write {0} in full, as a whole number or a decimal, or e as a factor with *",
    "indexed": "a digit follows {0}: write {0}^2 for a power, {0}_2 for an index, or {0}*2 for a "
    "product",
}


class Tokenizer:
    """Each letter is a name, so that `2uz` is a product, unless it is part of one of `words`."""

    def __init__(self, text: str, words: Collection[str]) -> None:
        self._text, self._words = text, words
        self._lengths: dict[str, dict[int, None]] = {}  # by first letter, longest first
        for word in sorted(words, key=len, reverse=True):
            self._lengths.setdefault(word[0], {})[len(word)] = None

    def tokens(self, span: Span, settled: Mapping[int, Token]) -> Iterator[Token]:
        """`settled` has, by their starts, tokens to take as they are. Some kinds are `REFUSED`."""
        place, stop = span
        while place < stop:
            if self._text[place] == " ":  # the commonest sign needs no match
                place += 1
                continue
            token = settled.get(place) or self._token_at(place, stop)
            place = token.end
            if token.kind == "superscript":
                yield token._replace(kind="power", text="^")
                yield token._replace(kind="number", text=plain_letters(token.text))
            elif token.kind != "skip":
                yield token

    def _token_at(self, start: int, stop: int) -> Token:
        for length in self._lengths.get(self._text[start], ()):
            word, end = self._text[start : start + length], start + length
            if word in self._words and end <= stop and not _GOES_ON.match(self._text, end, stop):
                return Token("name", plain_letters(word), start, end)
        found = _TOKEN.match(self._text, start, stop)
        assert found and found.lastgroup  # any other sign is a stray
        kind, text = found.lastgroup, found[0]
        if kind == "name" and unicodedata.category(text[0]) in ("Lm", "Nl", "No"):
            kind = "stray"  # to `re`, signs such as ½ and ⁿ are letters
        elif kind == "name":
            text = re.sub(_FONT + r"|[\\{}]", "", plain_letters(text))
        return Token(kind, text, start, found.end())


def plain_letters(text: str) -> str:
    """Turn superscripts into digits, and a PDF's italic letters into plain ones."""
    return unicodedata.normalize("NFKC", text)
