"""The exact law of a sampler, by walking every sequence of its random choices."""

import pickle
import random
from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeVar

import numpy as np

from holobij._base.arguments import function, natural
from holobij._base.bit_source import Answer, BitSource, OutsideDraw, Toss, watched_run
from holobij._base.runtime import interpret
from holobij._base.text import brief
from holobij.pickling import public

Result = TypeVar("Result")

_MAX_DEPTH = 1000
_PROBES, _PROBE_MARGIN = 9, 100


@public
def exact_law(
    sampler: Callable[[BitSource], Result], *, max_runs: int = 10**6
) -> dict[Result, Fraction]:
    """Compute the exact probability of each output of a sampler.

    The sampler is run once for each sequence of answers that its draws can get.

    Parameters
    ----------
    sampler : callable
        It is called with a `BitSource`, and must take all its randomness from there. A loop that
        could go on for ever belongs in `bits.retry`, whose tries are conditioned on success.
    max_runs : int
        The number of runs past which to give up with a ValueError.

    Returns
    -------
    dict
        From each output to its probability, as a Fraction.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.exact_law(lambda bits: max(bits.below(2), bits.below(2)))
    {0: Fraction(1, 4), 1: Fraction(3, 4)}
    """
    function(sampler, "the sampler")
    max_runs = natural(max_runs, "max_runs", minimum=1)
    # A probe's estimate has the number of runs as its mean, so it passes the margin at most once
    # in a hundred. That most of the probes do so wrongly has a chance near 1e-8.
    verdicts = [
        _Probe(seed, max_runs * _PROBE_MARGIN).overflows(sampler) for seed in range(_PROBES)
    ]
    if 2 * sum(verdicts) > _PROBES:
        raise _too_many(max_runs)
    for _ in range(2):  # an import or another thread may use a global generator once
        before = _global_states()
        law = _walk(sampler, max_runs)
        if _global_states() == before:
            return law
    raise ValueError(
        "the sampler has other randomness: it draws from the random module or numpy.random, and "
        "must take all its choices from bits"
    )


def _walk(sampler: Callable[[BitSource], Result], max_runs: int) -> dict[Result, Fraction]:
    walk = _ChoiceTreeWalk()
    for runs in range(1, max_runs + 1):
        walk.run(sampler, _repeats(runs))
        if not walk.advance():
            return dict(walk.law)
    raise _too_many(max_runs)


