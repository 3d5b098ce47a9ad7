import csv
import json
import os
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from pathlib import PurePosixPath

import numpy as np
import pytest
from distributed import Client, LocalCluster

import holobij as hb


def test_results_depend_on_the_seed_alone():
    def run(rng=1, count=120, **options):
        statistics = ["height", "leaves", *options.pop("more", [])]
        return hb.simulate(
            hb.random_motzkin_tree,
            10_000,
            unary_weight=2,
            count=count,
            statistics=statistics,
            rng=rng,
            **options,
        )

    alone = run(workers=1)
    with ThreadPoolExecutor(5) as pool:
        assert alone == run(workers=3) == run(executor=pool) != run(rng=2)
    in_processes = run(workers=2, more=[lambda tree: tree.height()])
    assert in_processes["statistic 3"].tolist() == alone["height"].tolist()
    assert run(count=30)["height"].tolist() == alone["height"][:30].tolist()
    assert len(set(alone["leaves"][::26])) > 1  # the blocks differ
    unseeded = run(rng=None)
    assert run(rng=unseeded.seed) == unseeded


def test_any_sampler_will_do():
    words = hb.simulate(hb.catalog.dyck_words.sample, 5, count=50, statistics={"ups": sum}, rng=1)
    assert words["ups"].tolist() == [5] * 50
    grown = hb.simulate(hb.H.grow, 9, u=2, count=20, statistics=["unary"], rng=1)
    assert set(grown["unary"]) == {2}
    with pytest.raises(ValueError, match="no limit law"):
        grown.limit_cdf("unary", 1)


@pytest.mark.parametrize("statistic", ["height", "width"])
def test_the_limit_law_fits(statistic):
    found = hb.simulate(
        hb.random_tree, 100_000, weights=[4, 2, 0, 1], count=300, statistics=[statistic], rng=1
    )
    shares = found.limit_cdf(statistic, np.sort(found[statistic]))
    assert np.abs(shares - np.arange(0.5, 300) / 300).max() < 0.2


def test_a_sampler_that_takes_no_size():
    terms = hb.Expressions({0: ["x"], 2: ["+"]})
    found = hb.simulate(terms.sample, operators=4, count=3, statistics=[len], rng=1)
    assert found["len"].tolist() == [9, 9, 9]


def test_no_limit_law_is_claimed_for_condensed_trees():
    weights = {k: k**-4.0 if k else 1 for k in range(100)}
    with pytest.raises(ValueError, match="no limit law"):
        hb.simulate(hb.random_tree, 100, weights=weights, count=30, rng=1).limit_cdf("height", 5)


def test_long_values_are_not_cut_short(tmp_path):
    values = {"array": np.arange(2000), "pair": (0, np.arange(2000)), "huge": 10**5000}
    statistics = {name: lambda _, value=value: value for name, value in values.items()}
    results = hb.simulate(hb.random_binary_tree, 3, count=1, statistics=statistics)
    results.to_csv(tmp_path / "out.csv")
    with open(tmp_path / "out.csv", newline="") as file:
        array, pair, huge = list(csv.reader(file))[1]
    assert json.loads(array) == list(range(2000)) and " 1000," in pair and huge == "1" + "0" * 5000


def test_a_statistic_that_fails_in_a_worker_gives_one_line(spawn, tmp_path):
    (tmp_path / "mine.py").write_text("def boom(tree):\n    return 1 / 0\n")
    arguments = ["binary", 10_001, "-s", f"{tmp_path}/mine.py:boom", "--workers", 2]
    error = spawn("simulate", *arguments).communicate()[1]
    assert error == "Error: the statistic boom raised ZeroDivisionError: division by zero\n"


@pytest.mark.parametrize("workers", [1, 2])
def test_what_a_statistic_prints_stays_out_of_the_csv(spawn, tmp_path, workers):
    (tmp_path / "mine.py").write_text("def loud(tree):\n    print('hi')\n    return 1\n")
    arguments = ["binary", 100_001, "--count", 3, "-s", f"{tmp_path}/mine.py:loud"]
    out, err = spawn("simulate", *arguments, "--workers", workers).communicate()
    assert (out, err.count("hi")) == ("loud\n1\n1\n1\n", 3)


