"""The results of a simulation, as arrays, CSV and histograms."""

import csv
import sys
import warnings
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from itertools import chain
from numbers import Number
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

import numpy as np
from numpy.typing import NDArray

from holobij._base.arguments import one_of
from holobij._base.files import PathLike, replacing
from holobij._base.text import digits, plain_table
from holobij.pickling import Recipe, public
from holobij.tools.drawing.overview import INK, new_figure, saved

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Column: TypeAlias = NDArray[Any]
_BINS = 50
_LARGEST_PEAK_SHARE = 0.1
_LARGEST_DISTANCE = 0.25  # between distribution functions, beyond what sampling explains
_KS_QUANTILE = 1.4  # Kolmogorov-Smirnov: n draws are within 1.4 / sqrt(n) of their law 95% of times


@public
class Simulation(Mapping[str, Column]):
    """What `simulate` returns: a mapping from the name of each statistic to its array of values.

    Parameters
    ----------
    columns : dict
        The arrays, by name.
    seed : int
        It is kept as `.seed`, and gives the same results again when passed as `rng=`.
    limit_scales : dict
        For each statistic that has a known limit law, the scale of that law.
    peak_share : float
        The share of the variance of a tree's arities that comes from its widest node.

    Examples
    --------
    >>> import holobij as hb
    >>> results = hb.simulate(hb.random_binary_tree, 21, count=100, rng=1)
    >>> list(results), results["height"].shape, results.seed
    (['height'], (100,), 1)
    """

    def __init__(
        self,
        columns: dict[str, Column],
        seed: int,
        limit_scales: dict[str, float],
        peak_share: float = 0.0,
    ) -> None:
        self._columns, self.seed, self._limit_scales = columns, seed, limit_scales
        self._peak_share = peak_share

    def limit_cdf(self, statistic: str, values: Any) -> Column:
        """Evaluate the limit law of the height or the width, under a built-in sampler.

        Let σ² be the variance of the arities, measured on the trees drawn, and M the maximum of a
        Brownian excursion. The height tends to 2 sqrt(n) M / σ, and the width to σ sqrt(n) M.

        If one node accounts for half of σ², as under a heavy tail, there is no such law and this is
        a ValueError. If one accounts for a tenth, or the trees drawn are far from the law, it
        warns.

        Parameters
        ----------
        statistic : str
            The name of a column that holds the height or the width.
        values : array_like
            Where to evaluate the law.

        Returns
        -------
        numpy.ndarray
            The probability of being at most each value.

        Examples
        --------
        >>> import holobij as hb
        >>> results = hb.simulate(hb.random_binary_tree, 2001, count=100, rng=1)
        >>> results.limit_cdf("height", [80, 110, 140]).round(2).tolist()
        [0.07, 0.51, 0.87]
        """
        if statistic not in self._limit_scales:
            raise ValueError(f"no limit law is known here for {statistic}")
        if misfit := self._misfit(statistic):
            warnings.warn(misfit, stacklevel=2)
        return self._limit_cdf(statistic, values)

    def _misfit(self, statistic: str) -> str | None:
        """Why the limit law would mislead at this size, if it would."""
        values, counts = np.unique(self[statistic], return_counts=True)
        shares = np.cumsum(counts) / counts.sum()
        distance = np.abs(self._limit_cdf(statistic, values + 0.5) - shares).max()
        if self._peak_share >= _LARGEST_PEAK_SHARE:
            cause = f"one node makes {self._peak_share:.0%} of the variance of a tree's arities"
        elif distance > _LARGEST_DISTANCE + _KS_QUANTILE / counts.sum() ** 0.5:
            cause = f"the two distribution functions differ by {distance:.2f}"
        else:
            return None
        return f"the limit law of {statistic} is no guide at this size: {cause}"

    def _limit_cdf(self, statistic: str, values: Any) -> Column:
        x = np.maximum(np.asarray(values, float) / self._limit_scales[statistic], 0.1)
        squares = (np.arange(1, 60) * x[..., None]) ** 2
        return np.clip(1 + 2 * ((1 - 4 * squares) * np.exp(-2 * squares)).sum(axis=-1), 0, 1)

    def to_csv(self, path: PathLike) -> None:
        """Write the results as CSV, with a row for each object.

        Text that a spreadsheet would run as a formula gets a ' in front.

        Parameters
        ----------
        path : str or pathlib.Path
            The file. An old one is replaced only once the new one is whole.

        Examples
        --------
        >>> import holobij as hb
        >>> from tempfile import TemporaryDirectory
        >>> with TemporaryDirectory() as folder:
        ...     hb.simulate(hb.random_binary_tree, 21, count=5).to_csv(f"{folder}/heights.csv")
        """
        with replacing(path) as file:
            write_csv(file, self._columns)

    def histogram(self, path: PathLike | None = None, statistic: str | None = None) -> "Figure":
        """Plot the results, with the limit law where one fits. This needs the `matplotlib` extra.

        Parameters
        ----------
        path : str or pathlib.Path, optional
            A file to save the plot to, in the format that its suffix names.
        statistic : str, optional
            The column to plot. By default, each one that holds numbers.

        Returns
        -------
        matplotlib.figure.Figure
            The figure, with a panel for each statistic.

        Examples
        --------
        >>> import holobij as hb
        >>> results = hb.simulate(hb.random_binary_tree, 201, count=100, rng=1)
        >>> results.histogram().axes[0].get_xlabel()
        'height'
        """
        numeric = [name for name, column in self.items() if column.dtype != object]
        names = numeric if statistic is None else [one_of(statistic, "the statistic", numeric)]
        if not names:
            raise ValueError("a histogram needs a statistic whose values are numbers")
        figure = new_figure(7, 1 + 2.8 * len(names))
        for name, (panel,) in zip(names, figure.subplots(len(names), squeeze=False), strict=True):
            values = self[name][np.isfinite(self[name])] * 1
            label = f"{len(values):,} trees"
            panel.hist(values, _bin_edges(values), density=True, color=INK, alpha=0.6, label=label)
            if name in self._limit_scales and (misfit := self._misfit(name)):
                panel.set_title(misfit.replace(": ", ":\n"), size="small", parse_math=False)
            elif name in self._limit_scales:
                grid = self._limit_scales[name] * np.linspace(0.4, 2.5, 300)
                density = np.gradient(self._limit_cdf(name, grid), grid)
                panel.plot(grid, density, color="#d55e00", label="limit law")
            panel.set_xlabel(name, parse_math=False)
            panel.set_ylabel("density")
            panel.legend()
        return saved(figure, path)

    def __getitem__(self, statistic: str) -> Column:
        return self._columns[statistic]

    def __iter__(self) -> Iterator[str]:
        return iter(self._columns)

    def __len__(self) -> int:
        return len(self._columns)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Simulation):
            return NotImplemented
        return list(self) == list(other) and all(np.array_equal(self[s], other[s]) for s in self)

    def __reduce__(self) -> tuple[Any, ...]:
        fields = self._columns, self.seed, self._limit_scales, self._peak_share
        return Recipe(Simulation, *fields).reduced()

    def __repr__(self) -> str:
        summaries = np.mean, np.std, np.min, np.max
        rows = [
            [name, *("" if column.dtype == object else f"{f(column):.6g}" for f in summaries)]
            for name, column in self.items()
        ]
        return plain_table(["statistic", "mean", "deviation", "least", "most"], rows)


