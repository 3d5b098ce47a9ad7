import signal
import time

import pytest

import holobij as hb


def test_sample_prints_what_the_library_draws(cli):
    bits = hb.BitSource(1)
    expected = [str(hb.random_motzkin_tree(30, rng=bits)) for _ in range(5)]
    assert cli("sample", "motzkin", 30, "--seed", 1, "--count", 5).split() == expected


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        (
            "--unary-weight 5/2 --method restart",
            {"size": 30, "unary_weight": 2.5, "method": "restart"},
        ),
        ("--internal --unary 7", {"internal": 30, "unary": 7}),
    ],
)
def test_sample_has_the_librarys_options(cli, flags, options):
    expected = hb.random_motzkin_tree(**options, rng=1)
    assert cli("sample", "motzkin", 30, "--seed", 1, *flags.split()) == f"{expected}\n"


@pytest.mark.parametrize("piece", [7, 31, 1000])
def test_streaming_does_not_change_the_trees(cli, monkeypatch, piece):
    monkeypatch.setattr("holobij.trees.samplers.tree_sampler._BATCH_NODES", 100)
    monkeypatch.setattr("holobij.trees.io.lists._PIECE", piece)
    expected = "".join(f"{tree}\n" for tree in hb.random_binary_trees(31, count=20, rng=1))
    assert cli("sample", "binary", 31, "--seed", 1, "--count", 20) == expected


def test_the_same_seed_in_another_process(spawn):
    out, err = spawn("sample", "binary", 50, "--internal", "--seed", 2).communicate()
    assert (out, err) == (f"{hb.random_binary_tree(101, rng=2)}\n", "")


def test_stats_summarize_the_tree(cli):
    bits = hb.BitSource(1)
    tree = hb.random_binary_tree(1001, rng=bits)
    text = cli("sample", "binary", 1001, "--seed", 1, "--stats")
    lines = {line[:11].strip(): line[11:] for line in text.splitlines()}
    assert lines["height"] == str(tree.height())
    assert lines["bits used"] == f"{bits.bits_used:,}"
    assert float(lines["entropy"]) == pytest.approx(hb.binary_trees.count(1001).bit_length(), abs=1)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["sample", "binary", 10], "9 and 11"),
        (["sample", "binary", 0], "at least 1"),
        (["sample", "binary", 10**12 + 1], "up to 1,073,741,822"),
        (["sample", "binary", 5, "--method", "x"], "graft"),
        (["sample", "binary", -5], "at least 1"),
        (["simulate", "binary", 5, "--histogram", "h.txt"], "suffix"),
        (["verify", "K"], "repoint-binary"),
    ],
)
def test_bad_input(cli, arguments, cause):
    assert cause in cli(*arguments, status=2)


@pytest.mark.parametrize(
    ("command", "work"),
    [
        ("simulate binary 5 --histogram", "simulation.running.simulate"),
        ("simulate binary 5 -o", "simulation.running.simulate"),
        ("sample binary 5 -o", "tools.cli.sample.BitSource"),
        ("convert - -o", "tools.cli.tree_files.read_input"),
        ("stats - -o", "tools.cli.tree_files.read_input"),
        ("draw - -o", "tools.cli.draw.read_input"),
        ("prove F --lean", "tools.cli.checking.find_bijection"),
    ],
)
def test_an_output_is_refused_before_the_work(cli, command, work, tmp_path, monkeypatch):
    monkeypatch.setattr(f"holobij.{work}", lambda *_, **__: pytest.fail("the work began"))
    (tmp_path / "folder.svg").mkdir()
    for name, cause in [
        ("no/h.svg", "No such file"),
        ("folder.svg", "a folder"),
        ("no/", "a folder"),
    ]:
        error = cli(*command.split(), f"{tmp_path}/{name}", status=2)
        assert name in error and cause in error


def test_too_big_for_memory_is_refused(cli, monkeypatch):
    monkeypatch.setattr("holobij._base.memory._headrooms", lambda: [10**9])
    assert "needs 9.00 GB of memory" in cli("sample", "binary", 10**9 + 1, status=2)


def test_verify_prints_a_table(cli):
    lines = cli("verify", "F", "--max-size", 5).splitlines()
    assert lines[4].split() == ["5", "12", "12", "ok"]
    assert "nothing was checked" in cli("verify", "F", "--max-size", 0, status=1)


def test_ctrl_c_leaves_the_old_file_whole(spawn, tmp_path):
    target = tmp_path / "trees.txt"
    target.write_text("old")
    process = spawn("sample", "binary", 100_001, "--count", 10**9, "-o", target)
    while not any(path.stat().st_size > 10 for path in tmp_path.iterdir()):
        assert process.poll() is None
        time.sleep(0.02)
    process.send_signal(signal.SIGINT)
    assert process.communicate() == ("", "Interrupted.\n")
    assert process.returncode == 130
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_closed_pipe_ends_quietly(spawn):
    with spawn("sample", "binary", 21, "--count", 10**9) as process:
        assert len(process.stdout.readline()) == 22
        process.stdout.close()
        assert process.stderr.read() == ""
