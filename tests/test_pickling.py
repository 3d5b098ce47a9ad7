"""Every public object pickles and copies."""

import copy
import pickle

import pytest
import sympy

import holobij as hb
from holobij import catalog
from holobij.holonomic import derive, guess
from tests.pinned_pickles import behaviour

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
