"""The built-in classes, each with its enumerator, counts, ranks and sampler."""

OFFERS = [
    "all_trees",
    "color_points",
    "path_statistics",
    "paths",
    "plane_trees",
    "ranking",
    "tree_statistics",
    "tree_syntax",
    "triangulations",
    "unary_binary",
]
