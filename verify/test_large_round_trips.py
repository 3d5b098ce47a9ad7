"""Round trips far past the exhaustive range."""

import pytest
from hypothesis import given, settings, strategies as st

import holobij as hb

seeded = settings(max_examples=40, deadline=None, derandomize=True, database=None)


@st.composite
def color_pointed(draw, binary):
    seed, size = draw(st.integers(0, 2**32)), 2 * draw(st.integers(10, 1500)) + 1
    tree = (hb.random_binary_tree if binary else hb.random_motzkin_tree)(size, rng=seed)
    node = draw(st.sampled_from([k for k, arity in enumerate(tree.arities) if arity < 2]))
    color = "green" if tree.arities[node] else draw(st.sampled_from(["red", "blue"]))
    return hb.ColorPointed(tree, node, color)


@pytest.mark.parametrize(
    "phi",
    [hb.F.inverse, hb.G.inverse, hb.H.inverse, hb.repoint_binary, hb.repoint_motzkin],
    ids=repr,
)
@seeded
@given(data=st.data())
def test_from_a_color_pointed_tree(phi, data):
    start = data.draw(color_pointed(binary=phi.domain.name == "B*"))
    image = phi(start)
    assert phi.codomain.size(image) == len(start.tree)
    assert phi.inverse(image) == start


@pytest.mark.parametrize("phi", [hb.F, hb.G, hb.H], ids=repr)
@seeded
@given(data=st.data())
def test_from_a_pointed_tree(phi, data):
    tree = data.draw(color_pointed(binary=phi is hb.F)).tree
    pointed = hb.Pointed(tree, data.draw(st.integers(0, len(tree) - 1)))
    start = hb.Case(data.draw(st.sampled_from(phi.cases[-4:])), pointed)
    assert phi.codomain.size(phi(start)) == phi.domain.size(start)
    assert phi.inverse(phi(start)) == start


def test_on_a_comb_of_depth_a_million():
    depth = 10**6
    comb = hb.Tree("2" * depth + "0" * (depth + 1))
    deepest = hb.ColorPointed(comb, depth, "red")
    assert hb.repoint_binary(deepest) == hb.Pointed(comb, 0)
    assert hb.repoint_binary.inverse(hb.Pointed(comb, 0)) == deepest
    assert hb.F(hb.F.inverse(deepest)) == deepest
