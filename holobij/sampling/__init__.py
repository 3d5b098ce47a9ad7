"""The samplers: arguments are checked and thresholds prepared here, and kernels do the rest."""

OFFERS = [
    "binary",
    "cycled",
    "families",
    "galton_watson",
    "motzkin",
    "offspring",
    "sampler",
    "taxa",
    "tree_sizes",
    "tries",
    "twiddles",
    "weighted",
    "workspace",
]
