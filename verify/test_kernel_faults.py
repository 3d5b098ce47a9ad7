"""Faults that no enumeration would see. The proofs refute each, and most are then replayed."""

from bisect import bisect_right
from dataclasses import replace

import pytest

import holobij as hb
from holobij._base import runtime
from holobij.bijections.bijection import claim_of
from holobij.kernels import graft_rows, grafts, stream
from verify.symbolic.loops import Unrolling
from verify.symbolic.paths import Refuted
from verify.symbolic.source import Source
from verify.theorems import THEOREMS, draws, reading
from verify.theorems.combs import FORKS, comb_word, combs
from verify.theorems.trees import NODE, SIZE

MILLION = 2**20
CLIMB = "    while rarely(side_of(links, node) != color):\n"


def refutation(name, source, **options):
    with pytest.raises(Refuted) as raised:
        THEOREMS[name].prove(source, **options)
    return raised.value


def case(name):
    return lambda tree, node: hb.Case(name, hb.Pointed(tree, node - 1))


def color_point(color):
    return lambda tree, node: hb.ColorPointed(tree, node - 1, color)


def pointed(tree, node):
    return hb.Pointed(tree, node - 1) if node else tree


# The change; the theorem that fails; the map, and its argument for a tree and a node.
IN_GRAFTS = {
    "a leaf goes left past a million nodes": (
        (
            "attach(links, leaf, fork, leaf_side)",
            "attach(links, leaf, fork, leaf_side * (size < 10**6))",
        ),
        "graft, H: H7(C[•x]) -> red(C[fork(x, •leaf)])",
        (hb.H, case("H7")),
    ),
    "a wrong color at node 2^20": (
        ("RED if case == H1 else", "RED if case == H1 and node != 1 << 20 else"),
        "graft, H: H1(C[•leaf]) -> red(C[unary(•leaf)])",
        (hb.H, case("H1")),
    ),
    "a graft at node 2^20 also turns a distant node": (
        (
            "    graft_unary(links, size, node)\n",
            "    graft_unary(links, size, node)\n"
            "    if node == 1 << 20 and side_of(links, 2) == LEFT:\n"
            "        links[2], links[3] = links[3], links[2]\n",
        ),
        "graft, G: G2(C[•x]) -> green(C[•unary(x)])",
        (hb.G, case("G2")),
    ),
    "a link is cut to 22 bits": (
        ("= parent << 2 | side", "= (parent << 2 | side) & (1 << 22) - 1"),
        "graft, H: H3(C[•x]) -> green(C[•unary(x)])",
        (hb.H, case("H3")),
    ),
    "a wrong sibling at node 2^20": (
        ("parent + 1 if side == RIGHT", "parent + 1 if side == RIGHT or node == 1 << 20"),
        "ungraft, G: G4(C[•x]) -> red(C[fork(•leaf, x)])",
        (hb.G.inverse, color_point("red")),
    ),
    "a climb stops after 40 steps": (
        (CLIMB, f"    steps = 2\n{CLIMB[:-2]} and steps < 40:\n        steps += 1\n"),
        "repoint, repoint-motzkin: red",
        (hb.repoint_motzkin, color_point("red")),
    ),
    "a descent stops at node 2^20": (
        ("while last_child[node]:", "while last_child[node] and node != 1 << 20:"),
        "unrepoint and back, repoint-motzkin",
        (hb.repoint_motzkin.inverse, pointed),
    ),
}


@pytest.mark.parametrize("fault", IN_GRAFTS)
def test_a_fault_in_a_graft_is_refuted_by_a_tree(fault, monkeypatch):
    change, name, (phi, argument) = IN_GRAFTS[fault]
    source = Source(grafts).changed(*change)
    refutation(name, source)
    # That model has only a few nodes of some tree, so look among the combs for a whole one.
    found = refutation(name, source, trees=combs(SIZE <= MILLION + 50), looping=Unrolling)
    size, forks, node = map(found.value_of, (SIZE, FORKS, NODE))
    value = argument(hb.Tree(comb_word(size, forks)), node)
    by_rules = claim_of(phi).stated.forward(value)
    assert phi(value) == by_rules

    faulty = source.plain()
    monkeypatch.setenv(runtime.MODE_VARIABLE, "never")
    for kernel in "graft", "ungraft", "repoint", "unrepoint":
        monkeypatch.setattr(graft_rows, kernel, getattr(faulty, kernel))
    assert phi.check(6).ok
    assert phi(value) != by_rules


def test_a_limit_that_is_one_too_high_overflows_a_link():
    source = Source(grafts).changed("(1 << 30) - 2", "(1 << 30) - 1")
    name = "graft, H: H3(C[•x]) -> green(C[•unary(x)])"
    assert refutation(name, source).obligation == "each entry fits in its array"
    found = refutation(name, source, trees=combs(FORKS == 0, NODE > 1))
    size, node = map(found.value_of, (SIZE, NODE))
    links = {node: (node - 1) << 2 | grafts.ONLY}  # all that the graft reads of a chain
    grafts.graft(links, size, node, grafts.RED, grafts.H3)
    assert size == grafts.MAX_NODES + 1 and links[node] >= 2**32


def test_a_graft_that_takes_its_links_to_have_no_spare_room_is_refuted():
    change = "size + 1, size + 2", "size + 1, size + 2 if len(links) == size + 3 else size + 1"
    name = "graft_leaf, F: F1(C[•x]) -> red(C[fork(x, •leaf)])"
    found = refutation(name, Source(grafts).changed(*change))
    assert found.obligation == "the links and the point are the rule's"


