"""Boltzmann tuning, which keeps a table within the range of doubles. It never decides the law.

With the weight z on each unit of size, divide each state by its total weight. Its entries are then
probabilities. z is chosen so that the mean size is near the size wanted, or else near its
singularity, where the entries vary slowly. Decimals are used, since their arithmetic is the same on
every machine, and they do not overflow.
"""

import heapq
from collections.abc import Callable, Mapping
from decimal import MAX_EMAX, MIN_EMIN, ROUND_HALF_EVEN, Context, Decimal, Overflow, localcontext
from fractions import Fraction
from typing import NamedTuple

from holobij.classes.specification.normal_form import NormalForm, Pair, parts_of
from holobij.kernels.normal_forms import NONE

_CONTEXT = Context(30, ROUND_HALF_EVEN, MIN_EMIN, MAX_EMAX, 1, 0, [], [Overflow])
_TOLERANCE, _MOST_STEPS = Decimal("1e-14"), 100
_ZERO, _ONE = Decimal(0), Decimal(1)


class Scales(NamedTuple):
    z: Fraction
    exponents: dict[int, int]  # a state's entries are divided by 2 to this power
    chances: list[Decimal]  # that each option is taken, in an object of any size


def scales_for(
    normal_form: NormalForm, weights: Mapping[int, Fraction], size: int, tick: Callable[[], None]
) -> Scales:
    """Every state must have an object. `tick` is called now and then."""
    with localcontext(_CONTEXT):
        equations = _Equations(normal_form, weights)
        z, totals = _search(equations, size, tick)
        exponents, log_2 = {NONE: 0}, Decimal(2).ln()
        for number in normal_form.least:
            if isinstance(state := normal_form.states[number], Pair):  # so a pair needs no weight
                exponents[number] = exponents[state.left] + exponents[state.right]
            else:
                exponents[number] = round(totals[number].ln() / log_2)
        return Scales(Fraction(z), exponents, equations.chances(z, totals))


def _search(
    equations: "_Equations", size: int, tick: Callable[[], None]
) -> tuple[Decimal, list[Decimal]]:
    """Bisect for the largest z at which the totals are finite and the mean is at most the size."""
    normal_form = equations.normal_form
    least, greatest = normal_form.least[0], normal_form.greatest[0]
    # The mean never reaches an end of the range of sizes.
    twice_the_mean = max(2 * least + 1, min(2 * size, 2 * greatest - 1))
    totals = [_ZERO] * len(normal_form.states)
    low = high = None
    z, stride = _ONE, Decimal(2)
    while low is None or high is None or high > low * (1 + _ONE / (4 * size + 4)):
        tick()
        found = equations.solved(z, totals)
        if found and 2 * found[1] <= twice_the_mean:
            low, totals = z, found[0]
            if least == greatest:
                break
        else:
            high = z
        if low is None or high is None:
            z, stride = z * stride if high is None else z / stride, stride * stride
        else:
            z = (low * high).sqrt()
    assert low is not None
    return low, totals


