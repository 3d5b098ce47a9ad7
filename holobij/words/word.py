"""Arity words: reading them from text or numbers, checking them, and writing them."""

import re
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from holobij.kernels import words
from holobij.kernels.runtime import run
from holobij.support.arguments import natural
from holobij.support.text import brief

Word: TypeAlias = NDArray[np.signedinteger[Any]]

_BYTE = np.dtype(np.int8)
_ZERO = ord("0")
_INTEGERS = re.compile(r"\s*+(?:-?\d++(?:(?:,|\s*+,|\s)\s*+-?\d++)*+)?\s*+", re.ASCII)


def word_type(largest_arity: int) -> type[np.signedinteger[Any]]:
    """Return the type of a word's entries. It is signed, so that `word - 1` is right."""
    return np.int8 if largest_arity <= 127 else np.int32


def narrowed(word: Word) -> Word:
    """The same word, in the narrowest type that holds it."""
    if word.dtype is _BYTE:  # several times as quick as `==`
        return word
    return word.astype(word_type(int(word.max(initial=0))), copy=False)


def checked_word(arities: str | Iterable[int]) -> Word:
    """Return a new array that holds the word of one tree, or say why it is not one."""
    word = _parse(arities) if isinstance(arities, str) else as_integers(arities, "arities")
    if len(word) == 0:
        raise ValueError("an empty word is not a tree: the smallest tree is 0")
    if word.min() < 0:
        node = word.argmin()
        raise ValueError(f"node {node} has the negative arity {word[node]}")
    if (largest := int(word.max())) >= max(len(word), 10):
        raise ValueError(f"node {word.argmax()} has {largest} children, more than the word holds")
    word = word.astype(word_type(largest))
    end = run(words.end_of_tree, word, 0, work=len(word) // 8)
    if end < 0:
        missing = int(word.sum(dtype=np.int64)) + 1 - len(word)
        raise ValueError(f"the word ends too soon: after node {len(word) - 1}, {missing} missing")
    if end < len(word):
        raise ValueError(f"the tree is complete at node {end - 1}, but the word goes on")
    return word


def word_text(word: Word) -> str:
    """Write a word as digits, or with commas where an arity passes 9."""
    if word.max() <= 9:
        return str((word + _ZERO).astype(np.uint8).data, "ascii")
    return ",".join(map(str, word.tolist()))


def parse_integers(text: str) -> Word:
    """Read integers that are set apart by commas or spaces."""
    text = text.replace("\xa0", " ")
    if (end := _INTEGERS.match(text).end()) < len(text):  # type: ignore[union-attr]
        if text[end] == "," and text[end + 1 :].strip() and text[:end].strip():
            end = len(text) - len(text[end + 1 :].lstrip())  # the fault is after the comma
        raise ValueError(f"unexpected {text[end]!r} at column {end + 1}")
    return np.fromstring(text.replace(",", " ").strip(), np.int64, sep=" ")


def _parse(text: str) -> Word:
    digits = text.strip()
    if digits.isascii() and digits.isdigit():
        return np.frombuffer(digits.encode(), np.int8) - np.int8(_ZERO)
    return parse_integers(text)


def as_integers(values: Iterable[int], name: str) -> Word:
    word = None
    if isinstance(values, Iterable) and not isinstance(values, bytes | set | frozenset | dict):
        with suppress(ValueError):  # ragged lists
            word = np.asarray(values if isinstance(values, np.ndarray) else list(values))
    if word is None or word.ndim != 1 or (word.size and word.dtype.kind not in "iu"):
        raise TypeError(
            f"{name} must be a sequence of integers, not {brief(values)}{tree_hint(values)}"
        )
    return word


def tree_hint(value: object) -> str:
    """For an error, where something that has a tree was given in place of it."""
    return "; its shape is its .tree" if hasattr(type(value), "tree") else ""


def checked_node(node: int, size: int) -> int:
    """Return `node` as an int, if a tree of this size has such a node."""
    if natural(node, "a node") >= size:
        raise ValueError(f"a tree of {size} nodes has no node {brief(node)}")
    return int(node)
