"""One try of each sampler that restarts."""

from collections.abc import Callable
from typing import Any

import numpy as np

from holobij._base.arguments import Rational, natural, weight
from holobij._base.bit_source import Rng, as_source, run_drawing
from holobij._base.runtime import run
from holobij._base.weight_tables import packed
from holobij.kernels import growth
from holobij.kernels.flatten import flatten
from holobij.kernels.graft_rows import color_point
from holobij.pickling import public
from holobij.trees.colors import ColorPointed, color_pointed
from holobij.trees.samplers.binary import binary_size
from holobij.trees.samplers.motzkin import restart_odds
from holobij.trees.samplers.tree_sampler import link_arrays
from holobij.trees.tree import trusted_tree


@public
def try_binary_tree(
    size: int | None = None, *, internal: int | None = None, rng: Rng = None
) -> ColorPointed | None:
    """Make one try of the paper's Algorithm 1, which grows a binary tree and may give up.

    Parameters
    ----------
    size : int, optional
        The number of nodes. Give either this or `internal`.
    internal : int, optional
        The number of internal nodes, which are those with children.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    ColorPointed or None
        A uniform color-pointed tree, or None if the try fails.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.BitSource(1).retry(lambda bits: hb.try_binary_tree(5, rng=bits))
    ColorPointed(Tree("20200"), 4, "red")
    """
    return color_pointed_by(growth.try_binary, binary_size(size, internal), rng)


@public
def try_motzkin_tree(
    size: int, *, unary_weight: Rational | None = None, rng: Rng = None
) -> ColorPointed | None:
    """Make one try of the paper's Algorithm 4, which grows a unary-binary tree and may give up.

    Parameters
    ----------
    size : int
        The number of nodes to reach.
    unary_weight : int, float, Fraction or str, optional
        A weight on each unary node. With one, the try uses the bijection H and not G.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    ColorPointed or None
        A color-pointed tree, or None if the try fails. Algorithm 4 may overshoot by one node, and
        only its trees of the size that was asked for are uniform.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.BitSource(1).retry(lambda bits: hb.try_motzkin_tree(5, rng=bits))
    ColorPointed(Tree("11110"), 0, "green")
    """
    size = natural(size, "the size", minimum=1)
    u = None if unary_weight is None else weight(unary_weight, "unary_weight")
    kernel = growth.try_motzkin if u is None else growth.try_weighted
    odds, bits = restart_odds(u), as_source(rng)
    return color_pointed_by(
        kernel, size, bits, packed([odds]), answer=lambda _: odds.break_tie(bits)
    )


def color_pointed_by(
    kernel: Callable[..., tuple[int, int, int]],
    target: int,
    rng: Rng,
    *odds: Any,
    answer: Callable[[int], int] | None = None,
) -> ColorPointed | None:
    """Run a kernel that grows a color-pointed tree in its links, and return that tree."""
    links, scratch = link_arrays(target)
    size, node, color = run_drawing(
        as_source(rng), kernel, links, target, *odds, work=target, answer=answer
    )
    if size == growth.FAILED:
        return None
    word = np.empty(size, np.int8)
    index = run(flatten, links, size, scratch, word, node, work=size)
    return color_pointed(trusted_tree(word), color_point(index, color))
