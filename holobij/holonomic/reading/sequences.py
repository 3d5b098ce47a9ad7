"""Reading the terms of a sequence: a list, a dict, text with commas, or an OEIS b-file."""

import os
import re
from collections.abc import Iterable, Iterator, Mapping
from itertools import islice
from typing import Any

from holobij._base import columns
from holobij._base.arguments import is_index, natural, ordered
from holobij._base.decoding import FormatError, decoded, naming
from holobij._base.files import content_of
from holobij._base.text import brief
from holobij.holonomic.reading.equation import exact

MAX_GIVEN = 100_000
MAX_BITS = 1 << 28  # of all the terms together
MAX_OFFSET = 10_000
_MAX_CHARACTERS = MAX_BITS // 3
_ONE_WORD = re.compile(r"(?=.*[^\W\d_])[^\s,;]++")
_OEIS_TAG = re.compile(r"(?m)^[ \t]*+(?:%([A-Za-z]) ++)?A[0-9]{6}\b *+[,:]?")
_OTHER_BRACKETS = re.compile(  # around several values, since (5) may be negative
    r"(?:\bc)?[({](?=[^(){}]*?\d[,;\s]++[-+\d])([^(){}]*+)[)}]"
)
_HAS_INDICES = re.compile(r"(?m)^\d++[ \t,;]++-?\d++[ \t]*+$")
_LAST_DOTS = re.compile(r"(?:,\s*+)?(?<!\.)(?<!\. )(?:(?:\. ?){3,}+|…)(?=[\s#;\]]*+\Z)")
_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


def terms_of(given: Any, offset: Any, encoding: str | None = None) -> tuple[int, list[Any]]:
    """Return the index of the first term, and the terms as sympy's rationals."""
    is_a_word = isinstance(given, str) and _ONE_WORD.fullmatch(given)  # it may name a pipe
    if is_a_word and not os.path.exists(given):
        raise ValueError(f"{brief(given, 200)} is no list of terms, and no file has that name")
    if (
        is_a_word
        or isinstance(given, os.PathLike)
        or (isinstance(given, str) and os.path.isfile(given))
    ):
        with naming(os.fspath(given)):
            return _settled(*_from_text(decoded(content_of(given), encoding)), offset)
    if isinstance(given, bytes):
        raise TypeError(f"terms must be a list of numbers, or text, not {brief(given)}")
    if isinstance(given, str):
        return _settled(*_from_text(given), offset)
    if isinstance(given, Mapping):
        return _settled(*_from_dict(given), offset)
    return _settled(None, given, offset)


def _settled(own: int | None, terms: Any, offset: Any) -> tuple[int, list[Any]]:
    """`own` is the first index, if the terms came with indices."""
    if offset is not None and own not in (None, natural(offset, "the offset")):
        raise ValueError(f"the terms start at index {own}, and the offset is given as {offset}")
    if (first := natural(offset or 0 if own is None else own, "the first index")) > MAX_OFFSET:
        raise ValueError(f"the first index can be up to {MAX_OFFSET:,}")
    return first, within_the_limits(map(_rational, ordered(terms, "terms")))


def within_the_limits(terms: Iterable[Any]) -> list[Any]:
    kept, bits = [], 0
    for term in islice(terms, MAX_GIVEN + 1):
        kept.append(term)
        if (bits := bits + term.p.bit_length() + term.q.bit_length()) > MAX_BITS:
            raise ValueError(f"guess takes terms of up to {MAX_BITS:,} bits in all")
    if len(kept) > MAX_GIVEN:
        raise ValueError(f"guess takes up to {MAX_GIVEN:,} terms")
    return kept


def _rational(value: Any) -> Any:
    if not (term := exact(value)).is_Rational:
        raise TypeError("guess takes integers or fractions; give each parameter a value first")
    return term


def _from_dict(terms: Mapping[Any, Any]) -> tuple[int, Iterator[Any]]:
    if strays := [key for key in terms if not is_index(key)]:
        raise TypeError(f"the keys of a dict of terms are indices, not {brief(strays[0])}")
    indices = range(first := int(min(terms, default=0)), first + len(terms))
    if (gap := next((index for index in indices if index not in terms), None)) is not None:
        raise ValueError(f"a dict of terms needs every index from its first, but lacks {gap}")
    return first, (terms[index] for index in indices)


def _from_text(text: str) -> tuple[int | None, Iterator[Any]]:
    if len(text) > _MAX_CHARACTERS or text.count("\n") > 4 * MAX_GIVEN:
        raise ValueError(
            f"guess takes up to {MAX_GIVEN:,} terms, in {_MAX_CHARACTERS:,} characters"
        )
    text = _without_oeis_tags(columns.uncommented(text, "#`"))
    if _HAS_INDICES.search(text):  # then no value has a line to itself, and #OEIS! is a comment
        text = re.sub(r"(?m)^#[^\s,;]*+[ \t]*+$", "#", text)
    text = _LAST_DOTS.sub("", _OTHER_BRACKETS.sub(r"[\1]", text))
    _, rows = columns.heading_and_rows(text)
    decimals = {x: row for row in rows if "." in row.text for x in row.cells if "." in x[:-1]}
    if decimals and all(map(_THOUSANDS.fullmatch, decimals)):
        cell, row = next(iter(decimals.items()))
        raise row.fault("can be read in two ways: write an integer or a fraction", cell)
    first = columns.first_index(rows)
    return first, (term for row in rows for term in columns.numbers_in(row)[first is not None :])


def _without_oeis_tags(text: str) -> str:
    """An entry's lines %S, %T and %U are one list."""
    parts = [tag for tag in _OEIS_TAG.finditer(text) if tag[1]]
    for tag, expected in zip(parts, "STU?", strict=False):
        if tag[1] != expected:
            line = text.count("\n", 0, tag.start()) + 1
            raise FormatError(
                f"line {line}: %{tag[1]} is out of place: give only %S, %T and %U, in turn"
            )
    return _OEIS_TAG.sub(lambda tag: "[" * (tag[1] == "S"), text) + "]" * bool(parts)