def _bin_edges(values: Column) -> Any:
    """Give each bin equally many integers, so that the histogram shows no false ripples."""
    if values.dtype.kind == "f":
        return _BINS
    step = int(np.ptp(values)) // _BINS + 1
    return np.arange(values.min() - 0.5, values.max() + step, step)


def write_csv(file: BinaryIO, columns: Mapping[str, Column]) -> None:
    """Write a heading and the rows, as UTF-8."""

    def write(line: str) -> None:
        # `csv` quotes a carriage return only if its line ends have one, so replace those here.
        file.write(f"{line[:-2]}\n".encode(errors="backslashreplace"))

    cells = [
        map(_cell, each) if each.dtype == object else each.tolist() for each in columns.values()
    ]
    rows = chain([map(_cell, columns)], zip(*cells, strict=True))
    with np.printoptions(threshold=sys.maxsize, floatmode="unique", legacy="1.25"):
        csv.writer(SimpleNamespace(write=write)).writerows(rows)


def _cell(value: Any) -> str:
    """Keep a spreadsheet from running text as a formula."""
    text = "" if value is None else _in_full(value, str)
    is_formula = text.startswith(("=", "+", "-", "@", "\t", "\r")) and not isinstance(value, Number)
    return f"'{text}" if is_formula else text


def _in_full(value: Any, show: Callable[[Any], str] = repr) -> str:
    """Python refuses to print an integer of over 4,300 digits, even within a list."""
    if isinstance(value, np.ndarray | np.generic):
        value = value.tolist()
    if type(value) in (int, Fraction):
        return "/".join(map(digits, value.as_integer_ratio())).removesuffix("/1")
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_in_full(k)}: {_in_full(v)}" for k, v in value.items()) + "}"
    if type(value) in (list, tuple):
        entries = ", ".join(map(_in_full, value))
        return f"[{entries}]" if type(value) is list else f"({entries}{',' * (len(value) == 1)})"
    return show(value)
