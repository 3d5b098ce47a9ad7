"""The classical bijections, their statistics, and maps of a class to itself."""

from itertools import combinations

import pytest

import holobij as hb
from holobij import catalog
from tests.oracles import classical as oracles

S, P = catalog.permutations, catalog.partitions
SIZES = dict(
    rsk=6, foata=6, foata_fundamental=6, lehmer=6, prufer=6, glaisher=30, conjugation=18,
    franklin=30, zeta=8, kreweras=7,
)  # fmt: skip


@pytest.mark.parametrize("name", SIZES)
def test_is_a_bijection_that_carries_its_statistics(name):
    phi = getattr(catalog, name)
    for way in (phi, phi.inverse):
        report = way.check(SIZES[name], random_sizes=[300], samples=2)
        report.raise_if_failed()
        assert report.has_inverse and (report.statistics or report.tests_sign)


def test_worked_examples():
    assert catalog.rsk((4, 2, 3, 6, 5, 1, 7)) == (
        ((1, 3, 5, 7), (2, 6), (4,)),
        ((1, 3, 4, 7), (2, 5), (6,)),
    )
    assert catalog.foata((1, 3, 2)) == (3, 1, 2) and catalog.foata((2, 3, 1)) == (2, 3, 1)
    assert catalog.foata_fundamental((4, 2, 7, 1, 3, 6, 5)) == (2, 4, 1, 6, 7, 5, 3)
    assert catalog.lehmer((3, 1, 4, 2)) == (2, 0, 1, 0)
    assert catalog.glaisher((3, 3, 3, 1, 1, 1, 1, 1)) == (6, 4, 3, 1)
    assert catalog.conjugation((4, 2, 1)) == (3, 2, 1, 1)
    assert catalog.franklin((7, 6, 5, 3, 2)) == (8, 7, 5, 3)


def test_prufers_code_is_the_defined_one():
    for tree in oracles.labelled_trees(6):
        edges, code = set(tree), []
        while len(edges) > 1:
            ends = [end for edge in edges for end in edge]
            leaf = min(end for end in ends if ends.count(end) == 1)
            (edge,) = (edge for edge in edges if leaf in edge)
            edges.remove(edge)
            code.append(sum(edge) - leaf)
        assert catalog.prufer(tree) == tuple(code)
    with pytest.raises(ValueError, match="needs an edge"):
        catalog.prufer(())


def test_krewerass_complement_is_the_coarsest_that_fits():
    everything = oracles.noncrossing_partitions(5)
    for partition in everything:

        def fits(other, partition=partition):
            blocks = [*partition, *([k + 0.5 for k in block] for block in other)]
            return not any(oracles.cross(*two) for two in combinations(blocks, 2))

        assert catalog.kreweras(partition) == min(filter(fits, everything), key=len)


def test_a_search_finds_the_theorems():
    assert ("major_index", "inversions") in catalog.foata.carried_statistics(max_size=6)
    assert ("inversions", "major_index") not in catalog.foata.carried_statistics(max_size=6)
    assert {("dinv", "area"), ("area", "bounce")} <= set(catalog.zeta.carried_statistics())
    assert catalog.rsk.carried_statistics(["descents", len], max_size=4) == [
        ("descents", "q_descents")
    ]
    assert ("left_leaves", "peaks") not in catalog.binary_to_dyck_tamari.carried_statistics()


def test_a_class_keeps_its_statistics_and_its_marks():
    marked = S.marked(d="descents", e=len).marked(f="fixed_points")
    assert marked.statistics.keys() == {*S.statistics, "d", "e", "f"}
    assert marked.count(4, d=1) == 11 and marked.statistics["e"] is len
    for derived in (S.where(len), S.named("T"), hb.Z * S, S.avoiding(321)):
        assert derived.statistics == S.statistics
    assert (hb.U * hb.weighted_trees).statistics["u"](hb.Tree("110")) == 3
    assert list((marked * hb.weighted_trees).statistics) == ["d", "e", "f", "u"]
    assert {"u", "height"} <= hb.weighted_trees.statistics.keys()
    own = hb.CombinatorialClass("S", S.objects, statistics=[len, sum])
    assert hb.Bijection(own, own, tuple).carried_statistics(max_size=3) == [
        ("len", "len"),
        ("sum", "sum"),
    ]


