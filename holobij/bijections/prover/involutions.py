"""A map is its own inverse if its rules are the same when they are read backwards."""

from collections.abc import Hashable

from holobij.bijections.claim import Claim
from holobij.bijections.rules.chains import ByRules
from holobij.bijections.rules.patterns import (
    Step,
    Term,
    TypedPattern,
    Variable,
    preorder,
    variables,
)


def is_symmetric(claim: Claim) -> bool:
    """The claim must be proved, so that its rules read backwards are its inverse."""
    return isinstance(claim.forward, ByRules) and all(
        not rules.lent
        and rules.domain.node == rules.codomain.node
        and {*map(_normal_form, rules.forward.steps)} == {*map(_normal_form, rules.backward.steps)}
        for rules in claim.forward.direction.rules.needed
    )


def _normal_form(step: Step) -> Hashable:
    """Steps share it if they differ only in their variables' names and their calls' order."""
    values: dict[str, Hashable] = {v.name: k for k, v in enumerate(variables(step.start))}

    def written(pattern: TypedPattern) -> Hashable:
        return tuple(
            part.symbol if isinstance(part, Term) else (values[part.name], part.sort.heads)
            for part in preorder(pattern)
        )

    for name, argument, result in step.calls:
        if not isinstance(result, Variable):
            return step  # which equals no other
        values[result.name] = name, written(argument)
    assert step.end is not None
    return written(step.start), written(step.end), step.from_state, step.to_state