def _repeats(run: int) -> int:
    """How often to repeat a run, to expose hidden state: often at first, and rarely later."""
    return max(50 // run, 8) if run <= 64 else int(run % 16 == 0)


def _global_states() -> tuple[Any, ...]:
    return random.getstate(), pickle.dumps(np.random.get_state(legacy=False))


def _too_many(max_runs: int) -> ValueError:
    return ValueError(
        f"the walk is too large: the sampler has over {max_runs:,} sequences of choices; "
        "take a smaller size, or raise max_runs"
    )


class _Rejected(BaseException):
    """Ends a run whose try has failed. A sampler's own `except Exception` lets it pass."""


@dataclass(frozen=True)
class _Rejection:
    """The outcome of such a run, until the try begun at `mark` is conditioned on success."""

    mark: int


class _KernelView(NamedTuple):
    """The calls of `Stream`, for a kernel that runs on a branching source."""

    bits: Callable[[int], int]
    below: Callable[[int], int]
    coin: Callable[[int, int], bool]
    pick: Callable[[Any], int]
    ask: Any
    begin: Callable[[], int]
    reject: Callable[[int], None]

    def place(self, width: int) -> "_LazyUniform":
        return _LazyUniform(self.pick, 0, 1 << width)

    def accepts(self, place: "_LazyUniform", sure: int) -> bool:
        return place.accepts(sure, self.ask)


@dataclass
class _LazyUniform:
    """A uniform integer in `range(low, high)`, not yet drawn. Each comparison narrows that."""

    pick: Callable[[Any], int]
    low: int
    high: int

    def __lt__(self, bound: int) -> bool:
        bound = min(max(bound, self.low), self.high)
        is_below = self.pick([0, bound - self.low, self.high - self.low]) == 0
        self.low, self.high = (self.low, bound) if is_below else (bound, self.high)
        return is_below

    def accepts(self, sure: int, toss: Toss) -> bool:
        """One fork for both ways to accept, or the runs would double with each draw."""
        heads, total = toss.probability().as_integer_ratio()
        if not 0 <= heads <= total:
            raise ValueError(f"a coin has the probability {brief(heads)}/{brief(total)}")
        sure = min(max(sure, self.low), self.high)
        accepting = (sure - self.low) * total + (self.high - sure) * heads
        return self.pick([0, accepting, (self.high - self.low) * total]) == 0


class _BranchingSource(BitSource):
    """A source whose every draw is a fork in a tree of choices, with known probabilities."""

    def __init__(self) -> None:
        """There is no stream to set up."""

    def _outcome_of(self, sampler: Callable[[BitSource], Any]) -> Any:
        watching = watched_run.set(object())
        try:
            return sampler(self)
        except _Rejected as rejected:
            return _Rejection(*rejected.args)
        except OutsideDraw:
            raise ValueError(
                "the sampler has other randomness: it draws from a source that is not bits, in a "
                "call that lacks rng=bits"
            ) from None
        finally:
            watched_run.reset(watching)

    def _fork(self, branches: int, weights: Sequence[int] = ()) -> int:
        """Take one of the branches. With no weights, they are equally likely."""
        raise NotImplementedError

    @property
    def bits_used(self) -> int:
        raise ValueError("under exact_law a sampler makes choices, and no bits are counted")

    def __repr__(self) -> str:
        return "<BitSource of exact_law>"

    def _bits(self, count: int) -> int:
        return self._below(1 << count)

    def _below(self, bound: int) -> int:
        return self._fork(bound) if bound > 1 else 0

    def _coin(self, favourable: int, total: int) -> bool:
        return self._pick([0, total - favourable, total]) == 1

    def _pick(self, bounds: Sequence[int]) -> int:
        weights = {k: high - low for k, (low, high) in enumerate(pairwise(bounds)) if high != low}
        if min(weights.values()) < 0:
            raise ValueError(f"a draw has a negative probability: {brief(list(bounds))}")
        taken = self._fork(len(weights), list(weights.values())) if len(weights) > 1 else 0
        return list(weights)[taken]

    def _begin(self) -> int:
        return 0

    def _reject(self, mark: int) -> None:
        raise _Rejected(mark)

    def _run(
        self,
        kernel: Callable[..., Result],
        arguments: tuple[Any, ...],
        work: int,
        answer: Answer,
        types: Hashable,
    ) -> Result:
        calls = self._bits, self._below, self._coin, self._pick, answer, self._begin, self._reject
        return interpret(kernel, _KernelView(*calls), *arguments)


class _Probe(_BranchingSource):
    """Knuth's estimate of the size of a walk: the product of the branches along a random path."""

    def __init__(self, seed: int, limit: int) -> None:
        self._random, self._limit, self._estimate = random.Random(seed), limit, 1

    def overflows(self, sampler: Callable[[BitSource], Any]) -> bool:
        self._outcome_of(sampler)
        return self._estimate > self._limit

    def _fork(self, branches: int, weights: Sequence[int] = ()) -> int:
        self._estimate *= branches
        if self._estimate > self._limit:
            raise _Rejected(0)
        return self._random.randrange(branches)


@dataclass(slots=True)
class _Fork:
    branches: int  # 1 for the start of a try
    weights: Sequence[int]
    reach: Fraction  # the probability of getting here
    taken: int = 0

    def after(self) -> Fraction:
        if self.weights:
            return self.reach * self.weights[self.taken] / sum(self.weights)
        return self.reach / self.branches


class _ChoiceTreeWalk(_BranchingSource):
    """A depth-first walk. Each run replays the path so far, then takes first branches."""

    def __init__(self) -> None:
        self._path: list[_Fork] = []
        self._depth = 0
        # The outcomes so far: of the whole walk, then of each try that is open on the path.
        self._laws: list[defaultdict[Hashable, Fraction]] = [defaultdict(Fraction)]
        self.law: dict[Any, Fraction] = self._laws[0]

    def run(self, sampler: Callable[[BitSource], Any], repeats: int) -> None:
        """Record the outcome of the current path. Each repeat must have the same one."""
        outcome, length = self._follow(sampler), len(self._path)
        try:
            self._laws[-1][outcome] += self._reach()
        except TypeError:
            raise TypeError(f"a sampler's output must be hashable, not {brief(outcome)}") from None
        for _ in range(repeats):
            if self._follow(sampler) != outcome or len(self._path) != length:
                raise _unrepeatable()

    def _follow(self, sampler: Callable[[BitSource], Any]) -> Any:
        self._depth = 0
        outcome = self._outcome_of(sampler)
        if self._depth < len(self._path):
            raise _unrepeatable()
        return outcome

    def advance(self) -> bool:
        """Move to the next path, if there is one."""
        while self._path:
            fork = self._path[-1]
            if fork.taken + 1 < fork.branches:
                fork.taken += 1
                return True
            self._path.pop()
            if fork.branches == 1:
                self._condition(fork.reach, len(self._path))
        return False

    def _condition(self, reach: Fraction, mark: int) -> None:
        outcomes = self._laws.pop()
        success = 1 - outcomes.pop(_Rejection(mark), Fraction(0)) / reach
        if success == 0:
            raise ValueError("a try never succeeds, so the sampler would run for ever")
        for outcome, probability in outcomes.items():
            self._laws[-1][outcome] += probability / success

    def _reach(self) -> Fraction:
        return self._path[-1].after() if self._path else Fraction(1)

    def _begin(self) -> int:
        if self._depth == len(self._path):
            self._laws.append(defaultdict(Fraction))
        self._fork(1)
        return self._depth - 1

    def _fork(self, branches: int, weights: Sequence[int] = ()) -> int:
        if self._depth == len(self._path):
            if self._depth == _MAX_DEPTH:
                raise ValueError(
                    f"the walk is too large: one run makes over {_MAX_DEPTH:,} choices; "
                    "a loop with no bound belongs in bits.retry"
                )
            self._path.append(_Fork(branches, weights, self._reach()))
        fork = self._path[self._depth]
        if fork.branches != branches or fork.weights != weights:
            raise _unrepeatable()
        self._depth += 1
        return fork.taken


def _unrepeatable() -> ValueError:
    return ValueError(
        "the sampler did not repeat itself on the same choices: it has state, or other "
        "randomness, such as a call that lacks rng=bits"
    )
