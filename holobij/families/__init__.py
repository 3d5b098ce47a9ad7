"""The built-in classes, each with its enumerator, counts, ranks and sampler."""

OFFERS = [
    "all_trees",
    "color_points",
    "paths",
    "plane_trees",
    "ranking",
    "tree_syntax",
    "triangulations",
    "unary_binary",
]
