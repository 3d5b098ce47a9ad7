"""A large tree at a glance: its branches, its contour and its profile."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from holobij._base.arguments import instance, one_of
from holobij._base.extras import needing
from holobij._base.files import PathLike, replacing
from holobij._base.memory import require_memory
from holobij.pickling import public
from holobij.trees.tree import Tree

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_MOST_EDGES = 150_000  # smaller twigs would be under a pixel
_COLUMNS = 2000
INK = "#1f4e79"


@public
def plot(tree: Tree, path: PathLike | None = None) -> "Figure":
    """Plot a tree of any size, with its contour and its profile. This needs the `matplotlib` extra.

    Parameters
    ----------
    tree : Tree
        The tree.
    path : str or pathlib.Path, optional
        A file to save the plot to, in the format that its suffix names.

    Returns
    -------
    matplotlib.figure.Figure
        The figure, with its three panels.

    Examples
    --------
    >>> import holobij as hb
    >>> len(hb.plot(hb.random_binary_tree(1001, rng=1)).axes)
    3
    """
    instance(tree, Tree, "what is plotted")
    require_memory(60 * len(tree), "plotting this tree")
    figure = new_figure(11, 6.5)
    panels = figure.subplot_mosaic("tp\nc.", width_ratios=[5, 1], height_ratios=[2, 1])
    branches, levels, contour = (panels[key] for key in "tpc")
    _plot_branches(branches, tree)

    walk = tree.contour_walk()
    starts = np.unique(np.linspace(0, len(walk) - 1, _COLUMNS).astype(int))
    lows, highs = np.minimum.reduceat(walk, starts), np.maximum.reduceat(walk, starts)
    contour.fill_between(starts, lows, highs, color=INK, linewidth=0.6)
    contour.set(xlabel="step of the contour walk", ylabel="depth", xlim=(0, max(len(walk) - 1, 1)))

    profile = tree.profile()
    depths = np.unique(np.linspace(0, len(profile) - 1, _COLUMNS).astype(int))
    widths = np.maximum.reduceat(profile, depths)
    levels.fill_betweenx(depths, widths, color=INK, linewidth=0.6)
    levels.set(title="profile", xlabel="nodes", xlim=(0, None), ylim=branches.get_ylim(), yticks=[])
    return saved(figure, path)


def new_figure(width: float, height: float) -> Any:
    with needing("matplotlib", "plotting"):
        from matplotlib.figure import Figure

    return Figure(figsize=(width, height), dpi=130, layout="constrained")


def image_format(figure: Any, path: PathLike) -> str:
    suffix = Path(path).suffix[1:].lower() or "png"
    return one_of(suffix, "an image's suffix", figure.canvas.get_supported_filetypes())


def saved(figure: Any, path: PathLike | None) -> Any:
    if path is not None:
        with replacing(path) as file:
            figure.savefig(file, format=image_format(figure, path))
    return figure


def _plot_branches(panel: Any, tree: Tree) -> None:
    """Each node stands over the middle of its subtree, and heavier branches are thicker."""
    from matplotlib.collections import LineCollection

    sizes, depths = tree.subtree_sizes(), tree.depths()
    nodes = np.arange(1, len(tree))
    if len(nodes) > _MOST_EDGES:
        nodes = nodes[np.argpartition(sizes[1:], -_MOST_EDGES)[-_MOST_EDGES:]]
    leaves_before = np.concatenate([[0], np.cumsum(tree.compact_arities == 0)])
    ends = np.column_stack([tree.parents()[nodes], nodes])
    xs = (leaves_before[ends] + leaves_before[ends + sizes[ends]]) / 2
    widths = 0.25 + 1.5 * (sizes[nodes] / len(tree)) ** 0.4
    segments: Any = np.stack([xs, depths[ends]], axis=2)
    panel.add_collection(LineCollection(segments, linewidths=widths, color=INK, capstyle="round"))
    height = int(depths.max())
    title = f"{len(tree):,} nodes, height {height:,}"
    if len(nodes) < len(tree) - 1:
        title += f" (the {len(nodes):,} heaviest edges)"
    limits = {"xlim": (0, leaves_before[-1]), "ylim": (1.02 * height + 0.5, -0.02 * height - 0.5)}
    panel.set(title=title, ylabel="depth", xticks=[], **limits)
