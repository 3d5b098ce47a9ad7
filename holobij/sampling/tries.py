"""One try of each sampler that restarts."""

from collections.abc import Callable
from typing import Any

import numpy as np

from holobij.kernels import growth
from holobij.kernels.flatten import flatten
from holobij.kernels.graft_rows import color_point
from holobij.kernels.runtime import run
from holobij.randomness.source import Rng, as_source, run_drawing
from holobij.randomness.tables import packed
from holobij.sampling.binary import binary_size
from holobij.sampling.motzkin import restart_odds
from holobij.sampling.workspace import link_arrays
from holobij.support.arguments import Rational, natural, weight
from holobij.trees.colors import ColorPointed, color_pointed
from holobij.trees.tree import trusted_tree


def try_binary_tree(
    size: int | None = None, *, internal: int | None = None, rng: Rng = None
) -> ColorPointed | None:
    """Algorithm 1: a uniform color-pointed binary tree, or None if the try fails."""
    return color_pointed_by(growth.try_binary, binary_size(size, internal), rng)


def try_motzkin_tree(
    size: int, *, unary_weight: Rational | None = None, rng: Rng = None
) -> ColorPointed | None:
    """Algorithm 4, or with a weight a try on H: a color-pointed tree, or None if the try fails.

    Algorithm 4 may overshoot by one node, and only its trees of the asked size are uniform.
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
