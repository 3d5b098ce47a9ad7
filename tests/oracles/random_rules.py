"""Seeded random rules over random grammars, and their meaning, with nothing of holobij's rules.

Left sides come from splitting a side at random, and so partition it. Right sides are those of
another split of the same cells, paired off where their variables and sizes allow. Then some rules
are damaged. A pattern here is a tuple: a head and its parts.
"""

import random
from collections import defaultdict
from itertools import count
from typing import NamedTuple

import holobij as hb
from tests.oracles.random_grammars import accepted

# Heads other than constructors: ("var", name, type, bound), ("dot", p), ("ctx", p), ("call", p),
# ("case", name, p), ("nil",) and ("cons", item, rest).


class Declared(NamedTuple):
    domain: object
    codomain: object
    rules: list  # of (left, right)
    states: object = None

    def bijection(self):
        text = "\n".join(f"{text_of(left)} -> {text_of(right)}" for left, right in self.rules)
        return hb.Bijection(self.domain, self.codomain, rules=text, states=self.states)


def text_of(pattern):
    head, *parts = pattern
    if head == "var":
        return parts[0] + (f":{parts[2]}" if parts[2] else "")
    if head == "case":
        return f"{parts[0]}({text_of(parts[1])})"
    texts = list(map(text_of, parts))
    forms = {"dot": "•{}", "ctx": "C[{}]", "call": "self({})", "nil": "[]", "cons": "[{}, *{}]"}
    return forms[head].format(*texts) if head in forms else head + f"({', '.join(texts)})"


def places(pattern, path=()):
    yield path, pattern
    for index, part in enumerate(pattern):
        if isinstance(part, tuple):
            yield from places(part, (*path, index))


def replaced(pattern, path, new):
    if not path:
        return new
    return (*pattern[: path[0]], replaced(pattern[path[0]], path[1:], new), *pattern[path[0] + 1 :])


def variables(pattern):
    return [(path, part) for path, part in places(pattern) if part[0] == "var"]


class Maker:
    def __init__(self, seed):
        self.chance, self.numbers = random.Random(seed), count()
        self.rules, self.grammar = accepted(seed % 200)
        self.weights = {own[0]: own[2:] for kind in self.rules for own in self.constructors(kind)}

    def constructors(self, kind):
        found = (self.constructors(x) if isinstance(x, str) else [x] for x in self.rules[kind])
        return list(dict.fromkeys(own for each in found for own in each))

    def variable(self, kind):
        return "var", f"x{next(self.numbers)}", kind, None

    def opened(self, kind):
        """Patterns that partition a type by their heads."""
        if kind[-1] not in "*+?":
            return [(own[0], *map(self.variable, own[1])) for own in self.constructors(kind)]
        rest = ("nil",) if kind[-1] == "?" else self.variable(kind[0] + "*")
        return [("nil",)] * (kind[-1] != "+") + [("cons", self.variable(kind[0]), rest)]

    def split(self, cells, times):
        for _ in range(times):
            cell = cells[index := self.chance.randrange(len(cells))]
            if found := variables(cell):
                path, (_, _, kind, _) = self.chance.choice(found)
                cells[index : index + 1] = [replaced(cell, path, p) for p in self.opened(kind)]
        return cells

    def kinds_around_a_point(self):
        """Cells of the pointed class: the point is at the root, or under one kind of parent."""
        cells = [("dot", self.variable("A"))]
        used = ["A"]
        for kind in used:
            parts = (a[0] for own in self.constructors(kind) for a in own[1])
            used += [part for part in dict.fromkeys(parts) if part not in used]
        heads = dict.fromkeys(p[0] for kind in used for p in self.opened(kind))
        parents = {p[0]: p for kind in used for p in self.opened(kind)}
        for parent in map(parents.get, heads):
            for path, part in variables(parent):
                if part[2][-1] not in "*+?":
                    cells.append(("ctx", replaced(parent, path, ("dot", part))))
                else:
                    return [("ctx", ("dot", ("var", "y", "any", None)))]
        return cells

    def signature(self, cell):
        totals = defaultdict(int)
        for _, part in places(cell):
            size, marks = self.weights.get(part[0], (0, ()))
            for measure, value in [("size", size), *marks, ("context", part[0] == "ctx")]:
                totals[measure] += value
        kinds = sorted(part[2] for _, part in variables(cell))
        return tuple(sorted(item for item in totals.items() if item[1])), tuple(kinds)

    def paired(self, lefts, rights):
        """Rules that permute the cells, and the variables within them."""
        waiting = defaultdict(list)
        for cell in self.chance.sample(rights, len(rights)):
            waiting[self.signature(cell)].append(cell)
        rules = []
        for left in lefts:
            right = waiting[self.signature(left)].pop()
            given = self.chance.sample([v for _, v in variables(left)], len(variables(left)))
            for path, part in variables(right):
                given.remove(own := next(v for v in given if v[2] == part[2]))
                right = replaced(right, path, own)
            rules.append((left, right))
        return rules

    def declared(self):
        chance, trees = self.chance, self.grammar["A"]
        style = chance.choice(["plain", "recursive", "pointed", "states"])
        side, cells = trees, self.split([self.variable("A")], chance.randint(1, 4))
        if style == "pointed":
            side, cells = trees.pointed(at="*"), self.kinds_around_a_point()
            if len(cells) > 1:
                cells = self.split(cells, chance.randint(0, 3))

        def under(*names):
            return [("case", name, cell) for name in names for cell in cells]

        if style == "recursive":
            rules = [(left, self.with_calls(right)) for left, right in self.paired(cells, cells)]
            return Declared(trees, trees, rules)
        states = hb.Sum(s=side, t=side) if style == "states" else None
        inner = ["s", "t"] if states else []
        rules = self.paired(under("a", "b", *inner), under("c", "d", *inner))
        return Declared(hb.Sum(a=side, b=side), hb.Sum(c=side, d=side), rules, states)

    def with_calls(self, right):
        for path, part in variables(right):
            if path and part[2] == "A" and self.chance.random() < 0.7:
                right = replaced(right, path, ("call", part))
        return right

    def damaged(self, declared):
        chance, rules = self.chance, list(declared.rules)
        left, right = rules[index := chance.randrange(len(rules))]
        how = chance.choice(["drop", "twice", "steal", "copy", "fill", "bound", "call", "wrap"])
        on_left, on_right = variables(left), variables(right)
        if how == "drop" and len(rules) > 1:
            del rules[index]
        elif how == "twice":
            rules.append((left, chance.choice(rules)[1] if chance.random() < 0.3 else right))
        elif how == "steal" or not (on_left and on_right):
            names = {"c": "d", "d": "s", "s": "t", "t": "c"}
            is_case = right[0] == "case" and (declared.states or right[1] == "c")
            rules[index] = (
                left,
                ("case", names[right[1]], right[2]) if is_case else chance.choice(rules)[1],
            )
        elif how == "bound":
            path, part = chance.choice(on_left)
            bound = chance.choice([*self.rules, *self.weights])
            rules[index] = replaced(left, path, (*part[:3], bound)), right
        else:
            path, part = chance.choice(on_right)
            news = {"copy": chance.choice(on_left)[1], "call": ("call", part)}
            if part[2] != "any" and how not in news:
                new = chance.choice(self.opened(part[2]))
                for inner, _ in variables(new):
                    new = replaced(new, inner, part)
                news[how] = new
            rules[index] = left, replaced(right, path, news.get(how, part))
        return declared._replace(rules=rules)


