"""Each public sampler of one tree, with the function that prepares it for many."""

from collections.abc import Callable
from typing import Any

from holobij.trees.samplers.binary import binary_sampler, random_binary_tree
from holobij.trees.samplers.galton_watson import random_tree, tree_sampler
from holobij.trees.samplers.motzkin import motzkin_sampler, random_motzkin_tree
from holobij.trees.samplers.tree_sampler import TreeSampler

PREPARED: dict[Any, Callable[..., TreeSampler]] = {
    random_binary_tree: binary_sampler,
    random_motzkin_tree: motzkin_sampler,
    random_tree: tree_sampler,
}
