"""The reader of the symbolic method: S = 1 + Z*S + u*Z^2*Seq(N).

The k-th term of S is the constructor S_k. With a coefficient, it is the group of S_k_1, S_k_2 and
so on. A sum in brackets, or the item of a sequence, becomes a type: S_k_a, S_k_b and so on.
"""

from collections import Counter
from dataclasses import dataclass, field
from itertools import count, product
from string import ascii_lowercase

from holobij._base.equations.reader import read_grammar
from holobij._base.equations.syntax import (
    USUAL_VARIABLES,
    Equation,
    Expression,
    clashing_calls,
    doubtful_use,
    usual_variable,
    written,
)
from holobij._base.equations.words import ATOMS
from holobij._base.scanner import checked_text
from holobij.classes.specification.operators import argument_of
from holobij.classes.specification.specification import Constructor
from holobij.grammars.readers.draft import (
    MAX_ARGUMENTS,
    MAX_CONSTRUCTORS,
    MAX_OWN_SIZE,
    Draft,
    GrammarError,
)
from holobij.grammars.readers.lookalikes import Lookalikes
from holobij.grammars.typed_vocabulary import TypedVocabulary

_MAX_DIGITS = 9
_EMPTY_OBJECTS = ("epsilon", "eps", "ε")
_NO_CLASS = {
    "negative": "classes are only added and multiplied, so there is no subtraction; write Seq(T) "
    "for 1/(1 - T)",
    "reciprocal": "classes are only added and multiplied, so there is no division; write Seq(T) "
    "for 1/(1 - T)",
    "root": "classes are only added and multiplied, so there is no root; write the equation that "
    "the root solves",
}


@dataclass
class _Term:
    start: int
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


def from_equations(text: str) -> TypedVocabulary:
    return _Reader(text).grammar()


