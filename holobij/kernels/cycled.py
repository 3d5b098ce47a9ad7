"""The sampler for any arities: counts, then a word with those counts, then the cycle lemma."""

from typing import NamedTuple

from holobij.kernels.counts import CountPlan, draw_counts
from holobij.kernels.cycle import WordSpace, draw_word, rotate_to_tree
from holobij.kernels.packed_cycle import packed_binary_tree
from holobij.kernels.primitives import Array, widen
from holobij.kernels.stream import Stream, Tables, draw


class Finish(NamedTuple):
    """What is done to each tree once it is drawn. An empty array turns its step off."""

    # With these, the drawn tree is only the internal nodes. Table leaf_tables[j] gives the index
    # in `full_arities` for a node with j internal children.
    leaf_tables: Array
    full_arities: Array
    skeleton: Array
    stack: Array
    # With these, each node of arity a gets a label from table label_tables[a].
    label_tables: Array
    labels: Array


def cycled_trees(
    bits: Stream,
    plan: CountPlan,
    tables: Tables,
    space: WordSpace,
    chunks: Array,
    finish: Finish,
    words: Array,
    offsets: Array,
) -> None:
    adds_leaves = len(finish.leaf_tables) > 0
    for index in range(len(offsets) - 1):
        draw_counts(bits, plan, tables, space.arities, space.counts)
        start, size = offsets[index], 0
        for count in space.counts:
            size += count
        word = finish.skeleton if adds_leaves else words[start : start + size]
        if len(chunks):
            packed_binary_tree(bits, chunks, word)
        else:
            draw_word(bits, space, word)
            rotate_to_tree(word)
        if adds_leaves:
            size = _add_leaves(bits, tables, finish, words[start:])
        offsets[index + 1] = start + size
        if len(finish.label_tables):
            for node in range(start, start + size):
                finish.labels[node] = draw(bits, tables, finish.label_tables[words[node]])


def _add_leaves(bits: Stream, tables: Tables, finish: Finish, word: Array) -> int:
    """Give each node of the skeleton its arity, and its leaves at uniform places among the rest."""
    stack, top, size = finish.stack, 0, 0  # pairs: children to come, and internal ones among them
    for inner in finish.skeleton:
        word[size] = finish.full_arities[draw(bits, tables, finish.leaf_tables[inner])]
        stack[top], stack[top + 1] = word[size], inner
        top, size = top + 2, size + 1
        while top:
            children, internal = widen(stack[top - 2]), widen(stack[top - 1])
            if children == 0:
                top -= 2
                continue
            stack[top - 2] = children - 1
            if internal == children or (internal and bits.coin(internal, children)):
                stack[top - 1] = internal - 1
                break
            word[size] = 0
            size += 1
    return size