def run_on_state(kernels, entries, draw, data=b""):
    """Return the answer of a draw from a real source with these entries, and its state after."""
    source = hb.BitSource.from_bytes(data)
    state = source._view.state
    for index, entry in entries.items():
        state[index] = entry
    return draw(kernels.Stream(*source._view)), state.tolist()


def assuming(name, *facts):
    """A theorem on fewer inputs, which are the easier to replay."""
    theorem = THEOREMS[name]

    def statement(path, kernels):
        path.assume(*facts)
        theorem.statement(path, kernels)

    return replace(theorem, statement=statement)


IN_DRAWS = {
    "below": ("return value - state", "return (value == 1 << 50) + value - state"),
    "coin": ("heads = value < cut", "heads = value <= cut if total > 1 << 40 else value < cut"),
    "pick": ("<= state[VALUE], index", "<= state[VALUE] - (part > 1 << 40), index"),
}


@pytest.mark.parametrize("name", IN_DRAWS)
def test_a_draw_that_is_wrong_for_one_value_of_a_large_pool_is_refuted(name):
    source = Source(stream).changed(*IN_DRAWS[name])
    refutation(name, source)
    needs_no_filling = assuming(name, draws.LENGTH >= MILLION, draws.CELLS == 2)
    with pytest.raises(Refuted) as raised:
        needs_no_filling.prove(source, looping=Unrolling)
    terms = draws.SPLIT_VALUE, draws.LENGTH, draws.TOTAL, draws.FAVOURABLE, draws.BOUND(1)
    value, length, total, favourable, middle = map(raised.value.value_of, terms)

    draw, right = {
        "below": (lambda bits: bits.below(total), value % total),
        "coin": (lambda bits: bits.coin(favourable, total), value // length < favourable),
        "pick": (
            lambda bits: bits.pick([0, middle, total]),
            bisect_right([middle], value // length),
        ),
    }[name]
    pool = {stream.VALUE: value, stream.SPAN: length * total}
    assert run_on_state(stream, pool, draw)[0] == right
    assert run_on_state(source.plain(), pool, draw)[0] != right


def below_from(kernels, value, span, bound):
    """Return the answer, the pool that is left, and how many bits were fetched."""
    pool = {stream.VALUE: value, stream.SPAN: span}
    answer, state = run_on_state(kernels, pool, lambda bits: bits.below(bound), bytes(8))
    return answer, state[stream.VALUE], state[stream.SPAN], state[stream.FETCHED]


def test_a_pool_that_is_one_bit_wider_overflows():
    source = Source(stream).changed("MAX_BITS = 62", "MAX_BITS = 63")
    assert refutation("split_pool", source).obligation == "each value fits in 64 bits"


def test_a_large_pool_that_never_goes_round_is_refuted():
    test = "if not rarely(state[VALUE] >= length * parts)"
    source = Source(stream).changed(test, f"{test} or length > 1 << 50")
    found = refutation("split_pool", source)
    assert found.obligation == "the value is in a part"

    _, value, span, _ = below_from(stream, 2**62 - 1, 2**62, 3)
    assert value < span
    _, value, span, _ = below_from(source.plain(), 2**62 - 1, 2**62, 3)
    assert value == span


def test_a_pool_that_is_filled_for_one_of_its_values_is_refuted():
    test = "if rarely(state[SPAN] >> state[GUARD] < parts)"
    source = Source(stream).changed(test, f"{test} or state[VALUE] == 1 << 40")
    found = refutation("split_pool", source)
    assert found.obligation == "a low pool is filled, and no other"
    fetched = [below_from(each, 2**40, 2**50, 3)[-1] for each in (stream, source.plain())]
    assert fetched == [0, 64]


SPLIT = "        state[SPAN] = _split_pool(self, bound)\n"
FILL = "            state[VALUE] = state[VALUE] << room | stream.bits(room)\n"
WIDEN = "            state[SPAN] <<= room\n"
BETWEEN_KERNELS = {
    "a draw puts its bits back": (
        (SPLIT, f"        unread = state[UNREAD]\n{SPLIT}        state[UNREAD] = unread\n"),
        "below",
        "the rest of the state is kept",
    ),
    "a draw is 0 after a new word": (
        (
            SPLIT,
            f"        word = state[WORD]\n{SPLIT}        state[VALUE] *= word == state[WORD]\n",
        ),
        "below",
        "each answer has one length of values",
    ),
    "a filling puts its bits back": (
        (FILL, f"            unread = state[UNREAD]\n{FILL}            state[UNREAD] = unread\n"),
        "split_pool",
        "the rest of the state is kept",
    ),
    "the span grows before the bits are had": (
        (FILL + WIDEN, WIDEN + FILL),
        "split_pool",
        "an error in reading spoils nothing",
    ),
}


@pytest.mark.parametrize("fault", BETWEEN_KERNELS)
def test_a_fault_in_how_a_draw_reads_its_bits_is_refuted(fault):
    change, name, obligation = BETWEEN_KERNELS[fault]
    assert refutation(name, Source(stream).changed(*change)).obligation == obligation


def test_bits_that_are_wrong_for_one_word_are_refuted():
    source = Source(stream).changed("high = 0\n", "high = state[WORD] == 1 << 61 and count == 50\n")
    found = refutation("bits, from a generator", source)
    assert found.obligation == "the answer is the next bits"

    count, state = found.value_of(reading.COUNT), {stream.WORD: 2**61, stream.UNREAD: 62}
    answers = [run_on_state(k, state, lambda b: b.bits(count))[0] for k in (stream, source.plain())]
    assert answers == [2**49, 2**49 + 1]
