"""`exact_law` on random programs, against the law worked out from each program's text."""

import itertools
import random
from collections import defaultdict
from fractions import Fraction

import pytest

import holobij as hb

FAILED = None  # the result of a try that is repeated


def program(rng, depth, may_fail=False):
    """A result, a draw with a program for each answer, a sum of two programs, or a retried one."""
    if depth == 0 or rng.random() < 0.1:
        return ["result", FAILED if may_fail and rng.random() < 0.4 else rng.randrange(4)]
    kind = rng.choice(["below", "bits", "coin", "choice", "sum", "retry"])
    if kind == "sum":
        return [kind, None, program(rng, depth - 1), program(rng, depth - 1)]
    if kind == "retry":
        return [kind, None, ["coin", [1, 3], ["result", 9], program(rng, depth - 1, True)]]
    odds = {
        "below": [1] * rng.randint(1, 3),
        "bits": [1] * 2 ** rng.randint(0, 2),
        "coin": [rng.choice([1, 2, 10**30]), rng.randint(0, 3)],
        "choice": [rng.randint(0, 3), rng.randint(1, 3), rng.choice([0, 1, 10**25])],
    }[kind]
    return [kind, odds, *(program(rng, depth - 1, may_fail) for _ in odds)]


def run(node, bits):
    kind, odds, *parts = node
    match kind:
        case "result":
            return odds() if callable(odds) else odds
        case "sum":
            return run(parts[0], bits) + run(parts[1], bits)
        case "retry":
            return bits.retry(lambda bits: run(parts[0], bits))
        case "below":
            answer = bits.below(len(odds))
        case "bits":
            answer = bits.bits(len(odds).bit_length() - 1)
        case "coin":
            answer = bits.coin(odds[1], sum(odds))
        case "choice":
            answer = bits.choice(odds)
    return run(parts[answer], bits)


def law_of(node):
    kind, odds, *parts = node
    law = defaultdict(Fraction)
    if kind == "result":
        law[odds] += 1
    elif kind == "sum":
        for (a, p), (b, q) in itertools.product(*(law_of(part).items() for part in parts)):
            law[a + b] += p * q
    elif kind == "retry":
        one_try = law_of(parts[0])
        success = 1 - one_try.pop(FAILED, 0)
        law.update({result: p / success for result, p in one_try.items()})
    else:
        for weight, part in zip(odds, parts, strict=True):
            for result, p in law_of(part).items() if weight else ():
                law[result] += p * weight / sum(odds)
    return dict(law)


def reachable_results(node):
    kind, odds, *parts = node
    if kind == "result":
        yield node
    for weight, part in zip(odds or [1, 1], parts, strict=False) if parts else ():
        yield from reachable_results(part) if weight else ()


@pytest.mark.parametrize("seed", range(150))
def test_the_law_is_that_of_the_text(seed):
    root = program(random.Random(seed), 3)
    assert hb.exact_law(lambda bits: run(root, bits)) == law_of(root)


@pytest.mark.parametrize("seed", range(150))
def test_one_place_with_other_randomness_is_refused(seed):
    rng = random.Random(seed)
    root, shared, calls = program(rng, 3), hb.BitSource(seed), itertools.count()
    rng.choice(list(reachable_results(root)))[1] = rng.choice(
        [
            lambda: hb.random_binary_tree(5).height(),
            lambda: len(hb.motzkin_trees.sample(4, rng=shared)),
            lambda: int(random.random() < 0.001),
            lambda: next(calls),
            lambda: rng.getrandbits(30),
        ]
    )
    with pytest.raises(ValueError, match="other randomness"):
        hb.exact_law(lambda bits: run(root, bits))
