"""The samplers: arguments are checked and thresholds prepared here, and kernels do the rest."""

OFFERS = [
    "binary",
    "cycled",
    "families",
    "galton_watson",
    "motzkin",
    "sampler",
    "taxa",
    "tree_sizes",
    "tries",
    "workspace",
]
