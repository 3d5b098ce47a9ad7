"""The reader of the symbolic method: S = 1 + Z*S + u*Z^2*Seq(N).

The k-th term of S is the constructor S_k. With a coefficient, it is the group of S_k_1, S_k_2 and
so on. A sum in brackets, or the item of a sequence, becomes a type: S_k_a, S_k_b and so on.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import count, product
from string import ascii_lowercase
from unicodedata import is_normalized

from holobij._base.scanner import Scanner
from holobij.classes.specification.operators import argument_of
from holobij.classes.specification.specification import Constructor
from holobij.grammars.readers.draft import (
    MAX_ARGUMENTS,
    MAX_CONSTRUCTORS,
    MAX_OWN_SIZE,
    Draft,
    GrammarError,
)
from holobij.grammars.readers.lookalikes import QUOTED, Lookalikes
from holobij.grammars.typed_vocabulary import Constructors

MAX_DEPTH = 50
_WORD = QUOTED + r"|\d+(?:\.\d+)?(?:[eE]\d+)?|\w+|\*\*"
_SHORTEST_WORD = 3  # a mark with Z or an unknown among its letters needs so many other letters
_SEQUENCES, _ATOMS = ("Seq", "SEQ", "Sequence"), ("Z", "z")
_TIMES, _ENDS = ("*", "×", "·", "⋅", "∗"), ("", "+", ")", ";", ",", ".")


@dataclass
class _Term:
    where: str
    copies: int = 1
    size: int = 0
    marks: Counter[str] = field(default_factory=Counter)
    parts: list[tuple["str | list[_Term]", str]] = field(default_factory=list)  # with its repeat

    @property
    def sole_type(self) -> str | None:
        match self:
            case _Term(copies=1, size=0, parts=[(str() as name, "")]) if not self.marks:
                return name
        return None


def from_equations(text: str) -> Constructors:
    return _Reader(text).grammar()


class _Reader:
    def __init__(self, text: str) -> None:
        self._scanner = Scanner(text, _WORD, "a grammar", GrammarError)
        self._unknowns, self._draft = self._scanner.defined_names(["="]), Draft()
        self._taken, self._has_atom, self._mark = set(self._unknowns), False, ""
        self._lookalikes = Lookalikes(self._unknowns)

    def grammar(self) -> Constructors:
        scanner = self._scanner
        sums: list[tuple[str, list[_Term]]] = []
        while scanner.next:
            if not scanner.next.isidentifier() or scanner.next in ("Z", *_SEQUENCES):
                raise scanner.unexpected("the name of an unknown")
            self._draft.define(scanner.next, scanner.where)
            name = scanner.takes(scanner.next)
            scanner.expect("=")
            sums.append((name, self._sum(0)))
            scanner.takes(";", ",", ".")
        if self._mark and not self._has_atom:
            raise GrammarError(f"the size is the power of Z, which is missing; is it {self._mark}?")
        for name, terms in sums:  # the list grows as it is read
            for number, term in enumerate(terms, 1):
                sums += self._add(name, self._unused(f"{name}_{number}"), term)
        return self._draft.finished()

    def _add(self, owner: str, name: str, term: _Term) -> list[tuple[str, list[_Term]]]:
        """Add the constructors of a term, and return the new types that they need."""
        letters = ("".join(w) for k in count(1) for w in product(ascii_lowercase, repeat=k))
        arguments, inner = [], {}
        for part, repeat in term.parts if term.copies else ():
            if not isinstance(part, str) and id(part) not in inner:  # a power repeats its part
                inner[id(part)] = self._unused(f"{name}_{next(letters)}"), part
                self._draft.define(inner[id(part)][0], part[0].where)
            arguments.append(
                argument_of(part if isinstance(part, str) else inner[id(part)][0], repeat)
            )
        own = Constructor(name, tuple(arguments), term.size, tuple(sorted(term.marks.items())))
        for copy in range(1, term.copies + 1):
            if term.copies > 1:
                own = own._replace(name=self._unused(f"{name}_{copy}"), group=name)
            self._draft.add(owner, own, term.where)
        return list(inner.values())

    def _unused(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def _sum(self, depth: int) -> list[_Term]:
        if depth > MAX_DEPTH:
            raise self._scanner.fault(f"brackets can be nested up to {MAX_DEPTH} deep")
        terms = [self._product(depth)]
        while self._scanner.takes("+"):
            terms.append(self._product(depth))
        return terms

    def _product(self, depth: int) -> _Term:
        scanner = self._scanner
        term = _Term(scanner.where)
        while True:
            factor = self._factor(depth)
            power = scanner.number("an exponent") if scanner.takes("^", "**") else 1
            if power > MAX_OWN_SIZE:
                raise scanner.fault(f"an exponent can be up to {MAX_OWN_SIZE:,}")
            term.copies *= factor.copies**power
            term.size += factor.size * power
            term.marks.update({mark: k * power for mark, k in factor.marks.items() if power})
            term.parts += factor.parts * power
            if term.copies > MAX_CONSTRUCTORS or len(term.parts) > MAX_ARGUMENTS:
                raise scanner.fault(
                    f"a term can have a coefficient up to {MAX_CONSTRUCTORS:,}, and up to "
                    f"{MAX_ARGUMENTS} factors that are classes"
                )
            if not scanner.takes(*_TIMES):
                if scanner.next in _ENDS or scanner.after_next == "=":
                    return term
                self._require_a_factor()

    def _require_a_factor(self) -> None:
        """With no * before it, a word may be a pasted exponent, an equation's number or prose."""
        scanner, word = self._scanner, self._scanner.next
        is_prose = word[1:].isalpha() and word.islower() and word not in self._unknowns
        if is_prose or scanner.starts_a_line or scanner.comes(r"\d|\(\s*[\w.]+\s*\)"):
            raise scanner.unexpected("'+', '*' or the next equation")

    def _factor(self, depth: int) -> _Term:
        scanner = self._scanner
        word, term = scanner.next, _Term(scanner.where)
        if word in ("-", "−", "/"):
            raise scanner.fault("classes are only added and multiplied; write Seq(T) for 1/(1 - T)")
        if word[:1].isdigit():
            term.copies = scanner.number("a coefficient")
        elif word == "(" or word in _SEQUENCES:
            is_list = scanner.takes(*_SEQUENCES)
            scanner.expect("(")
            terms = self._sum(depth + 1)
            scanner.expect(")")
            if len(terms) == 1 and not is_list:
                return terms[0]
            part = (terms[0].sole_type if len(terms) == 1 else None) or terms
            term.parts = [(part, "*" if is_list else "")]
        elif scanner.comes(QUOTED):
            self._mark = scanner.takes(word)[1:-1]
            term.marks[self._mark] = 1
        elif word not in self._unknowns and word.isalnum() and not is_normalized("NFKC", word):
            raise scanner.fault(f"write {word} in plain letters, and with ^ for a power")
        elif not word.isidentifier() or scanner.after_next == "=":
            raise scanner.unexpected("a factor")
        elif word in self._unknowns:
            if scanner.after_next == "(":
                raise scanner.fault(f"write {word} for {word}(z), and {word}*(...) for a product")
            term.parts = [(scanner.takes(word), "")]
        elif scanner.takes(*_ATOMS):
            term.size, self._has_atom = 1, True
        elif word[0].islower():
            self._require_a_mark(word)
            self._mark = scanner.takes(word)
            term.marks[word] = 1
        else:
            raise scanner.fault(f"{word} is not defined; a mark starts with a small letter")
        return term

    def _require_a_mark(self, word: str) -> None:
        """A name may be meant as a function, as a product such as uzT, or as an unknown."""
        scanner, escape = self._scanner, f"for a mark, write '{word}' in quotes"
        if word not in ("u", "v", "w") and scanner.after_next == "(":
            raise scanner.fault(f"the only function is Seq; for a mark, write {word}*(...)")
        if word in ("epsilon", "eps", "ε"):
            raise scanner.fault(f"write 1 for the empty object or, {escape}")
        others = [x for x in word if x not in _ATOMS and x not in self._unknowns]
        if not word.islower() or len(others) < min(len(word), _SHORTEST_WORD):
            raise scanner.fault(f"{word} looks like a product: write * in it or, {escape}")
        if like := self._lookalikes.like(word, by_style=word[1:2].isalpha()):
            raise scanner.fault(f"{word} is not defined, but looks like {like}; {escape}")