def test_users_values_stay_whole_in_the_csv(tmp_path):
    statistics = {
        '=a,"b"': lambda tree: "=1+1\n",
        "big": lambda tree: 3**50,
        "minus": lambda tree: -1.5,
    }
    results = hb.simulate(hb.random_binary_tree, 3, count=1, statistics=statistics)
    results.to_csv(tmp_path / "out.csv")
    with open(tmp_path / "out.csv", newline="") as file:
        assert list(csv.reader(file)) == [
            ['\'=a,"b"', "big", "minus"],
            ["'=1+1\n", str(3**50), "-1.5"],
        ]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"size": 4}, "3 and 5"),
        ({"statistics": ["tallness"]}, "height"),
        ({"statistics": {"broken": lambda tree: 1 / 0}}, "broken raised ZeroDivisionError"),
        ({"count": 10**15}, "memory"),
        ({"statistic": "width"}, "neither simulate nor random_binary_tree takes statistic="),
    ],
)
def test_refusals(options, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        hb.simulate(hb.random_binary_tree, **{"size": 3, "count": 2} | options)


def test_the_command(cli, tmp_path):
    (tmp_path / "mine.py").write_text("def root(tree):\n    return tree.arities[0]\n")
    arguments = [
        "-s",
        "height",
        "-s",
        f"{tmp_path}/mine.py:root",
        "--histogram",
        tmp_path / "h.png",
    ]
    lines = cli("simulate", "binary", 101, "--count", 30, "--seed", 1, *arguments).split()
    heights = hb.simulate(hb.random_binary_tree, 101, count=30, rng=1)["height"]
    assert lines == ["height,root", *(f"{height},2" for height in heights)]
    assert (tmp_path / "h.png").read_bytes().startswith(b"\x89PNG")


def test_a_dask_cluster_that_loses_a_worker(cli, tmp_path):
    options = {"size": 100_001, "method": "cycle", "count": 40, "rng": 1}
    expected = hb.simulate(hb.random_binary_tree, **options)["height"].tolist()
    fatal, parent, grave = expected[20], os.getpid(), tmp_path / "grave"

    def height(tree):
        if tree.height() == fatal and os.getpid() != parent and not grave.exists():
            grave.touch()
            os._exit(1)
        return tree.height()

    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "local_directory": tmp_path}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor()
        found = hb.simulate(
            hb.random_binary_tree, statistics=[height], executor=executor, **options
        )
        assert grave.exists() and found["height"].tolist() == expected

        remote = ["--scheduler", cluster.scheduler_address]
        arguments = ["simulate", "motzkin", 5000, "--count", 200, "--seed", 1]
        assert cli(*arguments, *remote) == cli(*arguments)
        (report,) = json.loads(cli("verify", "H", "--max-size", 7, "--json", *remote))
        assert report == hb.H.check(7).to_dict()


def test_a_limit_law_that_would_mislead_is_not_drawn():
    weights = {k: k**-2.5 for k in range(2, 300)}
    weights[0] = sum((k - 1) * weight for k, weight in weights.items())
    heavy = hb.simulate(hb.random_tree, 5000, weights=weights, count=40, rng=1)
    small = hb.simulate(hb.random_binary_tree, 21, count=400, rng=1)
    for results, cause in [(heavy, "one node makes"), (small, "differ by")]:
        with pytest.warns(UserWarning, match=cause):
            results.limit_cdf("height", 50)
        (panel,) = results.histogram().axes
        assert not panel.lines and cause in panel.get_title()
    assert hb.simulate(hb.random_binary_tree, 10_001, count=99, rng=1).histogram().axes[0].lines


def test_each_value_is_one_cell_of_plain_text(tmp_path):
    cells = {
        "a\rb": "a\rb",
        (np.int64(1), (np.float32(0.5), "x")): "(1, (0.5, 'x'))",
        Fraction(10**5000, 3): "1" + "0" * 5000 + "/3",
        (Fraction(-1, 2), 10**5000): "(-1/2, 1" + "0" * 5000 + ")",
        PurePosixPath("=1+1"): "'=1+1",
        "\udcff": "\\udcff",
    }
    statistics = {f"s\r{k}": lambda _, value=value: value for k, value in enumerate(cells)}
    hb.simulate(hb.random_binary_tree, 3, count=1, statistics=statistics).to_csv(tmp_path / "o")
    with open(tmp_path / "o", newline="") as file:
        assert list(csv.reader(file)) == [list(statistics), list(cells.values())]
