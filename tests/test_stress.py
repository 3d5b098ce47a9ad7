"""Hard conditions: no room, interruptions, threads, and a shared or missing compile cache."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import holobij as hb
from holobij._base import memory
from holobij._base.workers import core_count

resource = pytest.importorskip("resource")
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limits and devices")


def limited(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


def python(code, **options):
    return subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, **options)


@linux_only
def test_a_cap_on_memory(spawn):
    process = spawn(
        "sample", "binary", 500_000_001, preexec_fn=limited(resource.RLIMIT_AS, 2 << 30)
    )
    out, err = process.communicate()
    assert (process.returncode, out) == (2, "") and "needs 4.50 GB of memory" in err


@linux_only
@pytest.mark.parametrize(
    "command", ["sample binary 21", "count binary 21", "draw 200", "verify F --max-size 3"]
)
def test_a_full_disk_under_standard_output(spawn, command):
    with open("/dev/full", "w") as full:
        process = spawn(*command.split(), stdout=full)
    assert process.communicate()[1] == "Error: No space left on device\n"
    assert process.returncode == 2


@pytest.mark.parametrize("name", ["trees.txt", "trees.npz"])
def test_a_disk_that_fills_leaves_the_old_file_whole(spawn, tmp_path, name):
    (tmp_path / name).write_text("old")
    limit = limited(resource.RLIMIT_FSIZE, 1000)
    process = spawn("sample", "binary", 2001, "-o", tmp_path / name, preexec_fn=limit)
    assert process.communicate()[1].count("\n") == 1 and process.returncode == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_ctrl_c_stops_compiled_work_and_leaves_the_source_usable():
    code = """if True:
        import signal, holobij as hb
        bits = hb.BitSource(1)
        def interrupt_once_drawing(*_):
            if bits.bits_used:
                signal.setitimer(signal.ITIMER_REAL, 0)
                raise KeyboardInterrupt
        signal.signal(signal.SIGALRM, interrupt_once_drawing)
        signal.setitimer(signal.ITIMER_REAL, 0.05, 0.05)
        try:  # this would take many minutes
            hb.random_motzkin_tree(10**8, unary_weight=10**11, method="restart", rng=bits)
        except KeyboardInterrupt:
            print(len(hb.random_binary_tree(1001, rng=bits)))
    """
    done = python(code)
    assert (done.stdout, done.stderr) == ("1001\n", "")


def test_threads_that_share_a_source_get_the_trees_of_one_stream(both_ways):
    bits = hb.BitSource(1)
    with ThreadPoolExecutor(4) as pool:
        trees = list(pool.map(lambda _: hb.random_motzkin_tree(2000, rng=bits), range(24)))
    assert sorted(trees) == sorted(hb.random_motzkin_trees(2000, count=24, rng=1))


def test_two_processes_compile_at_once_into_a_cache_that_is_then_damaged(spawn, tmp_path):
    environment = os.environ | {"HOLOBIJ_COMPILE": "always", "NUMBA_CACHE_DIR": str(tmp_path)}
    expected = (f"{hb.random_binary_tree(21, rng=1)}\n", "")

    def start():
        return spawn("sample", "binary", 21, "--seed", 1, env=environment)

    assert [process.communicate() for process in [start(), start()]] == [expected] * 2
    cached = list(tmp_path.rglob("*.nbc"))
    assert cached
    for path in cached:
        path.write_bytes(path.read_bytes()[:100])
    assert start().communicate() == expected
    healed = {path: path.stat().st_mtime_ns for path in cached}
    assert start().communicate() == expected
    assert healed == {path: path.stat().st_mtime_ns for path in tmp_path.rglob("*.nbc")}


def test_a_small_job_loads_no_heavy_library():
    code = (
        "import sys, holobij as hb; hb.F.check(5); hb.random_binary_tree(21); print(*sys.modules)"
    )
    loaded = set(python(code, env=os.environ | {"HOLOBIJ_COMPILE": "auto"}).stdout.split())
    assert "numpy" in loaded and not loaded & {"numba", "sympy", "matplotlib", "rich"}


def test_the_import_alone_loads_nothing_slow():
    needed = "import ast, sys, lazy_loader; needed = set(sys.modules)"
    done = python(f"{needed}; import holobij; print(*set(sys.modules) - needed)")
    loaded = set(done.stdout.split())
    assert "holobij" in loaded and not loaded & {"numpy", "typing", "re"}


class OldGenerator(np.random.PCG64):
    """Its lock is a plain one, as in NumPy 2.0."""

    lock = threading.Lock()


def test_a_generator_with_a_plain_lock_is_locked():
    bits = hb.BitSource(OldGenerator(1))
    with ThreadPoolExecutor(1) as pool:
        with OldGenerator.lock:
            drawn = pool.submit(bits.below, 10**40)  # which takes the lock within the lock
            with pytest.raises(TimeoutError):
                drawn.result(0.2)
        assert drawn.result() == hb.BitSource(1).below(10**40)
    assert not OldGenerator.lock.locked()


def test_a_legacy_generator_and_a_pair_of_integers_are_seeds():
    for make in (lambda k: np.random.RandomState(k), lambda k: (7, k)):
        first, again, other = (hb.random_binary_tree(101, rng=make(k)) for k in (1, 1, 2))
        assert first == again != other


@pytest.mark.parametrize(
    ("own", "file"),
    [
        ("0::/slurm/job/step", "slurm/job/memory.max"),
        ("0::/", "memory.max"),
        ("5:cpu:/x\n4:memory:/slurm/job\n0::/", "memory/slurm/job/memory.limit_in_bytes"),
    ],
)
def test_the_limit_of_any_control_group_above_the_process(own, file, tmp_path, monkeypatch):
    (tmp_path / "own").write_text(own)
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    monkeypatch.setattr(memory, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(memory, "_GROUPS", tmp_path)
    (tmp_path / file).write_text("max\n")
    memory.require_memory(10**8, "this")
    (tmp_path / file).write_text(f"{10**8}\n")
    with pytest.raises(ValueError, match="this needs 0.10 GB"):
        memory.require_memory(10**8, "this")


def test_the_cores_are_those_that_loky_allows(monkeypatch):
    monkeypatch.setenv("LOKY_MAX_CPU_COUNT", "1")
    assert core_count() == 1
