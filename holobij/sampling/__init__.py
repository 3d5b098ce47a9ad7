"""The samplers: arguments are checked and thresholds prepared here, and kernels do the rest."""

OFFERS = [
    "binary",
    "cycled",
    "families",
    "galton_watson",
    "motzkin",
    "offspring",
    "precision",
    "sampler",
    "taxa",
    "tree_sizes",
    "tries",
    "twiddles",
    "weighted",
    "workspace",
]
