"""The zeta map of Dyck words, which takes dinv to area, and area to bounce."""

from itertools import accumulate

from holobij.bijections.bijection import Bijection
from holobij.catalog.path_statistics import Path
from holobij.catalog.paths import dyck_words


def _sweep(word: Path) -> Path:
    """Sort the steps by the heights at which they end, and read the result backwards."""
    levels: list[list[int]] = [[] for _ in range(len(word) // 2 + 1)]
    for step, height in zip(word, accumulate(1 if step else -1 for step in word), strict=True):
        levels[height].append(step)
    return tuple([step for level in levels for step in level][::-1])


def _unsweep(image: Path) -> Path:
    """Cut the image into its levels again, and walk the path from its end."""
    steps, levels = list(image), list[list[int]]()
    ups = 0  # a level starts with an up step, and has as many as the one below has down steps
    while steps:
        levels.append([])
        while steps and (ups or not steps[-1]):
            levels[-1].append(steps.pop())
            ups -= levels[-1][-1]
        ups = levels[-1].count(0)
    word, height = [], 0
    for _ in image:
        word.append(levels[height].pop())
        height += -1 if word[-1] else 1
    return tuple(word[::-1])


zeta = Bijection(
    dyck_words,
    dyck_words,
    _sweep,
    _unsweep,
    name="zeta",
    statistics=[("dinv", "area"), ("area", "bounce")],
)