def test_unknown_statistics():
    with pytest.raises(ValueError, match="no statistic 'maj'; its statistics: inversions, "):
        catalog.foata.check(3, statistics=["maj"])
    with pytest.raises(ValueError, match="a key only names"):
        catalog.conjugation.check(4, statistics={"length": "durfee"})
    with pytest.raises(ValueError, match="no statistics by name"):
        hb.F.carried_statistics(max_size=3)
    with pytest.raises(TypeError, match="max_size=5"):
        catalog.foata.carried_statistics(5)


def test_orbits():
    for size in range(3, 8):
        orbits = catalog.kreweras.orbits(size)
        assert orbits.order == 2 * size and orbits.fixed_points == []
        assert sorted(x for o in orbits for x in o) == sorted(catalog.kreweras.domain.objects(size))
        assert all(tuple(map(catalog.kreweras, o)) == (*o[1:], o[0]) for o in orbits)
    assert catalog.kreweras.orbits(4).lengths == {2: 1, 4: 1, 8: 1}
    assert catalog.conjugation.orbits(8).fixed_points == [(4, 2, 1, 1), (3, 3, 2)]
    pentagonal = [n for n in range(30) if catalog.franklin.orbits(n).fixed_points]
    assert pentagonal == [0, 1, 2, 5, 7, 12, 15, 22, 26]
    empty = catalog.mirror(hb.binary_trees).orbits(4)
    assert (empty, empty.order) == ([], 1)


def test_only_a_bijection_of_one_class_has_orbits():
    with pytest.raises(ValueError, match="from a class to itself"):
        catalog.rsk.orbits(3)
    for forward, law in [(lambda p: tuple(sorted(p)), "injective"), (lambda p: (1,), "size")]:
        with pytest.raises(ValueError, match="gives no orbits") as error:
            hb.Bijection(S, S, forward).orbits(3)
        assert error.value.report.failures[0].law == law
    with pytest.raises(ValueError, match="memory"):
        catalog.foata.orbits(30)


def only_failure(phi, size, **options):
    report = phi.check(size, **options)
    (failure,) = report.failures
    assert not report.ok
    return failure.law, failure.size, failure.witness


def test_an_involution():
    assert "An involution" in str(catalog.mirror(hb.motzkin_trees).check(6, involution=True))
    assert only_failure(catalog.kreweras, 6, involution=True) == ("involution", 3, ((1,), (2, 3)))
    rotation = hb.Bijection(S, S, lambda p: p[1:] + p[:1], involution=True)
    assert only_failure(rotation, 6) == ("involution", 3, (1, 2, 3))
    bare = hb.Bijection(S, S, rotation)
    assert only_failure(bare, 2, involution=True, random_sizes=[9])[:2] == ("involution", 9)
    assert only_failure(rotation, 6, involution=False)[0] == "round trip"
    B = hb.binary_trees
    turn = hb.Bijection(B, B, rules="leaf -> leaf; fork(l, r) -> fork(self(r), l)", involution=True)
    assert only_failure(turn, 15)[0] == turn.prove().failures[0].law == "involution"


def test_an_involution_needs_one_class():
    with pytest.raises(ValueError, match="from a class to itself"):
        hb.Bijection(S.avoiding(123), S.avoiding(321), lambda p: p[::-1], involution=True)
    with pytest.raises(ValueError, match="from a class to itself"):
        catalog.lehmer.check(3, sign="sign")
    sides = P.marked(k="length"), P.marked(k="largest_part")
    assert hb.Bijection(*sides, catalog.conjugation, involution=True).check(8).ok


def test_a_sign():
    swap = hb.Bijection(S, S, lambda p: p[1::-1] + p[2:], involution=True)
    assert "reverses the sign" in str(swap.check(5, sign="sign"))
    reverse = hb.Bijection(S, S, lambda p: p[::-1], involution=True, sign="sign")
    assert only_failure(reverse, 6) == ("sign", 4, (1, 2, 3, 4))
    assert only_failure(reverse.inverse, 3, random_sizes=[8])[:2] == ("sign", 8)
    for no_sign in (lambda p: 0, lambda p: len(p) % 2 == 1, lambda p: None):
        assert only_failure(swap, 3, sign=no_sign) == ("sign", 0, ())
    assert only_failure(swap, 3, sign=lambda p: 1 // len(p))[0] == "exception"


def test_a_rare_pair_with_one_sign_is_found():
    def careless(parts):
        return (4, 1) if parts == (3, 2) else (3, 2) if parts == (4, 1) else parts

    D = catalog.distinct_partitions
    phi = hb.Bijection(D, D, careless, involution=True, sign=lambda parts: (-1) ** len(parts))
    assert only_failure(phi, 9) == ("sign", 5, (4, 1))
