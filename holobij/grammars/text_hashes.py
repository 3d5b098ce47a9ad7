"""Keyed hashes of the texts of many objects. Objects with one text have one hash."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise

import numpy as np

from holobij._base.runtime import run
from holobij.classes.row_forms import Offsets
from holobij.grammars.layout import Plans
from holobij.grammars.vocabulary import Vocabulary
from holobij.kernels.distinct import PRIME, Runs, WordHashes, hash_runs, hash_texts


def text_hashers(vocabulary: Vocabulary, key: int) -> list[Callable[[Runs], Offsets]]:
    """One for each notation."""
    return [
        partial(_of_written_texts, vocabulary, key)
        if separator is None
        else partial(_of_texts, _word_hashes(plans, separator, key), key)
        for plans, separator in vocabulary.notations()
    ]


def token_hashes(runs: Runs, key: int) -> Offsets:
    hashes = np.empty(len(runs.offsets) - 1, np.int64)
    run(hash_runs, runs, key, hashes, work=len(runs.tokens))
    return hashes


def _of_texts(words: WordHashes, key: int, runs: Runs) -> Offsets:
    hashes = np.empty(len(runs.offsets) - 1, np.int64)
    waiting = np.empty(np.diff(runs.offsets).max() * np.diff(words.starts).max() + 2, np.int64)
    run(hash_texts, runs, words, key, waiting, hashes, work=4 * len(runs.tokens))
    return hashes


def _of_written_texts(vocabulary: Vocabulary, key: int, runs: Runs) -> Offsets:
    tokens = runs.tokens.tolist()
    texts = [vocabulary.text(tokens[a:b], None) for a, b in pairwise(runs.offsets.tolist())]
    letters = np.frombuffer("".join(texts).encode("utf-32-le", "surrogatepass"), np.int32)
    return token_hashes(Runs(letters.copy(), np.cumsum([0, *map(len, texts)])), key)


def _word_hashes(first: Plans, separator: str, key: int) -> WordHashes:
    every, numbers, width = [first], {id(first): 0}, 0
    for plans in every:  # the list grows as it is read
        width = max(width, max(plans) + 1)
        for step in (step for steps in plans.values() for step in steps):
            if isinstance(step, dict) and numbers.setdefault(id(step), len(every)) == len(every):
                every.append(step)
    words: dict[str, int] = {}
    rows = [plans.get(token, []) for plans in every for token in range(width)]
    steps = [
        -1 - numbers[id(step)] if isinstance(step, dict) else words.setdefault(step, len(words))
        for row in rows
        for step in row
    ]
    base = PRIME // 2 + key // 4
    factors = [pow(base, len(word + separator), PRIME) for word in words]
    terms = [_polynomial_hash(word + separator, base) for word in words]
    columns = np.cumsum([0, *map(len, rows)]), steps, factors, terms
    return WordHashes(width, *(np.array(column, np.int64) for column in columns))


def _polynomial_hash(text: str, base: int) -> int:
    state = 0
    for letter in text:
        state = (state * base + ord(letter) + 1) % PRIME
    return state
