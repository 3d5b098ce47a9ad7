"""Running a simulation in blocks, each with a seed of its own."""

import inspect
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from holobij._base.arguments import function, instance, is_index, natural, one_of
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij._base.workers import core_count, in_order, local_pool
from holobij.classes.statistics import by_name
from holobij.grammars.expression import Expression
from holobij.pickling import public
from holobij.tools.simulation.results import Column, Simulation
from holobij.trees.forests import NAMED_STATISTICS, Forest, measured
from holobij.trees.newick_trees import LabelledTree
from holobij.trees.samplers.binary import random_binary_tree
from holobij.trees.samplers.prepared import PREPARED
from holobij.trees.samplers.taxa import Names, binary_size_on, list_on, taxon_names
from holobij.trees.tree import Tree

_BLOCK_NODES = 1 << 18  # changing this changes the trees that a seed gives
_ASSUMED_SIZE = 1 << 10  # for a sampler that is given no size; this too affects seeds


@public
def simulate(
    sampler: Callable[..., Any],
    size: int | None = None,
    *,
    count: int,
    statistics: Mapping[str, Any] | Iterable[Any] = ("height",),
    rng: Rng = None,
    executor: Executor | None = None,
    workers: int | None = None,
    progress: bool = True,
    **options: Any,
) -> Simulation:
    """Draw many random objects and measure each, on all cores or on a cluster.

    The results depend on `rng`, and never on how the work was shared.

    Parameters
    ----------
    sampler : callable
        It is called as `sampler(size, rng=bits, **options)`, where `bits` is a `BitSource`.
    size : int, optional
        The size to pass to the sampler, if it takes one.
    count : int
        The number of objects.
    statistics : list or dict
        Each is a function of one object, or one of the names "size", "leaves", "unary", "height",
        "width", "path_length" and "strahler" for a tree or an expression's tree. A dict names the
        columns.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.
    executor : concurrent.futures.Executor, optional
        Workers to use in place of this machine's cores.
    workers : int, optional
        How many of this machine's cores to use. By default, all.
    progress : bool
        Whether to show a progress bar, if standard error is a terminal.
    **options
        More keywords for the sampler.

    Returns
    -------
    Simulation
        An array of `count` values for each statistic.

    Examples
    --------
    >>> import holobij as hb
    >>> results = hb.simulate(hb.random_binary_tree, 21, count=5, statistics=["height"], rng=1)
    >>> results["height"].tolist()
    [8, 6, 9, 8, 9]
    """
    count = natural(count, "count", minimum=1)
    workers = core_count() if workers is None else natural(workers, "workers", minimum=1)
    seed = natural(rng, "a seed") if is_index(rng) else as_source(rng).bits(128)
    names: Names = ()
    if sampler is random_binary_tree and (taxa := options.pop("taxa", None)) is not None:
        names = taxon_names(taxa)
        size = binary_size_on(names, size, options.pop("internal", None))
    job = _Job(
        function(sampler, "the sampler"),
        size,
        options,
        _checked_statistics(statistics),
        seed,
        names,
    )
    require_memory(24 * count * len(job.statistics), "keeping so many results")
    length = max(1, _BLOCK_NODES // max(1, job.nodes(min(workers, count))))
    starts = range(0, count, length)
    tasks = (partial(job.block, k, min(length, count - start)) for k, start in enumerate(starts))

    is_local = executor is None and min(workers, len(starts)) > 1
    pool = local_pool(workers, processes=not job.is_compiled) if is_local else nullcontext(executor)
    blocks = []
    with pool as chosen, progress_bar("Simulating", wanted=progress) as update:
        for block in in_order(tasks, chosen):
            blocks.append(block)
            update(len(blocks), len(starts))
    columns = {
        name: _joined_column([block[0][name] for block in blocks]) for name in job.statistics
    }
    nodes, spread, peak = (np.sum([block[1] for block in blocks], axis=0) / count).tolist()
    return Simulation(columns, seed, job.limit_scales(nodes, spread, peak), peak / (spread or 1))


@dataclass
class _Job:
    sampler: Callable[..., Any]
    size: int | None
    options: dict[str, Any]
    statistics: dict[str, Any]
    seed: int
    taxa: Names

    @property
    def is_compiled(self) -> bool:
        """Whether all the work releases the GIL, so that threads will do."""
        are_built_in = all(isinstance(s, str) for s in self.statistics.values())
        return self.sampler in PREPARED and are_built_in and not self.taxa

    def nodes(self, at_once: int) -> int:
        """The size of a tree. A built-in sampler also checks its arguments here."""
        if self.sampler not in PREPARED:
            return _ASSUMED_SIZE if self.size is None else natural(self.size, "the size")
        if unknown := self.options.keys() - inspect.signature(self.sampler).parameters.keys():
            raise TypeError(f"neither simulate nor {self.sampler.__name__} takes {min(unknown)}=")
        prepared = PREPARED[self.sampler](self.size, **self.options)
        prepared.require_memory(1, at_once)
        return prepared.largest

    def block(self, number: int, count: int) -> tuple[dict[str, Column], Any]:
        """Return a block's columns, and its trees' totals of the arguments of `limit_scales`."""
        bits = BitSource(np.random.SeedSequence(self.seed, spawn_key=(number,)))
        totals = np.zeros(3)
        if self.sampler in PREPARED:
            shapes = PREPARED[self.sampler](self.size, **self.options)
            trees: Any = (
                list_on(self.taxa, shapes, count, bits) if self.taxa else shapes.forest(count, bits)
            )
            forest = Forest(each.tree for each in trees) if self.taxa else trees
            steps = forest.compact_arities - 1
            largest = np.maximum.reduceat(steps, forest.offsets[:-1]).clip(min=1)
            squares = (np.einsum("i,i", a, a, dtype=np.int64) for a in (steps, largest))
            totals[:] = len(steps), *squares
        else:
            size = () if self.size is None else (self.size,)
            trees = [self.sampler(*size, rng=bits, **self.options) for _ in range(count)]
        return _columns(self.statistics, trees), totals

    def limit_scales(self, nodes: float, spread: float, peak: float) -> dict[str, float]:
        """The factor on the maximum of a Brownian excursion, for each column that tends to one.

        `spread` is a tree's sum of (arity - 1)^2, and `peak` the largest term of that sum.
        """
        if 2 * peak >= spread:  # the tree condenses on one node, and has another limit
            return {}
        scales = {"height": 2 * nodes / spread**0.5, "width": spread**0.5}
        named = {name: s for name, s in self.statistics.items() if isinstance(s, str)}
        return {name: scales[statistic] for name, statistic in named.items() if statistic in scales}


def _checked_statistics(statistics: Any) -> dict[str, Any]:
    is_one = isinstance(statistics, str) or callable(statistics)
    if not (named := by_name([statistics] if is_one else statistics)):
        raise ValueError("a simulation needs at least one statistic")
    for statistic in named.values():
        if not callable(statistic):
            one_of(statistic, "a statistic that is not a function", NAMED_STATISTICS)
    return {str(name): statistic for name, statistic in named.items()}


def _columns(statistics: dict[str, Any], trees: Any) -> dict[str, Column]:
    built_in = {}
    if names := [statistic for statistic in statistics.values() if isinstance(statistic, str)]:
        forest = trees
        if not isinstance(trees, Forest):
            shapes = (t.tree if isinstance(t, Expression | LabelledTree) else t for t in trees)
            forest = Forest(instance(tree, Tree, f"what {names[0]} measures") for tree in shapes)
        built_in = measured(forest, names)
    return {
        name: built_in[statistic] if isinstance(statistic, str) else _apply(name, statistic, trees)
        for name, statistic in statistics.items()
    }


def _apply(name: str, statistic: Callable[[Any], Any], trees: Any) -> Column:
    try:
        return np.fromiter((statistic(tree) for tree in trees), object, len(trees))
    except Exception as error:
        raise ValueError(f"the statistic {name} raised {type(error).__name__}: {error}") from error


def _joined_column(parts: list[Column]) -> Column:
    """Join the blocks of a column, as an array of numbers where that loses nothing."""
    column = np.concatenate(parts)
    numeric = int | float | np.number | np.bool_
    if column.dtype == object and all(isinstance(x, numeric) for x in column):
        numbers = np.array(column.tolist())
        if all(new == old or old != old for new, old in zip(numbers.tolist(), column, strict=True)):
            return numbers
    return column
