"""The paper's figures, as test vectors. `b9` is a blue point on node 9."""

import pytest

import holobij as hb

COLORS = {"r": "red", "b": "blue", "g": "green"}


def colored(text):
    word, point = text.split()
    return hb.ColorPointed(hb.Tree(word), int(point[1:]), COLORS[point[0]])


@pytest.mark.parametrize(
    ("phi", "before", "node"),
    [
        (hb.repoint_binary, "2202200200200 b9", 1),
        (hb.repoint_binary, "2202200200200 r9", 9),
        (hb.repoint_binary, "2202200200200 r5", 3),
        (hb.repoint_motzkin, "21112000 g2", 3),
        (hb.repoint_motzkin, "21112000 r5", 0),
        (hb.repoint_motzkin, "21112000 b6", 1),
    ],
)
def test_repointing(phi, before, node):
    tree = colored(before)
    assert phi(tree) == hb.Pointed(tree.tree, node)
    assert phi.inverse(hb.Pointed(tree.tree, node)) == tree


@pytest.mark.parametrize(
    ("phi", "case", "before", "after"),
    [
        (hb.F, "F1", hb.Pointed(hb.Tree("0"), 0), "200 r2"),
        (hb.F, "F2", hb.Pointed(hb.Tree("0"), 0), "200 b2"),
        (hb.F, "F3", hb.Pointed(hb.Tree("0"), 0), "200 r1"),
        (hb.F, "F4", hb.Pointed(hb.Tree("0"), 0), "200 b1"),
        (hb.G, "G2", hb.Pointed(hb.Tree("0"), 0), "10 g0"),
        (hb.G, "G1", colored("0 r0"), "10 r1"),
        (hb.G, "G1", colored("0 b0"), "10 b1"),
        (hb.G, "G1", colored("10 g0"), "200 r2"),
        *(
            (phi, color, (), f"0 {color[0]}0")
            for phi in (hb.F, hb.G, hb.H)
            for color in ("red", "blue")
        ),
    ],
)
def test_grafts(phi, case, before, after):
    assert phi(hb.Case(case, before)) == phi[case](before) == colored(after)
    assert phi.inverse(colored(after)) == hb.Case(case, before)


def test_example_run_of_algorithm_3():
    tree = colored("0 r0")
    for node, case, after in [
        (0, "F4", "200 b1"),
        (1, "F2", "22000 b3"),
        (1, "F3", "2202000 r2"),
        (0, "F2", "222020000 b8"),
    ]:
        pointed = hb.repoint_binary(tree)
        assert pointed.point == node
        tree = hb.F[case](pointed)
        assert tree == colored(after)
    bare = hb.repoint_binary(tree)
    assert bare == tree.tree
    assert hb.F["F4"](hb.Pointed(bare, 1)) == colored("22022020000 b2")  # as the paper draws it
    assert hb.F["F4"](hb.Pointed(bare, 2)) == colored("22202020000 b3")  # as it marks it


def test_the_sampler_makes_that_run_from_its_bits():
    f4_f2_f3_f2 = bytes([0b11_01_10_01])
    assert hb.random_binary_tree(9, rng=hb.BitSource.from_bytes(f4_f2_f3_f2)) == hb.Tree(
        "222020000"
    )


def test_domains_read_as_in_the_paper():
    assert repr(hb.F) == "F: 2 Z + 4 Z^2 B• → B*"
    assert repr(hb.G) == "G: 2 Z + Z M* + Z M• + 3 Z^2 M• → M*"
    assert repr(hb.H) == "H: 2 Z + 2 Z U A^(leaves) + Z U A• + 4 Z^2 A• → A*"
    assert repr(hb.repoint_binary) == "repoint-binary: B* → B• + B"


def test_counts_at_size_15():
    classes = [hb.binary_trees, hb.F.codomain, hb.motzkin_trees, hb.G.codomain]
    assert [c.count(15) for c in classes] == [429, 6_864, 113_634, 1_818_144]
    assert [sum(map(c.count, range(16))) for c in classes] == [626, 9_414, 180_340, 2_778_653]
