"""The standard classes and their statistics, straight from the definitions and with no holobij."""

from itertools import combinations, pairwise, permutations, product


def words(size, length):
    return product(range(1, size + 1), repeat=length)


def compositions(size):
    return {w for length in range(size + 1) for w in words(size, length) if sum(w) == size}


def partitions(size):
    return {tuple(sorted(parts, reverse=True)) for parts in compositions(size)}


def fibres(word):
    """The places of each letter, from the least letter up."""
    return tuple(tuple(k for k, x in enumerate(word, 1) if x == a) for a in sorted(set(word)))


def set_partitions(size):
    return {tuple(sorted(fibres(word))) for word in words(size, size)}


def cross(first, second):
    return any(
        a < b < c < d or b < a < d < c
        for a, c in combinations(first, 2)
        for b, d in combinations(second, 2)
    )


def noncrossing_partitions(size):
    return {p for p in set_partitions(size) if not any(cross(*two) for two in combinations(p, 2))}


def parked(preferences):
    spots = []
    for spot in preferences:
        while spot in spots:
            spot += 1
        spots.append(spot)
    return spots


def standard_tableaux(size):
    def is_ballot(w):
        return all(w[:k].count(a) <= w[:k].count(a - 1) for k, a in enumerate(w, 1) if a > 1)

    return {fibres(word) for word in words(size, size) if is_ballot(word)}


def tableau_pairs(size):
    pairs = product(standard_tableaux(size), repeat=2)
    return {(p, q) for p, q in pairs if list(map(len, p)) == list(map(len, q))}


def paths_from(root, edges):
    paths = {root: (root,)}
    for _, edge in product(edges, edges):
        for i, j in (edge, edge[::-1]):
            if i in paths and j not in paths:
                paths[j] = (*paths[i], j)
    return paths


def labelled_trees(size):
    graphs = combinations(combinations(range(1, size + 1), 2), size - 1) if size else ()
    return {edges for edges in graphs if len(paths_from(1, edges)) == size}


def contains(p, pattern):
    return any(
        tuple(sorted(part).index(x) + 1 for x in part) == pattern
        for part in combinations(p, len(pattern))
    )


CLASSES = {
    "permutations": lambda n: {w for w in words(n, n) if len(set(w)) == n},
    "partitions": partitions,
    "odd_partitions": lambda n: {p for p in partitions(n) if all(k % 2 for k in p)},
    "distinct_partitions": lambda n: {p for p in partitions(n) if len(set(p)) == len(p)},
    "compositions": compositions,
    "set_partitions": set_partitions,
    "noncrossing_partitions": noncrossing_partitions,
    "perfect_matchings": lambda n: {p for p in set_partitions(n) if set(map(len, p)) <= {2}},
    "parking_functions": lambda n: {w for w in words(n, n) if max(parked(w), default=0) <= n},
    "standard_tableaux": standard_tableaux,
    "tableau_pairs": tableau_pairs,
    "labelled_trees": labelled_trees,
}


def avoiders(size, patterns):
    everything = permutations(range(1, size + 1))
    return [p for p in everything if not any(contains(p, pattern) for pattern in patterns)]


def arcs(partition):
    return sorted(arc for block in partition for arc in pairwise(block))


def orbit(p, start):
    seen = {start}
    for _ in p:
        seen.add(start := p[start - 1])
    return frozenset(seen)


def inversions(p):
    return sum(a > b for a, b in combinations(p, 2))


def parking_dinv(preferences):
    cars = sorted((spot, car) for car, spot in enumerate(preferences))
    rows = [(row - spot, car) for row, (spot, car) in enumerate(cars)]
    return sum(
        (a == b and x < y) or (a == b + 1 and x > y) for (a, x), (b, y) in combinations(rows, 2)
    )


def tree_inversions(edges):
    return sum(above > v for v, path in paths_from(1, edges).items() for above in path)


def diameter(edges):
    roots = range(1, len(edges) + 2)
    return max(len(path) - 1 for root in roots for path in paths_from(root, edges).values())


def components(partition):
    points = range(1, sum(map(len, partition)) + 1)
    return sum(not any(i <= k < j for i, j in arcs(partition)) for k in points)


# Those whose quick way differs from the definition.
STATISTICS = {
    "permutations": {
        "inversions": inversions,
        "sign": lambda p: (-1) ** inversions(p),
        "cycles": lambda p: len({orbit(p, start) for start in p}),
        "longest_increasing": lambda p: max(
            k for k in range(len(p) + 1) if contains(p, tuple(range(1, k + 1)))
        ),
        "right_to_left_minima": lambda p: sum(x == min(p[k:]) for k, x in enumerate(p)),
    },
    "set_partitions": {
        "crossings": lambda p: sum(i < j < k < m for (i, k), (j, m) in combinations(arcs(p), 2)),
        "nestings": lambda p: sum(i < j < k < m for (i, m), (j, k) in combinations(arcs(p), 2)),
        "components": components,
    },
    "parking_functions": {
        "dinv": parking_dinv,
        "area": lambda w: sum(parked(w)) - sum(w),
        "lucky_cars": lambda w: sum(a == b for a, b in zip(w, parked(w), strict=True)),
    },
    "labelled_trees": {
        "inversions": tree_inversions,
        "diameter": diameter,
        "height": lambda edges: max(map(len, paths_from(1, edges).values())) - 1,
    },
}