class _Equations:
    """The total weight of each state, as a function of the others."""

    def __init__(self, normal_form: NormalForm, weights: Mapping[int, Fraction]) -> None:
        self.normal_form, self._pivots = normal_form, _pivots(normal_form)
        self._weights = {t: Decimal(w.numerator) / w.denominator for t, w in weights.items()}

    def solved(self, z: Decimal, below: list[Decimal]) -> tuple[list[Decimal], Decimal] | None:
        """The totals and the root's mean size, by Newton's method from smaller totals."""
        totals = [*below, _ONE]  # the last is for NONE
        try:
            factors = self._factors(z)
            for _ in range(_MOST_STEPS):
                for number in self.normal_form.least:  # this gets every total above 0
                    totals[number] = self._value(number, factors, totals)
                rows, errors, slopes = self._linearized(factors, totals)
                is_close = all(e <= _TOLERANCE * t for e, t in zip(errors, totals, strict=False))
                if not _solve(rows, errors, slopes, self._pivots):
                    return None
                if is_close:
                    return totals[:-1], slopes[0] / totals[0]
                totals[:-1] = [total + step for total, step in zip(totals, errors, strict=False)]
        except Overflow:
            pass
        return None

    def chances(self, z: Decimal, totals: list[Decimal]) -> list[Decimal]:
        return [
            factor * (_ONE if then == NONE else totals[then]) / total
            for total, own in zip(totals, self._factors(z), strict=True)
            for factor, _, then in own
        ]

    def _factors(self, z: Decimal) -> list[list[tuple[Decimal, int, int]]]:
        """For each state, the weight, the size and the next state of each of its options."""
        powers = [_ONE]  # by products, since `**` is not promised to round correctly
        factors: list[list[tuple[Decimal, int, int]]] = [[] for _ in self.normal_form.states]
        for number, (token, size, then) in self.normal_form.options:
            while len(powers) <= size:
                powers.append(powers[-1] * z)
            factors[number].append((self._weights.get(token, _ONE) * powers[size], size, then))
        return factors

    def _value(
        self, number: int, factors: list[list[tuple[Decimal, int, int]]], totals: list[Decimal]
    ) -> Decimal:
        if isinstance(state := self.normal_form.states[number], Pair):
            return totals[state.left] * totals[state.right]
        return sum([factor * totals[then] for factor, _, then in factors[number]], _ZERO)

    def _linearized(
        self, factors: list[list[tuple[Decimal, int, int]]], totals: list[Decimal]
    ) -> tuple[list[dict[int, Decimal]], list[Decimal], list[Decimal]]:
        """The derivatives by the totals, how far each total is off, and z times d/dz."""
        rows, errors, slopes = [], [], []
        for number, state in enumerate(self.normal_form.states):
            row: dict[int, Decimal] = {}
            slope = _ZERO
            if isinstance(state, Pair):
                for part, other in state, state[::-1]:
                    row[part] = row.get(part, _ZERO) + totals[other]
            for factor, size, then in factors[number]:
                slope += size * factor * totals[then]
                if then != NONE:
                    row[then] = row.get(then, _ZERO) + factor
            rows.append(row)
            errors.append(self._value(number, factors, totals) - totals[number])
            slopes.append(slope)
        return rows, errors, slopes


def _solve(
    rows: list[dict[int, Decimal]],
    first: list[Decimal],
    second: list[Decimal],
    pivots: list[tuple[int, list[int]]],
) -> bool:
    """Replace two vectors b by the x with x = rows x + b, unless the sum for x diverges.

    This is sparse Gaussian elimination. FLINT's is dense, and far slower on a large grammar.
    """
    for pivot, users in pivots:
        row = rows[pivot]
        if pivot in row:
            if (gap := 1 - row.pop(pivot)) <= 0:
                return False
            row = rows[pivot] = {part: value / gap for part, value in row.items()}
            first[pivot], second[pivot] = first[pivot] / gap, second[pivot] / gap
        for user in users:
            target = rows[user]
            factor = target.pop(pivot)
            for part, value in row.items():
                target[part] = target.get(part, _ZERO) + factor * value
            first[user] += factor * first[pivot]
            second[user] += factor * second[pivot]
    for pivot, _ in reversed(pivots):
        for part, value in rows[pivot].items():
            first[pivot] += value * first[part]
            second[pivot] += value * second[part]
    return True


def _pivots(normal_form: NormalForm) -> list[tuple[int, list[int]]]:
    """Markowitz's order, which keeps the rows short, with the later rows that use each."""
    parts = [set(parts_of(state)) - {number} for number, state in enumerate(normal_form.states)]
    users: list[set[int]] = [set() for _ in parts]
    for number, own in enumerate(parts):
        for part in own:
            users[part].add(number)

    def cost(number: int) -> tuple[int, int]:
        return len(parts[number]) * len(users[number]), number

    queue, order = sorted(map(cost, range(len(parts)))), {}
    while queue:
        entry = heapq.heappop(queue)
        if (pivot := entry[1]) in order or entry != cost(pivot):
            continue
        order[pivot] = sorted(users[pivot])
        for user in users[pivot]:
            parts[user] = (parts[user] | parts[pivot]) - {pivot, user}
        for part in parts[pivot]:
            users[part] = (users[part] | users[pivot]) - {pivot, part}
        for changed in users[pivot] | parts[pivot]:
            heapq.heappush(queue, cost(changed))
    return list(order.items())
