"""Every public object pickles and copies."""

import copy
import functools
import io
import pickle
import subprocess
import sys

import cloudpickle
import pytest
import sympy

import holobij as hb
from holobij import catalog, pickling
from holobij.holonomic import derive, guess
from tests.compatibility import stored_by_releases
from tests.compatibility.pinned_pickles import behaviour, kinds, stored

COPIERS = {"pickle": lambda value: pickle.loads(pickle.dumps(value)), "deepcopy": copy.deepcopy}
each_way = pytest.mark.parametrize("copied", COPIERS.values(), ids=COPIERS)
PUBLIC = {
    name: value
    for module in (hb, catalog)
    for name in module.__all__
    if isinstance(value := getattr(module, name), hb.Bijection | hb.CombinatorialClass)
}


@each_way
@pytest.mark.parametrize("name", PUBLIC)
def test_what_ships(name, copied):
    value = PUBLIC[name]
    if isinstance(value, hb.Bijection):
        report = value.check(5)
        assert copied(value).check(5) == copied(report) == report
        assert copied(value.inverse).check(3) == value.inverse.check(3)
        for case in value.cases:
            assert copied(value[case]).check(5) == value[case].check(5)
    else:
        assert behaviour(copied(value)) == behaviour(value)


@each_way
def test_what_is_built_from_it(copied):
    to_dyck = catalog.binary_to_dyck
    by_cases = hb.Bijection(hb.Sum(x=hb.Z), hb.Z, {"x": tuple})
    for phi in (hb.F.then(hb.repoint_binary), to_dyck * to_dyck, to_dyck + to_dyck, by_cases):
        assert copied(phi).check(6) == phi.check(6)
    assert copied(sum([hb.Z] * 5000)).count(1) == 5000


@each_way
def test_the_failure_of_a_lambda(copied):
    phi = hb.Bijection(hb.binary_trees, hb.binary_trees, lambda tree: hb.Tree("0"))
    for job in (phi.check(3).raise_if_failed, lambda: phi.sample(3)):
        with pytest.raises(hb.CheckFailedError) as raised:
            job()
        again = copied(raised.value)
        assert (str(again), again.report) == (str(raised.value), raised.value.report)
        assert "200" in hb.draw(again.report).text()


@each_way
@pytest.mark.parametrize(
    ("equation", "start"),
    [
        ("y = z + z y^2", []),
        ("y = z(1 + uy + y^2)/(1 + u)", []),
        ("y^2 = 2 + z", [sympy.sqrt(2)]),
        ("y^2 = 2 + uz", [sympy.sqrt(2)]),
    ],
)
def test_series(equation, start, copied):
    series = derive(equation, start)
    again = copied(series)
    assert (repr(again), again.terms(8)) == (repr(series), series.terms(8))
    assert again.satisfies(copied(series.ode).homogeneous().equation)
    assert copy.copy(series.recurrence).term(9) == series.term(9)


@each_way
def test_a_conjecture(copied):
    found = guess([1, 1, 2, 5, 14, 42, 132, 429])
    assert (repr(copied(found)), copied(found).terms(20)) == (repr(found), found.terms(20))


class PathsOfAPickle(pickle.Unpickler):
    def __init__(self, data):
        super().__init__(io.BytesIO(data))
        self.paths = set()

    def find_class(self, module, name):
        self.paths.add((module, name))
        return super().find_class(module, name)


def private_paths(data):
    (reader := PathsOfAPickle(data)).load()
    public = "holobij", "holobij.catalog", "holobij.holonomic"
    return {
        (module, name)
        for module, name in reader.paths - {("holobij.pickling", n) for n in ("recipe", "restore")}
        if module.startswith("holobij") and (module not in public or name.startswith("_"))
    }


def test_a_private_path_is_seen():
    assert private_paths(pickle.dumps(pickling.Recipe)) == {("holobij.pickling", "Recipe")}


def test_a_new_pickle_is_whole_and_names_only_public_paths():
    for (name, value), fresh in zip(kinds().items(), kinds().values(), strict=True):
        data = pickle.dumps(value)
        assert not private_paths(data), name
        assert behaviour(pickle.loads(data)) == behaviour(fresh), name
    for name, value in [*stored_by_releases.kinds().items(), *enumerate(stored())]:
        if not str(name).startswith("by statistics"):  # it holds methods that no page shows
            assert not private_paths(cloudpickle.dumps(value)), name


