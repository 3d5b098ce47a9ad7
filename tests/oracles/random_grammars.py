"""Seeded random grammars, and their objects straight from the definition, with no holobij.

A grammar here is a dict from each type to its alternatives. An alternative is the name of a type,
or a constructor (name, arguments, size, marks). An object is (constructor, parts), where a part is
an object or a list of them.
"""

import random
from functools import cache
from itertools import product

import holobij as hb


def random_rules(chance):
    types, names = "ABC"[: chance.randint(1, 3)], (f"c{number}" for number in range(99))

    def constructor(fewest, most):
        arguments = [
            chance.choice(types) + chance.choice(["", "", "", "", "*", "+", "?"])
            for _ in range(chance.randint(fewest, most))
        ]
        marks = tuple((mark, chance.randint(1, 2)) for mark in "uv" if chance.random() < 0.25)
        return next(names), tuple(arguments), chance.choice([0, 1, 1, 1, 1, 2, 3]), marks

    return {
        name: [
            constructor(0, 0),
            *(constructor(1, 3) for _ in range(chance.randint(1, 2))),
            *(later for later in types[place + 1 :] if chance.random() < 0.2),
        ]
        for place, name in enumerate(types)
    }


def text_of(rules):
    def written(alternative):
        if isinstance(alternative, str):
            return alternative
        name, arguments, size, marks = alternative
        keys = ", ".join(f"{key}={value}" for key, value in [("size", size), *marks])
        return f"{name}({', '.join(arguments)}) {{{keys}}}"

    return "\n".join(f"{name} = {' | '.join(map(written, own))}" for name, own in rules.items())


@cache
def accepted(seed):
    """The first rules from a seed that have finitely many objects of a size, with their type A."""
    chance = random.Random(seed)
    while True:
        rules = random_rules(chance)
        try:
            return rules, hb.Grammar(text_of(rules))
        except ValueError as error:
            assert "infinitely many" in str(error) and is_endless(rules), text_of(rules)


def is_endless(rules):
    """Whether trees of size up to 12 can be as deep, or lists as long, as one likes."""
    longest, before = {}, None  # the most nodes, for each type and size
    for _ in range(200):
        before, longest = longest, {}
        for name, alternatives in rules.items():
            for own in alternatives:
                if isinstance(own, str):
                    found = {size: n for (kind, size), n in before.items() if kind == own}
                else:
                    found = {own[2]: 1}
                    for argument in own[1]:
                        found = _with_argument(found, argument, before)
                        if argument[-1] in "*+" and (argument[0], 0) in before:
                            return True
                for size, nodes in found.items():
                    longest[name, size] = max(nodes, longest.get((name, size), 0))
        if longest == before:
            return False
    return True


def _with_argument(found, argument, known):
    parts = {size: nodes for (kind, size), nodes in known.items() if kind == argument[0]}
    joined = dict(found) if argument[-1] in "*?" else {}
    for (a, m), (b, n) in product(found.items(), parts.items()):
        if a + b <= 12:
            joined[a + b] = max(m + n, joined.get(a + b, 0))
    return joined


def brute_force(rules, largest):
    """Apply the rules until they make nothing new. Return the objects of A, by size."""
    found, before = {name: {} for name in rules}, None

    def runs(argument, room):
        singles = [(x, size) for x, size in before[argument[0]].items() if size <= room]
        if argument[-1] not in "*+?":
            return singles
        lists = latest = [(("list",), 0)]
        while latest and not (argument[-1] == "?" and len(latest[0][0]) == 2):
            longer = product(latest, singles)
            latest = [((*xs, x), a + b) for (xs, a), (x, b) in longer if a + b <= room]
            lists = lists + latest
        return lists[1:] if argument[-1] == "+" else lists

    while found != before:
        before, found = found, {name: {} for name in rules}
        for name, alternatives in rules.items():
            for own in alternatives:
                if isinstance(own, str):
                    found[name] |= before[own]
                    continue
                partial = [((), own[2])] if own[2] <= largest else []
                for argument in own[1]:
                    choices = cache(lambda room, argument=argument: runs(argument, room))
                    partial = [
                        ((*xs, x), a + b) for xs, a in partial for x, b in choices(largest - a)
                    ]
                found[name] |= {(own, parts): size for parts, size in partial}
    return [[x for x, own in found["A"].items() if own == size] for size in range(largest + 1)]


def as_text(value):
    if value[0] == "list":
        return f"[{', '.join(map(as_text, value[1:]))}]"
    constructor, parts = value
    return constructor[0] + (f"({', '.join(map(as_text, parts))})" if parts else "")


def children(value):
    return [x for part in value[1] for x in (part[1:] if part[0] == "list" else [part])]


def preorder(value):
    return [value, *(node for child in children(value) for node in preorder(child))]


def small_cases(seed, most):
    """A grammar's type A, and its objects by size, up to where there are too many."""
    rules, grammar = accepted(seed)
    largest = 0
    while largest < 9 and sum(grammar[name].count(largest + 1) for name in rules) <= most:
        largest += 1
    return grammar, brute_force(rules, largest)
