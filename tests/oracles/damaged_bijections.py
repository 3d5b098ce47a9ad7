"""Random bijections with at most one fault, and the first size at which that shows."""

import copy
import random
from collections import Counter

import holobij as hb
from holobij import Case, Pointed
from tests.oracles.random_classes import LARGEST, Cell, Entry, Model, small_model

SIZE_MAPS = [None, lambda n: n + 2, lambda n: 2 * n + 1]
DAMAGES = [
    "none", "collision", "swap", "junk", "raises", "stops", "lookalike", "mutation", "state",
    "wrong inverse", "extra target", "lost target", "lost source",
]  # fmt: skip


def mark_values(entry, names):
    return tuple(entry.marks.get(name, 0) for name in names)


def listed(entries, names):
    """A class with exactly these entries."""
    facts = {entry.value: entry for entry in entries}
    cls = hb.CombinatorialClass("T", lambda n: [e.value for e in entries if e.size == n])
    statistics = {name: lambda x, name=name: facts[x].marks.get(name, 0) for name in names}
    return Model(cls.marked(**statistics) if names else cls, entries)


def lookalike(value):
    """An equal value with a float for an index, or the value itself if it has no index."""
    match value:
        case Pointed(inner, int(point)):
            return Pointed(inner, float(point))
        case Case(name, inner):
            return Case(name, lookalike(inner))
        case tuple((left, right)):
            return lookalike(left), lookalike(right)
    return value


def spoil(value):
    """Change a value in place, if any part of it can change."""
    if isinstance(value, Cell):
        value.number += 100
    for part in value if isinstance(value, tuple | Case | Pointed) else ():
        spoil(part)


def shuffled_within_kinds(entries, names, rng):
    kinds = {}
    for entry in entries:
        kinds.setdefault((entry.size, mark_values(entry, names)), []).append(entry)
    for kind in kinds.values():
        yield from zip(kind, rng.sample(kind, len(kind)), strict=True)


class Trial:
    """A true bijection with at most one fault. The maps are tables from the text of a value."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        model, self.damage = small_model(rng), DAMAGES[seed % len(DAMAGES)]
        self.names, self.size_map = model.cls.marks, None
        pairs = list(shuffled_within_kinds(model.entries, self.names, rng))
        self.domain = self.codomain = model
        if (layout := rng.choice(["same", "from a table", "to a table"])) != "same":
            self.size_map = rng.choice(SIZE_MAPS) if layout == "to a table" else None
            labelled = [
                (a, b._replace(value=f"t{k}", size=self.resized(b.size)))
                for k, (a, b) in enumerate(pairs)
            ]
            table = listed([b for _, b in labelled], self.names)
            if layout == "to a table":
                pairs, self.codomain = labelled, table
            else:
                pairs, self.domain = [(b, a) for a, b in labelled], table
        self.there = {repr(a.value): b.value for a, b in pairs}
        self.back = {repr(b.value): a.value for a, b in pairs}
        self.has_inverse = rng.random() < 0.6 or self.damage == "wrong inverse"
        (self.victim, self.target), (other, other_target) = rng.sample(pairs, 2)
        self.culprit, self.calls = repr(self.victim.value), Counter()
        self._do_damage(other, other_target)

    def resized(self, size):
        return self.size_map(size) if self.size_map else size

    def _do_damage(self, other, other_target):
        match self.damage:
            case "collision":
                self.there[self.culprit] = other_target.value
            case "swap":
                self.there[self.culprit] = other_target.value
                self.there[repr(other.value)] = self.target.value
                self.back[repr(other_target.value)] = self.victim.value
                self.back[repr(self.target.value)] = other.value
            case "junk":
                self.there[self.culprit] = self.rng.choice([None, [], "junk"])
            case "raises":
                del self.there[self.culprit]
            case "lookalike":
                self.there[self.culprit] = lookalike(self.target.value)
            case "wrong inverse":
                self.back[repr(self.target.value)] = other.value
            case "extra target":
                extra = Entry("extra", self.rng.randint(0, self.resized(LARGEST)), {})
                self.codomain = listed([*self.codomain.entries, extra], self.names)
            case "lost target":
                self.codomain = self._without(self.codomain, self.target)
            case "lost source":
                self.domain = self._without(self.domain, self.victim)

    @staticmethod
    def _without(model, lost):
        entries = [entry for entry in model.entries if entry.value != lost.value]
        return Model(model.cls.where(lambda value: value != lost.value), entries)

    def forward(self, value):
        text = repr(value)
        if self.damage == "stops" and text == self.culprit:
            raise StopIteration
        if self.damage == "mutation" and text == self.culprit:
            spoil(value)
        self.calls[text] += 1
        if self.damage == "state" and self.calls[text] > 1:
            return None
        return copy.deepcopy(self.there[text])

    def inverse(self, value):
        return copy.deepcopy(self.back[repr(value)])

    def first_bad_size(self):
        """Compare texts, which tell 1.0 from 1, as sets."""
        self.calls.clear()
        for size in range(LARGEST + 1):
            sources = [e for e in self.domain.entries if e.size == size]
            smaller = self.resized(size - 1) if size else -1
            targets = [e for e in self.codomain.entries if smaller < e.size <= self.resized(size)]
            wanted = {(repr(e.value), e.size, mark_values(e, self.names)) for e in targets}
            try:
                reached = {
                    (self._image_text(e), self.resized(size), mark_values(e, self.names))
                    for e in sources
                }
            except (KeyError, StopIteration, AssertionError):
                return size
            if reached != wanted or len(reached) != len(sources):
                return size
        return None

    def _image_text(self, entry):
        argument = copy.deepcopy(entry.value)
        image = self.forward(argument)
        assert repr(argument) == repr(entry.value)
        assert repr(self.forward(argument)) == repr(image)
        assert not self.has_inverse or repr(self.inverse(image)) == repr(entry.value)
        return repr(image)
