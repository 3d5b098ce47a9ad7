"""The walks over graphs, against their definitions, on seeded random graphs."""

import random
from math import inf

import pytest

from holobij._base.graphs import least_sizes, parts_first, strong_components


@pytest.mark.parametrize("seed", range(40))
def test_strong_components_are_the_classes_of_nodes_that_reach_each_other(seed):
    chance = random.Random(seed)
    graph = {node: chance.sample(range(12), chance.randrange(3)) for node in range(12)}
    reached = {node: set(parts_first(node, graph.get)) for node in graph}
    components = strong_components(graph, graph.get)
    assert sorted(node for own in components for node in own) == list(graph)
    earlier = set()
    for own in components:
        assert set(own) == {node for node in reached[own[0]] if own[0] in reached[node]}
        earlier.update(own)
        assert reached[own[0]] <= earlier


def test_a_long_cycle_needs_no_recursion():
    assert len(strong_components([0], lambda node: [(node + 1) % 50_000])) == 1


@pytest.mark.parametrize("seed", range(40))
def test_least_sizes_are_the_limit_of_iteration(seed):
    chance = random.Random(seed)
    alternatives = [
        (chance.randrange(8), chance.randrange(5), chance.choices(range(8), k=chance.randrange(3)))
        for _ in range(14)
    ]
    expected = dict.fromkeys(range(8), inf)
    for node, size, parts in alternatives * 9:
        expected[node] = min(expected[node], size + sum(map(expected.get, parts)))
    graph = {node: [own[1:] for own in alternatives if own[0] == node] for node in range(8)}
    least = least_sizes(graph.items())
    assert {node: size for node, (size, _) in least.items()} == {
        node: size for node, size in expected.items() if size < inf
    }
    for node, (size, number) in least.items():
        added, parts = graph[node][number]
        assert added + sum(least[part][0] for part in parts) == size