def test_a_pickle_has_no_cache():
    for name, value in kinds().items():
        before = pickle.dumps(value)
        if isinstance(value, hb.CombinatorialClass | hb.Bijection):
            behaviour(value)
            assert len(pickle.dumps(value)) == len(before), name


def test_what_ships_comes_back_as_itself():
    for value in [*PUBLIC.values(), hb.leaf_nodes, hb.Tree.height, hb.random_tree]:
        assert pickle.loads(pickle.dumps(value)) is value


def test_each_maker_exists():
    assert all(map(callable, map(pickling._resolved, pickling._MAKERS.values())))


def test_a_later_format_is_refused_by_name(monkeypatch):
    with monkeypatch.context() as later:
        later.setattr(pickling, "FORMAT", 3)
        data = pickle.dumps(hb.Z * hb.binary_trees)
    with pytest.raises(ValueError, match="format 3, and this holobij reads up to 2: upgrade"):
        pickle.loads(data)


def test_a_module_that_never_was_is_not_found():
    with pytest.raises(ModuleNotFoundError):
        __import__("holobij.treees")


def first_tree(tree):
    return hb.binary_trees.unrank(len(tree), 0) if len(tree) > 20 else tree


@each_way
def test_a_refuted_map_stays_refuted(copied):
    phi = hb.Bijection(hb.binary_trees, hb.binary_trees, first_tree, first_tree)
    assert not phi.check(3, random_sizes=[31])
    with pytest.raises(hb.RefutedError):
        copied(phi).sample(3)


@each_way
@pytest.mark.parametrize(
    "build",
    [
        lambda c: 1 + hb.Z * c * hb.Z,
        lambda c: hb.Z * c,
        lambda c: c.where(bool),
        lambda c: c * hb.U,
    ],
)
def test_a_deep_class(build, copied):
    cls = functools.reduce(lambda cls, _: build(cls), range(500), hb.binary_trees)
    assert str(copied(copied(cls))) == str(cls)


@each_way
def test_a_deep_map(copied):
    phi = mirror = catalog.mirror(hb.binary_trees)
    for _ in range(150):
        phi = phi.then(mirror).inverse
    assert copied(phi)(hb.Tree("22000")) == hb.Tree("20200")


class Workshop:
    def __init__(self):
        sides = dict(domain=hb.binary_trees, codomain=hb.binary_trees)
        lent = {"h": hb.Bijection(**sides, forward=self.same, inverse=self.same)}
        self.maps = hb.Bijection.mutual(
            f=dict(rules="x -> g(x)", **sides), g=dict(rules="x -> h(x)", using=lent, **sides)
        )

    def same(self, tree):
        return tree


@each_way
def test_a_recipe_within_a_cycle(copied):
    assert copied(Workshop().maps["f"]).check(5)


@each_way
def test_a_recipe_has_its_arguments_as_they_were(copied):
    at, pair, trees = {"leaf"}, ["height", "height"], hb.motzkin_trees
    pointed, phi = trees.pointed(at=at), hb.Bijection(trees, trees, hb.Tree, statistics={"h": pair})
    at.add("fork")
    pair[1] = "width"
    assert copied(pointed).count(5) == pointed.count(5) and copied(phi).check(5)
    assert copied(phi.statistics).keys() == {"h"}


def test_a_family_of_a_program_is_stored_by_value():
    class Runs(hb.Family):
        name, slow = "R", ("count", "rank", "unrank", "sample")
        objects, size, require = (lambda _, n: iter(["r" * n])), (lambda _, x: len(x)), print

    data = cloudpickle.dumps(hb.FamilyClass(Runs()))
    program = "import pickle, sys; print(pickle.load(sys.stdin.buffer).unrank(2, 0))"
    assert subprocess.check_output([sys.executable, "-c", program], input=data) == b"rr\n"


@each_way
def test_an_error_keeps_its_message(copied):
    constant = hb.Bijection(hb.binary_trees, hb.binary_trees, lambda tree: hb.Tree("0"))
    for call in hb.F["F1"].prove().lean, lambda: constant.orbits(3):
        with pytest.raises(ValueError) as raised:
            call()
        assert str(copied(raised.value)) == str(raised.value)
