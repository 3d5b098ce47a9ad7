"""The limit of substituting definitions into each other, starting from 0.

The constant terms are iterated until they settle. The iteration then goes on from those terms
+ O(z), in arithmetic that tracks what is known. If it learns more of each series, the map contracts
that neighbourhood, so it has exactly one solution there, and these are its terms.
"""

from collections.abc import Mapping
from typing import Any

from holobij._base.graphs import strong_components
from holobij.holonomic.evaluation import Arithmetic, UndefinedError
from holobij.holonomic.series import NoTermError, Series
from holobij.holonomic.system import System

_LONGEST_CONSTANT = 4000  # characters; one that does not settle may double its length each round


class NoLimitError(Exception):
    """The iteration is not seen to converge."""


def limit(system: System, arithmetic: Arithmetic, known: Mapping[Any, Series]) -> dict[Any, Series]:
    """The series of each unknown, beside the known ones."""
    if (definitions := system.definitions) is None:
        raise NoLimitError
    values = dict(known)
    needs = {y: system.letters_in(side) for y, side in definitions.items()}
    for component in strong_components(definitions, lambda y: filter(needs[y].__contains__, needs)):
        block = [y for y in definitions if y in component]
        own = {unknown: definitions[unknown] for unknown in block}
        if len(block) == 1 and block[0] not in needs[block[0]]:
            values[block[0]] = arithmetic.value(own[block[0]], values)
            continue
        try:
            values |= _constant_terms(own, arithmetic, values)
            _contract(own, arithmetic, values)
        except (NoTermError, UndefinedError):
            raise NoLimitError from None
    return values


def _constant_terms(
    block: Mapping[Any, Any], arithmetic: Arithmetic, known: Mapping[Any, Series]
) -> dict[Any, Series]:
    terms = dict.fromkeys(block, arithmetic.domain.zero)
    values = {**known, **{unknown: arithmetic.exact([]) for unknown in block}}
    for _ in range(len(block) + 2):
        before = dict(terms)
        for unknown, definition in block.items():
            terms[unknown] = _constant_term(arithmetic.value(definition, values))
            values[unknown] = arithmetic.exact([terms[unknown]])
        if terms == before:
            return {unknown: Series(arithmetic.domain, [term]) for unknown, term in terms.items()}
    raise NoLimitError


def _contract(block: Mapping[Any, Any], arithmetic: Arithmetic, values: dict[Any, Series]) -> None:
    constants = {unknown: _constant_term(values[unknown]) for unknown in block}
    for _ in range((len(block) + 1) * arithmetic.length):
        before = [values[unknown].end for unknown in block]
        for unknown, definition in block.items():
            values[unknown] = arithmetic.value(definition, values)
            if _constant_term(values[unknown]) != constants[unknown]:
                raise NoLimitError
        if before == [values[unknown].end for unknown in block]:
            break
    if min(values[unknown].end for unknown in block) < 2:
        raise NoLimitError


def _constant_term(series: Series) -> Any:
    if series.low < 0 or series.end < 1:
        raise NoLimitError
    if len(repr(term := series.between(0, 1)[0])) > _LONGEST_CONSTANT:
        raise NoLimitError
    return term
