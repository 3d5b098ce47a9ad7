"""The prover against the checker, and both against a plain reading of the rules."""

from collections import Counter
from functools import cache
from itertools import repeat

import pytest

import holobij as hb
from holobij.bijections.rules.syntax import RulesError
from holobij.classes.combinatorial_class import node_of
from holobij.classes.members import marks_of
from tests.oracles.random_rules import Maker, Stuck, cases, image_of, term_of

SEEDS, MOST_OBJECTS = range(80), 150


@cache
def bijections(seed):
    found = []
    for declared in cases(seed):
        try:
            found.append((declared, declared.bijection()))
        except RulesError as error:  # some damage shows in the text
            assert found and str(error).startswith("line ")
    return [(declared, phi, phi.prove()) for declared, phi in found]


def largest_size(phi):
    sizes = [n for n in range(10) if sum(map(phi.domain.count, range(n + 1))) <= MOST_OBJECTS]
    return max(*sizes, next(n for n in range(99) if phi.domain.count(n)), 0)


def plain_image(seed, declared, value):
    maker = Maker(seed)

    def allows(bound, head):
        heads = [own[0] for own in maker.constructors(bound)] if bound in maker.rules else [bound]
        return bound is None or head in heads

    return image_of(declared, term_of(value), allows, repeat(True, 60))


def outcome(phi, value):
    try:
        return phi(value)
    except ValueError as error:
        return error


def assert_really_fails(phi, failure):
    law, witness = failure.law, failure.witness
    if law == "injective":
        first, second = witness
        assert first != second and first in phi.domain and second in phi.domain
        assert phi(first) == phi(second)
    elif law == "surjective":
        assert witness in phi.codomain
        size = phi.codomain.size(witness)
        if phi.domain.count(size) < 20 * MOST_OBJECTS:
            assert all(outcome(phi, x) != witness for x in phi.domain.objects(size))
    elif law == "size":
        assert phi.codomain.size(phi(witness)) != phi.domain.size(witness)
    elif law == "marks":
        assert marks_of(node_of(phi.codomain), phi(witness)) != marks_of(
            node_of(phi.domain), witness
        )
    else:
        assert law in ("exception", "function", "image") and witness in phi.domain
        assert isinstance(outcome(phi, witness), ValueError)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_prover_agrees_with_the_checker(seed):
    for declared, phi, proof in bijections(seed):
        # As a function, the map is checked with nothing of what the prover rests on.
        as_function = hb.Bijection(phi.domain, phi.codomain, phi.forward)
        for failure in proof.failures:
            assert_really_fails(phi, failure)
        if proof.verdict == "not proved":
            continue
        report = as_function.check(largest_size(phi))
        if proof.ok:
            report.raise_if_failed()
            phi.check(largest_size(phi)).raise_if_failed()
        elif not report.ok and not declared.states and "self" not in phi.rules:
            assert proof.failures[0].size <= report.failures[0].size


@pytest.mark.parametrize("seed", SEEDS)
def test_compiled_rules_do_what_they_say(seed):
    for declared, phi, _ in bijections(seed):
        sizes = range(largest_size(phi) + 1)
        for value in [x for size in sizes for x in phi.domain.objects(size)][::5]:
            try:
                expected = plain_image(seed, declared, value)
            except Stuck as stuck:
                assert stuck.args == ("endless",) or isinstance(outcome(phi, value), ValueError)
            else:
                if isinstance(found := outcome(phi, value), ValueError):
                    images = phi.codomain.objects(phi.domain.size(value))
                    assert expected not in map(term_of, images)
                else:
                    assert term_of(found) == expected


def test_the_random_rules_reach_every_verdict_and_law():
    proofs = [proof for seed in SEEDS for _, _, proof in bijections(seed)]
    verdicts = Counter(proof.verdict for proof in proofs)
    assert min(verdicts["proved"], verdicts["refuted"]) > 50 > verdicts["not proved"] > 0
    laws = {failure.law for proof in proofs for failure in proof.failures}
    assert laws >= {"exception", "function", "image", "size", "marks", "injective", "surjective"}