def cases(seed):
    """Rules that are often a bijection, and damaged forms of them."""
    maker = Maker(seed)
    whole = maker.declared()
    once = [maker.damaged(whole) for _ in range(3)]
    return [whole, *once, maker.damaged(once[0])]


# The meaning of rules, on nested tuples. A pointed node is ("dot", node).


def term_of(value):
    if isinstance(value, hb.Case):
        return "case", value.name, term_of(value.value)
    tree, point = value if isinstance(value, hb.Pointed) else (value, None)
    names = tree.prefix().split()
    whole = tree.evaluate({n: _meaning(n, tree) for n in set(names) - {"]"}})
    nodes = [path for path, part in places(whole) if part[0] not in ("nil", "cons")]
    if point is None:
        return whole
    return replaced(whole, nodes[point], ("dot", dict(places(whole))[nodes[point]]))


def _meaning(name, tree):
    def build(*parts):
        return name, *(_chained(part) if isinstance(part, list) else part for part in parts)

    return build if f"{name}(" in str(tree) else (name,)


def _chained(items):
    return ("cons", items[0], _chained(items[1:])) if items else ("nil",)


def bindings(pattern, term, allows):
    """Each way in which a pattern matches."""
    if pattern[0] == "var":
        is_free = not any(part[0] == "dot" for _, part in places(term))
        return [{pattern[1]: term}] if is_free and allows(pattern[3], term[0]) else []
    if pattern[0] == "ctx":
        spots = places(term)
        return [
            b | {"C": (term, path)} for path, t in spots for b in bindings(pattern[1], t, allows)
        ]
    if len(pattern) != len(term):
        return []
    found = [{}]
    for own, other in zip(pattern, term, strict=True):
        if isinstance(own, tuple) and isinstance(other, tuple):
            found = [a | b for a in found for b in bindings(own, other, allows)]
        elif own != other:
            return []
    return found


class Stuck(Exception):
    pass


def image_of(declared, term, allows, fuel):
    """`fuel` is an iterator, which runs out on rules that do not end."""

    def built(pattern, values):
        if pattern[0] == "var":
            return values[pattern[1]]
        if pattern[0] == "ctx":
            return replaced(*values["C"], built(pattern[1], values))
        if pattern[0] == "call":
            return image_of(declared, built(pattern[1], values), allows, fuel)
        return tuple(built(part, values) if isinstance(part, tuple) else part for part in pattern)

    while next(fuel, False):
        found = [(right, b) for left, right in declared.rules for b in bindings(left, term, allows)]
        if len(found) != 1:
            raise Stuck(len(found))
        if (term := built(*found[0]))[:2] not in (("case", "s"), ("case", "t")):
            return term
    raise Stuck("endless")
