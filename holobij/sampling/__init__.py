"""The samplers: arguments are checked and thresholds prepared here, and kernels do the rest."""

OFFERS = [
    "binary",
    "cycled",
    "families",
    "galton_watson",
    "motzkin",
    "sampler",
    "tree_sizes",
    "tries",
    "workspace",
]
