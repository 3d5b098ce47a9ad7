"""Whether letters in a row are one name, as in `Tree` and `leaves`, or a product, as in `uzT`."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from unicodedata import is_normalized

from holobij._base.equations.layout import Span
from holobij._base.equations.syntax import USUAL_MARKS
from holobij._base.equations.tokens import SEQUENCES, SUPERSCRIPTS, Tokenizer
from holobij._base.scanner import QUOTED, Source, Token

ATOMS = ("Z", "z")

_WORD = (
    rf"\\[A-Za-z]+|\*\*|(?P<quoted>{QUOTED})|(?P<number>\d+(?:\.\d+)?(?:[eE]\d+)?)"
    rf"|(?P<name>[^\W{SUPERSCRIPTS}]+)"
)
_WORD_ON_THE_LEFT = re.compile(
    r"[\s$&]*+([A-Z][a-z]{2,}\d*|[A-Za-z]\d+)\s*+(?:\([\w\s,]+\))?\s*+&?:?="
)
_TIMES = ("*", "×", "·", "⋅", "∗", r"\cdot", r"\times")
_STOPS = ("", ";", ",", ".")
_PLAIN_SIGNS = {*_TIMES[:5], *_STOPS, "+", "^", "**", "=", "(", ")"}
_BEFORE_A_FACTOR, _AFTER_A_FACTOR = {*_TIMES, *"+=(["}, {*_TIMES, *_STOPS, *"+)]"}
_SHORTEST_MARK = 3  # a mark with Z or an unknown among its letters needs so many other letters


class Words:
    """A text cut only at signs and spaces, before it is settled which words are products."""

    def __init__(self, source: Source) -> None:
        self._source, edge = source, Token("", "", 0, 0)
        words = source.scan(_WORD)
        self._triples = list(zip([edge, *words], words, [*words[1:], edge], strict=False))
        self.all = [word for word in words if word.kind in ("name", "number")]
        self._counts = Counter(word.text for word in words if word.kind == "name")
        self._heads = [word for _, word, after in self._triples if after.text == "="]
        self.defined = {word.text for word in self._heads if word.text.isidentifier()}
        self.atoms = {*ATOMS} & self._counts.keys() - self.defined
        others = self._counts.keys() - {*self.defined, *ATOMS, *SEQUENCES}
        self._marks = set(filter(self._may_be_a_mark, others))
        # In plain text, each equation defines a word, and no word has to be a product.
        self.is_plain = (
            others == self._marks
            and bool(self.atoms or not others)
            and all(self._is_plain(*triple) for triple in self._triples)
        )

    def __contains__(self, word: str) -> bool:
        return word in self._counts

    def definitions(self) -> list[Span]:
        """In plain text, an equation starts at each `name =`."""
        starts = [word.start for word in self._heads]
        return list(zip(starts, [*starts[1:], len(self._source.text)], strict=False))

    def may_be_a_chain(self) -> bool:
        """Whether `A = z B = 1` is likelier a chain than two equations with nothing between."""
        times = Counter(word.text for word in self._heads)
        return any(
            after.text == "="
            and before.text not in _STOPS
            and self._share_a_line(before, word)
            and (self._counts[word.text] == 1 or times[word.text] > 1)
            for before, word, after in self._triples
        )

    def names(self, tokenizer: Tokenizer, known: set[str], splits_products: bool) -> list[Token]:
        """The unknowns and the marks that stay whole. `known` is from `known_letters`."""
        doubtful, spellings = set[str](), dict[str, list[Token]]()
        names = self.defined | self._marks
        for before, word, after in self._triples:
            if word.text not in names:
                continue
            if word.text not in spellings:
                spellings[word.text] = list(tokenizer.tokens((word.start, word.end), {}))
            if word.text in self._marks:
                is_function = spellings[word.text][0].kind not in ("name", "indexed")
                is_short = splits_products and word.text.isalpha() and len(word.text) < 3
                is_apart = before.text not in _BEFORE_A_FACTOR or before.text + after.text == "()"
                if (
                    (splits_products and is_apart)
                    or ((is_function or is_short) and after.text not in _AFTER_A_FACTOR)
                    or after.text in ("(", "[", "{")
                ):
                    doubtful.add(word.text)
        if splits_products:
            doubtful |= {w for w in names if self._is_arithmetic(w, spellings[w], known)}
            products = self._counts.keys() - (names - doubtful) - self.defined
            if not any({*ATOMS} & {*word} for word in products):
                doubtful |= self._marks  # the variable must be z for a word to be a mark
        names -= doubtful
        return [word for word in self.all if word.text in names]

    def _is_arithmetic(self, word: str, spelling: list[Token], known: set[str]) -> bool:
        """Whether it may be a product, as Bab is beside B, or a pasted power, as y2 is."""
        if spelling[0].kind == "indexed":
            is_lone = word in self.defined and self._counts[word] == 1
            return is_lone or spelling[0].text in self._counts
        if word[0].isupper() and word[0] in self._counts and word[0] not in self.defined:
            return True
        rows = _rows(self._source.text, spelling)
        is_letters = all(token.kind == "name" for token in spelling)
        return is_letters and all(_is_a_product(row, known) for row in rows)

    def _may_be_a_mark(self, word: str) -> bool:
        others = [letter for letter in word if letter not in ATOMS and letter not in self.defined]
        return (
            word.isidentifier()
            and word[0].islower()
            and word.islower()
            and (is_normalized("NFKC", word) or not word.isalnum())
            and len(others) >= min(len(word), _SHORTEST_MARK)
        )

    def _is_plain(self, before: Token, word: Token, after: Token) -> bool:
        follows_a_factor = bool(before.kind) or before.text == ")"
        if after.text == "=":
            return word.text in self.defined and (follows_a_factor or before.text in _STOPS)
        if before.text in _STOPS or not (word.kind or word.text in _PLAIN_SIGNS):
            return False
        if word.text == "(" and before.kind == "name":
            is_a_factor = before.text in (*ATOMS, *USUAL_MARKS, *SEQUENCES)
            if not is_a_factor or before.text in self.defined:
                return False
        if follows_a_factor and (word.kind or word.text == "(") and before.text not in SEQUENCES:
            is_prose = word.text in self._marks and word.text[1:].isalpha()
            return not is_prose and self._share_a_line(before, word)
        return True

    def _share_a_line(self, first: Token, second: Token) -> bool:
        return self._source.line_of(first.start) == self._source.line_of(second.start)


def capitalized_unknowns(text: str, spans: Sequence[Span]) -> set[str]:
    """Those such as `Dyck` and `T1`. They stay whole even inside a product, as in `zDyck`."""
    found = (_WORD_ON_THE_LEFT.match(text, *span) for span in spans)
    words = {each[1] for each in found if each}
    return words if spans[1:] else {word for word in words if _is_no_product(word, text)}


def known_letters(text: str, tokens: Iterable[Token], given: Collection[str]) -> set[str]:
    """x, y, z, the given ones, those that stand alone, and those of a product with these."""
    rows = list(_rows(text, tokens))
    known = {*"xyz", *given, *(row[0].text for row in rows if len(row) == 1)}
    return known | {token.text for row in rows if _is_a_product(row, known) for token in row}


def require_no_prose(source: Source, tokens: Iterable[Token], known: set[str]) -> None:
    for row in _rows(source.text, tokens):
        if not _is_a_product(row, known):
            letters = [token.text for token in row]
            raise source.fault(
                row[0].start,
                f"{''.join(letters)!r} is no formula, and is not defined: leave out words, call a "
                f"series by one letter, put a mark in quotes, and write {'*'.join(letters)} for a "
                "product",
            )


def _is_no_product(word: str, equation: str) -> bool:
    """In one equation, Bxz is a product, as is Bab if B comes alone, and y2 may be y^2."""
    rest = equation.replace(word, "")
    has_unknown = word[0] in rest or ("y" in word and "y" in rest)
    return bool(re.fullmatch("[A-Z][a-wy]{2,}", word)) and not has_unknown


def _is_a_product(row: list[Token], known: set[str]) -> bool:
    letters = [token.text for token in row]
    return sum(letter not in known for letter in letters) < 2 or {*letters} <= {*"tuvwxyz"}


def _rows(text: str, tokens: Iterable[Token]) -> Iterator[list[Token]]:
    """The names that touch each other. One with a backslash or an index stands alone."""
    row, end = list[Token](), -1
    for token in (token for token in tokens if token.kind == "name"):
        is_plain = text[token.start : token.end].isalpha()
        if row and (not is_plain or token.start != end):
            yield row
            row = []
        row.append(token)
        end = token.end if is_plain else -1
    if row:
        yield row
