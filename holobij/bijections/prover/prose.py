"""A proof in words. Each sentence stands for a condition that has been tested."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from holobij.bijections.combining import BySummand
from holobij.bijections.prover.derivation import (
    CarriedRules,
    Composition,
    Induction,
    Inference,
    OneCase,
    SideBySide,
)
from holobij.bijections.rules.measures import Balance, Linear, line_of
from holobij.bijections.rules.rule_sets import RuleSet
from holobij.bijections.size_maps import SAME_SIZE, line_text
from holobij.classes.specification.sorts import SIZE

_MOST_RULES, _LONGEST_RULE = 12, 64  # in a table of sizes
SYMMETRIC = "The rules are the same when they are read backwards, so the map is an involution."
ONLY_CHECKED = "Its statistics and images are checked, and are no part of this proof."


def argument(derivation: Sequence[Inference]) -> list[str]:
    claim, line = derivation[0].claim, derivation[0].line
    assert line is not None
    sizes = f"takes size n to {line_text(line)}{_keeping(claim.domain.marks)}"
    sentences = dict.fromkeys(filter(None, map(_sentence, derivation)))
    inductions = [inference for inference in derivation if isinstance(inference, Induction)]
    return [
        f"Proved: a bijection at every size, which {sizes}.",
        *sentences,
        *_of_rules(inductions),
    ]


def _sentence(inference: Inference) -> str:
    name, parts = inference.claim.name, inference.premises
    # A map with no name of its own is called phi, so the sides tell such parts apart.
    is_clear = len({part.name for part in parts}) == len(parts)
    names = " and ".join(part.name if is_clear else f"({part!r})" for part in parts)
    match inference:
        case CarriedRules():
            return f"The proof is of the rules that {name} carries, and not of its own code."
        case OneCase():
            return f"{name} goes between one case of {names} and its image."
        case Composition():
            return f"{name} applies {names} in turn, and each ends where the next starts."
        case SideBySide():
            pieces = "cases" if isinstance(inference.claim.forward, BySummand) else "half"
            return f"{name} applies {names}, each to its own {pieces}."
        case Induction() if inference.direction.is_backward:
            name = inference.direction.rules.declared.name
            return f"The inverse of {name} is its rules, read backwards."
    return ""


def _of_rules(inductions: Sequence[Induction]) -> Iterator[str]:
    every = dict.fromkeys(
        rules for inference in inductions for rules in inference.direction.rules.needed
    )
    for rules in every:
        if len(every) > 1:
            yield f"{rules.declared.name}: {rules.domain.node} → {rules.codomain.node}"
        for number, (sentence, *table) in enumerate(_points(rules), 1):
            yield f"{number}. {sentence}"
            yield from (f"     {row}" for row in table)


def _points(rules: RuleSet) -> Iterator[list[str]]:
    states = ", and each state," if rules.states else ""
    for direction, whole, side in (
        (rules.forward, "domain", "left"),
        (rules.backward, "codomain", "right"),
    ):
        cases = sum(1 for part in direction.parts for _ in part.decision.cases())
        count = f"{cases:,} case{'s' * (cases != 1)}"
        yield [f"Each object of the {whole}{states} matches exactly one {side} side ({count})."]
    yield ["Each rule uses each variable once on each side, with one type, so it can be undone."]
    line = line_of(rules)
    assert line is not None
    sizes = f"takes size n to {line_text(line)}"
    if rules.states:
        sizes = (
            "keeps the size" if line == SAME_SIZE.line else f"keeps the size, or on leaving {sizes}"
        )
    yield [f"Each rule {sizes}{_keeping(rules.domain.node.marks)}.", *_sizes(rules)]
    if rules.callees:
        yield ["Each call is on the whole domain of its map, so it gives each image just once."]
    if any(isinstance(c, RuleSet) and rules in c.needed for c in rules.callees.values()):
        yield ["Sizes fall around each cycle of calls, so all this holds by induction on the size."]
    if rules.states:
        yield ["No state comes twice in a run, and a size has finitely many, so each run ends."]


def _keeping(marks: Sequence[str]) -> str:
    return f" and keeps {', '.join(marks)}" if marks else ""


def _sizes(rules: RuleSet) -> list[str]:
    width = max(len(rule.text) for rule in rules.written)
    if len(rules.written) > _MOST_RULES or width > _LONGEST_RULE:
        return []
    balances = ((step.rule.text, Balance(rules, step)) for step in rules.forward.steps)
    rows = (
        f"{text:{width}}   {_text(b.start(SIZE))} → {_text(b.end(SIZE))}" for text, b in balances
    )
    return list(dict.fromkeys(rows))


def _text(form: Linear) -> str:
    names = sorted(name for name in form if name is not None)
    terms = [f"{'' if form[name] == 1 else f'{form[name]} '}|{name}|" for name in names]
    constant = form.get(None, Fraction(0))
    return " + ".join(terms + [str(constant)] * (bool(constant) or not terms)).replace("+ -", "- ")
