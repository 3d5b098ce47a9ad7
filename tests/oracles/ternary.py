"""A graft on ternary trees, which points at two places."""

import holobij as hb
from holobij import Pointed, Tree, Z

T = hb.PlaneTrees([0, 3])


def graft(case):
    """Cut at the two places into three trees with two marked leaves, and turn those at a root."""
    turn, (tree, (upper, lower)) = case
    word = str(tree)

    def cut(word, node, end):
        return word[:node] + "x" + word[end:], word[node:end]

    def end(node):
        return node + len(tree.subtree(node))

    if lower == len(tree):  # the one place that is no node
        top, bottom = cut(word, upper, end(upper))
        pieces = [top, "x", bottom]
    else:
        word, bottom = cut(word, lower, end(lower))
        lost = len(bottom) - 1 if lower < end(upper) else 0
        pieces = [*cut(word, upper, end(upper) - lost), bottom]
    grown = "3" + "".join(pieces[turn:] + pieces[:turn])
    return Pointed(Tree(grown.replace("x", "0")), (grown.index("x"), grown.rindex("x")))


def ternary_graft():
    edges = T.pointed(count=lambda n: n + 1, places=2)
    return hb.Bijection(3 * Z**3 * edges, T.pointed("leaf", places=2), graft)
