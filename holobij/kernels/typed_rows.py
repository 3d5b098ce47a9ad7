"""The objects of a grammar: reading their tokens, and listing them as rows.

A row has two entries for each token: one more than the size of its part, or 0 for the end of a
list, and then the token. Zeros fill the rest. So rows stand in the order of their ranks.
"""

from typing import NamedTuple

from holobij.kernels.normal_forms import NONE, StateArrays, first_choice
from holobij.kernels.primitives import Array, widen


class Typing(NamedTuple):
    """What each constructor takes. Reading is independent of the normal form that lists."""

    firsts: Array  # a token has the arguments from firsts[token] up to firsts[token + 1]
    types: Array  # by argument
    fewest: Array  # items of a list
    most: Array  # the same, or 0 for an argument that is no list
    sizes: Array  # by token; the last token ends a list
    members: Array  # a flag for each type and each token


class Reading(NamedTuple):
    """An entry for each token. The first two are results."""

    children: Array
    sizes: Array  # of its whole part, or -1 at the end of a list
    parents: Array
    arguments: Array  # the one that is being read
    items: Array  # of that argument, so far


class Trail(NamedTuple):
    """The steps that make one object, in preorder."""

    states: Array
    sizes: Array
    choices: Array  # the place of an option in its state, or the size of a pair's left part
    waiting: Array  # the step of the latest pair whose right part is still to come


def read(typing: Typing, root_type: int, tokens: Array, found: Reading) -> int:
    """Return the length of the object at the start, or -1 less the place where it goes wrong."""
    kinds, node = len(typing.sizes), NONE
    for place in range(len(tokens)):
        token = widen(tokens[place])
        argument = NONE if node == NONE else widen(found.arguments[node])
        if token == kinds - 1:
            if node == NONE or typing.most[argument] == 0:
                return -1 - place
            if found.items[node] < typing.fewest[argument]:
                return -1 - place
            found.arguments[node], found.items[node], found.sizes[place] = argument + 1, 0, -1
        else:
            wanted = root_type if node == NONE else typing.types[argument]
            if not (0 <= token < kinds and typing.members[wanted * kinds + token]):
                return -1 - place
            if node != NONE:
                found.children[node] += 1
                if typing.most[argument] == 0:
                    found.arguments[node] += 1
                elif found.items[node] == typing.most[argument]:
                    return -1 - place
                else:
                    found.items[node] += 1
            found.parents[place], found.arguments[place] = node, typing.firsts[token]
            found.children[place], found.items[place] = 0, 0
            found.sizes[place], node = typing.sizes[token], place
        while found.arguments[node] == typing.firsts[tokens[node] + 1]:
            parent = widen(found.parents[node])
            if parent == NONE:
                return place + 1
            found.sizes[parent] += found.sizes[node]
            node = parent
    return -1 - len(tokens)


def find_objects(
    typing: Typing,
    root_type: int,
    size: int,
    rows: Array,
    tokens: Array,
    room: Reading,
    held: Array,
) -> None:
    """Say which rows are objects of this size. A row has room for as many tokens as `tokens`."""
    for index in range(len(rows)):
        row = rows[index]
        for place in range(len(tokens)):
            tokens[place] = row[2 * place + 1]
        length = read(typing, root_type, tokens, room)
        sound = length > 0 and room.sizes[0] == size
        for place in range(length):
            sound &= row[2 * place] == room.sizes[place] + 1
        for place in range(2 * max(length, 0), 2 * len(tokens)):
            sound &= row[place] == 0
        held[index] = sound


def list_objects(
    rules: StateArrays, exists: Array, end: int, trail: Trail, given: int, rows: Array
) -> None:
    """Fill rows of zeros with the object whose choices are given, and those that follow it.

    `exists[state][size]` says whether there is an object, and `end` is the token that ends a list.
    """
    step = steps = 0
    for index in range(len(rows)):
        if index:
            step = steps
            choice = NONE
            while choice == NONE:
                step -= 1
                state, size = trail.states[step], trail.sizes[step]
                choice = first_choice(rules, exists, state, size, trail.choices[step] + 1)
            trail.choices[step], given = choice, 0
        steps = _completed(rules, exists, trail, step, given)
        row, place = rows[index], 0
        for each in range(steps):
            state = trail.states[each]
            if rules.lefts[state] == NONE:
                token = rules.tokens[rules.firsts[state] + trail.choices[each]]
                if token != NONE:
                    row[place], row[place + 1] = 0 if token == end else trail.sizes[each] + 1, token
                    place += 2


def _completed(rules: StateArrays, exists: Array, trail: Trail, step: int, given: int) -> int:
    """Go on after a step, with first choices once the given ones run out. Return the length."""
    while True:
        state, choice, waiting = trail.states[step], trail.choices[step], trail.waiting[step]
        if rules.lefts[state] != NONE:
            state, size, waiting = rules.lefts[state], choice, step
        elif rules.thens[rules.firsts[state] + choice] != NONE:
            option = rules.firsts[state] + choice
            state, size = rules.thens[option], trail.sizes[step] - rules.sizes[option]
        elif waiting != NONE:
            state = rules.rights[trail.states[waiting]]
            size, waiting = trail.sizes[waiting] - trail.choices[waiting], trail.waiting[waiting]
        else:
            return step + 1
        step += 1
        trail.states[step], trail.sizes[step], trail.waiting[step] = state, size, waiting
        if step >= given:
            trail.choices[step] = first_choice(rules, exists, state, size, 0)