class _Reader:
    def __init__(self, text: str) -> None:
        reading = read_grammar(checked_text(text, "a grammar", GrammarError), GrammarError)
        self._source, self._equations = reading.source, reading.equations
        self._draft = Draft()
        self._sides = [self._definition(equation) for equation in self._equations]
        self._unknowns = {name for name, _ in self._sides}
        self._taken, self._lookalikes = set(self._unknowns), Lookalikes(self._unknowns)
        self._atoms = self._size_letters()
        self._require_calls_in_the_size()
        if not reading.is_plain:
            self._require_no_composition()

    def grammar(self) -> TypedVocabulary:
        sums = [(name, self._sum(right)) for name, right in self._sides]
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
                self._draft.define(inner[id(part)][0], self._source.where(part[0].start))
            arguments.append(
                argument_of(part if isinstance(part, str) else inner[id(part)][0], repeat)
            )
        own = Constructor(name, tuple(arguments), term.size, tuple(sorted(term.marks.items())))
        for copy in range(1, term.copies + 1):
            if term.copies > 1:
                own = own._replace(name=self._unused(f"{name}_{copy}"), group=name)
            self._draft.add(owner, own, self._source.where(term.start))
        return list(inner.values())

    def _unused(self, name: str) -> str:
        while name in self._taken:
            name += "_"
        self._taken.add(name)
        return name

    def _definition(self, equation: Equation) -> tuple[str, Expression]:
        left, right = equation.left, equation.right
        if left.kind != "name" or right is None:
            cause = "expected the name of an unknown, alone before =, as in T = Z + Z*T^2"
            raise self._source.fault(left.start, cause)
        self._draft.define(left.text, self._source.where(left.start))
        return left.text, right

    def _size_letters(self) -> set[str]:
        """Z and z. With calls, or with neither, it is the letter that `derive` would take."""
        places = {k: start for each in self._equations for k, start in each.names.items()}
        free = [name for name in places if name not in self._unknowns]
        if "Z" in self._unknowns and not {*USUAL_VARIABLES} & {*free}:
            raise self._source.fault(places["Z"], "expected the name of an unknown, not the atom Z")
        if call := next((call for each in self._equations for call in each.calls), None):
            return {str(usual_variable(call[1:]))}
        if atoms := {*ATOMS} & {*free}:
            return atoms
        letter = usual_variable(free) or ""
        is_alone = len(free) == len(letter) == 1 and letter.islower() and letter != "ε"
        if self._unknowns & {*USUAL_VARIABLES} and ("y" in free or letter not in USUAL_VARIABLES):
            letter, is_alone = "", False  # `derive` would take that unknown for the variable
        if is_alone or letter in USUAL_VARIABLES:
            return {letter}
        marks = {name: places[name] for name in free if name[0].islower()}
        marks |= {k: start for each in self._equations for k, start in each.quoted.items()}
        for mark, start in marks.items():
            if mark not in _EMPTY_OBJECTS or start != places.get(mark):
                cause = f"the size is the power of Z, which is missing; is it {mark}?"
                raise self._source.fault(start, cause)
        return set()

    def _require_calls_in_the_size(self) -> None:
        """T(z) and T(z, u) are T."""
        calls = {call: start for each in self._equations for call, start in each.calls.items()}
        for call, start in calls.items():
            name, *arguments = call
            if name not in self._unknowns:
                raise self._not_a_function(name, start)
            size = usual_variable(arguments)
            if size not in self._atoms - {"n"} or self._unknowns & {*arguments}:
                cause = (
                    f"{written(call)} is no series in the size; for a product, write {name}*(...)"
                )
                raise self._source.fault(start, cause)
        if clash := clashing_calls(calls):
            cause = f"a class has one series, but here are {' and '.join(map(written, clash))}"
            raise self._source.fault(calls[clash[1]], cause)

    def _require_no_composition(self) -> None:
        calls = [call for each in self._equations for call in each.calls]
        uses = [use for each in self._equations for use in each.uses]
        known = {*self._atoms, *(letter for call in calls for letter in call[1:])}
        if use := doubtful_use(uses, self._unknowns, {call[0] for call in calls}, known):
            raise self._not_a_function(use.name, use.start)

    def _not_a_function(self, name: str, start: int) -> ValueError:
        cause = f"the only function is Seq; for a product, write {name}*(...)"
        return self._source.fault(start, cause)

    def _sum(self, expression: Expression) -> list[_Term]:
        terms = expression.parts if expression.kind == "sum" else [expression]
        return list(map(self._product, terms))

    def _product(self, expression: Expression) -> _Term:
        term = _Term(expression.start)
        for part in expression.parts if expression.kind == "product" else [expression]:
            factor = self._factor(part.parts[0] if part.kind == "power" else part)
            power = self._exponent(part.parts[1]) if part.kind == "power" else 1
            term.copies *= factor.copies**power
            term.size += factor.size * power
            term.marks.update({mark: k * power for mark, k in factor.marks.items() if power})
            term.parts += factor.parts * power
            if term.copies > MAX_CONSTRUCTORS or len(term.parts) > MAX_ARGUMENTS:
                raise self._source.fault(
                    part.start,
                    f"a term can have a coefficient up to {MAX_CONSTRUCTORS:,}, and up to "
                    f"{MAX_ARGUMENTS} factors that are classes",
                )
        return term

    def _factor(self, expression: Expression) -> _Term:
        kind, start, text, parts = expression
        term = _Term(start)
        if kind in _NO_CLASS:
            raise self._source.fault(start, _NO_CLASS[kind])
        if kind == "number":
            term.copies = self._number(expression, "a coefficient")
        elif kind == "quoted":
            term.marks[text] = 1
        elif kind == "product":  # \frac
            return self._product(expression)
        elif kind != "name":
            terms, is_list = self._sum(parts[0]), kind == "sequence"
            if len(terms) == 1 and not is_list:
                return terms[0]
            part = (terms[0].sole_type if len(terms) == 1 else None) or terms
            term.parts = [(part, "*" if is_list else "")]
        elif text in self._unknowns:
            term.parts = [(text, "")]
        elif text in self._atoms:
            term.size = 1
        else:
            self._require_a_mark(text, start)
            term.marks[text] = 1
        return term

    def _exponent(self, expression: Expression) -> int:
        if expression.kind == "number":
            power = self._number(expression, "an exponent")
        elif any(kind in _NO_CLASS for kind in _kinds_in(expression)):
            cause = "an exponent is a whole number from 0 up, since a class has no root or inverse"
            raise self._source.fault(expression.start, cause)
        else:
            terms = self._sum(expression.parts[0] if expression.kind == "group" else expression)
            if any(term.size or term.marks or term.parts for term in terms):
                raise self._source.fault(expression.start, "an exponent is a whole number")
            power = sum(term.copies for term in terms)
        if power > MAX_OWN_SIZE:
            raise self._source.fault(expression.start, f"an exponent can be up to {MAX_OWN_SIZE:,}")
        return power

    def _number(self, number: Expression, role: str) -> int:
        if not number.text.isdigit():
            wanted = f"a whole number from 0 up as {role}"
            raise self._source.unexpected(number.start, number.text, wanted)
        if len(number.text) > _MAX_DIGITS:
            raise self._source.fault(number.start, f"{role} is too large")
        return int(number.text)

    def _require_a_mark(self, word: str, start: int) -> None:
        """A name may be meant as an unknown, or as the empty object."""
        escape = f"for a mark, write '{word}' in quotes"
        if not word[0].islower():
            cause = f"{word} is not defined; a mark starts with a small letter"
        elif word in _EMPTY_OBJECTS:
            cause = f"write 1 for the empty object or, {escape}"
        elif like := self._lookalikes.like(word, by_style=word[1:2].isalpha()):
            cause = f"{word} is not defined, but looks like {like}; {escape}"
        else:
            return
        raise self._source.fault(start, cause)


def _kinds_in(expression: Expression) -> set[str]:
    return {expression.kind}.union(*map(_kinds_in, expression.parts))
