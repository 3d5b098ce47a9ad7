"""The time of a check, beside a short script: python tests/benchmarks/checks.py"""

import timeit
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import permutations, product

import holobij as hb

ROUNDS = 7


@dataclass(unsafe_hash=True)
class Box:
    letters: tuple


def backwards(value):
    return value[::-1]


def turned(box):
    return Box(box.letters[::-1])


def checks():
    """The maps are cheap, so that the checker's own work shows."""
    perms = hb.CombinatorialClass("S", lambda n: permutations(range(n)), size=len)
    words = hb.CombinatorialClass("W", lambda n: map("".join, product("ab", repeat=n)))
    boxes = hb.CombinatorialClass(
        "Boxes",
        lambda n: map(Box, product("ab", repeat=n)),
        size=lambda box: len(box.letters),
        contains=lambda box: isinstance(box, Box),
    )
    reverse = hb.Bijection(perms, perms, backwards, backwards)
    pointed = 2 * hb.motzkin_trees.pointed()
    return {
        "permutations up to size 8": (reverse, 8),
        "permutations up to size 6": (reverse, 6),
        "permutations up to size 5": (reverse, 5),
        "strings, with no inverse": (hb.Bijection(words, words, backwards), 15),
        "objects that can change": (hb.Bijection(boxes, boxes, turned, turned), 14),
        "cases of pointed trees": (hb.Bijection(pointed, pointed, lambda x: x, lambda x: x), 10),
        "`binary_to_dyck`, with its statistics": (hb.catalog.binary_to_dyck, 17),
        "`G`, in blocks": (hb.G, 12),
    }


def script(phi, largest):
    """Compare the images with the codomain, and come back. It trusts the maps and the classes."""
    for size in range(largest + 1):
        sources = list(phi.domain.objects(size))
        images = list(map(phi.forward, sources))
        targets = phi.codomain.objects(phi.codomain.size(images[0])) if images else ()
        assert len(distinct := set(images)) == len(images) and distinct == set(targets)
        with suppress(ValueError):  # it has no inverse
            assert list(map(phi.inverse, images)) == sources


def composition_ratio():
    maps = hb.F.then(hb.repoint_binary), hb.F, hb.repoint_binary
    rounds = [[timeit.timeit(partial(phi.check, 15), number=1) for phi in maps] for _ in range(50)]
    whole, *parts = map(min, zip(*rounds, strict=True))
    return whole / sum(parts)


def ratios():
    yield "a check of `F.then(repoint_binary)`: time against its two parts", composition_ratio()
    for name, (phi, size) in checks().items():
        phi.check(size).raise_if_failed()  # this also compiles
        jobs = partial(phi.check, size), partial(script, phi, size)
        rounds = [
            [timeit.timeit(job, "gc.enable()", number=1) for job in jobs] for _ in range(ROUNDS)
        ]
        ours, theirs = map(min, zip(*rounds, strict=True))
        yield f"a check of {name}: time against a script", ours / theirs


if __name__ == "__main__":
    for name, ratio in ratios():
        print(f"| {name} | {ratio:.2f} |")
