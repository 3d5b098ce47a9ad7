"""No output is lost with status 0, only a failed check gives 1, and a signal leaves nothing."""

import gzip
import json
import os
import signal
import stat
import subprocess
import sys
import time
from functools import partial

import psutil
import pytest

import holobij as hb
from holobij._base.files import replacing

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses a shell, signals and /dev")

MAPS = """
import os, sys, time, holobij as hb
W = hb.CombinatorialClass("W", lambda n: range(2**n, 2**(n + 1)))

def linger(k):
    open(os.path.join(os.path.dirname(__file__), "started"), "w").close()
    time.sleep(600)

def hog(k):
    raise MemoryError

slow, greedy = hb.Bijection(W, W, linger), hb.Bijection(W, W, hog)
dying = hb.Bijection(W, W, lambda k: os._exit(1))
keyed = hb.Bijection(W, W, int, size_map=lambda n: {}[n])
leave = lambda tree: sys.exit(0)
"""


@pytest.fixture
def shell(tmp_path):
    (tmp_path / "maps.py").write_text(MAPS)

    def run(line):
        line = line.replace("holobij", f"{sys.executable} -m holobij")
        done = subprocess.run(line, shell=True, cwd=tmp_path, capture_output=True, encoding="utf-8")
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout + done.stderr

    return run


def eventually(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


@pytest.mark.parametrize(
    ("line", "status", "text"),
    [
        (
            "ulimit -f 1; PYTHONUNBUFFERED=1 holobij sample binary 1001 --count 3 > r",
            2,
            "too large",
        ),
        ("ulimit -f 1; PYTHONUNBUFFERED=1 holobij count binary 9001 > r", 2, "too large"),
        ("holobij --help > /dev/full", 2, "No space"),
        ("holobij sample binary 4 2> /dev/full", 2, ""),
        ("holobij sample bogus 2> /dev/full", 2, ""),
        ("holobij stats <&-", 2, "the input or the output is closed"),
        ("holobij verify F --max-size 3 >&-", 2, "the input or the output is closed"),
        ("holobij sample binary 1 >&-", 2, "the input or the output is closed"),
        ("holobij sample binary 1 -o /dev/stdout >&-", 2, "the input or the output is closed"),
        ("holobij sample binary 3 -o t <&- >&- 2>&- && cat t", 0, "200"),
        ("PYTHONIOENCODING=cp1252 holobij verify F --max-size 5", 0, "B• → B*"),
        ("PYTHONIOENCODING=ascii holobij derive 'y = z + zy^2'", 0, "in θ"),
        (
            "NUMBA_DISABLE_JIT=1 HOLOBIJ_COMPILE=always holobij verify F --max-size 5",
            0,
            "18 objects",
        ),
        ("HOLOBIJ_COMPILE=yes holobij verify F --max-size 5", 2, "HOLOBIJ_COMPILE must be"),
        ("holobij verify maps.py:greedy", 2, "out of memory"),
        ("holobij verify maps.py:keyed", 2, "KeyError"),
        ("holobij verify maps.py:dying --workers 2", 2, "terminated"),
        ("holobij simulate binary 3 -s maps.py:leave", 2, "SystemExit"),
        ("echo old > log; holobij sample binary 3 -o /dev/stdout >> log; cat log", 0, "old\n200\n"),
        ("echo old > log; holobij sample binary 3 -o /dev/fd/7 7>> log; cat log", 0, "old\n200\n"),
        (
            "ln -s /dev/stdout o; (echo a; holobij sample binary 3 -o o; echo b) > f; cat f",
            0,
            "a\n200\nb\n",
        ),
        ("mkfifo p; holobij sample binary 3 -o p & cat p; wait; test -p p", 0, "200\n"),
        ("holobij sample binary 3 -o /dev/stdout | cat", 0, "200\n"),
        ("holobij sample binary 3 --format npz >> new; holobij convert new", 0, "200\n"),
    ],
)
def test_statuses(shell, line, status, text):
    found, output = shell(line)
    assert found == status and text in output, output


def test_a_read_only_file_is_refused(tmp_path, monkeypatch):
    (path := tmp_path / "t").write_text("old")
    path.chmod(0o444)
    if os.geteuid() == 0:  # root may write to anything
        monkeypatch.setattr(os, "access", lambda name, _: os.stat(name).st_mode & stat.S_IWUSR)
    with pytest.raises(PermissionError, match="read-only"):
        hb.write(hb.Tree("0"), path)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize("mode", [0o600, 0o664])
def test_a_draft_is_private_and_the_file_keeps_its_mode(mode, tmp_path):
    (path := tmp_path / "t").touch()
    path.chmod(mode)
    with replacing(path):
        (draft,) = set(tmp_path.iterdir()) - {path}
        assert stat.S_IMODE(draft.stat().st_mode) == 0o600
    assert stat.S_IMODE(path.stat().st_mode) == mode


def test_the_name_of_a_link_decides_the_format(tmp_path):
    (link := tmp_path / "t.nwk.gz").symlink_to("blob")
    hb.write(hb.Tree("200"), link)
    assert link.is_symlink() and gzip.decompress(link.read_bytes()) == b"(t1,t2);\n"


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGHUP])
def test_a_signal_leaves_no_draft(spawn, tmp_path, number):
    options = {"preexec_fn": lambda: signal.signal(number, signal.SIG_DFL)}
    process = spawn("sample", "binary", 100_001, "--count", 10**9, "-o", tmp_path / "t", **options)
    eventually(lambda: any(path.stat().st_size for path in tmp_path.iterdir()))
    process.send_signal(number)
    assert (process.communicate(), process.returncode) == (("", ""), 128 + number)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGKILL])
def test_a_signal_leaves_no_worker(spawn, tmp_path, number):
    (tmp_path / "maps.py").write_text(MAPS)
    process = spawn("verify", f"{tmp_path}/maps.py:slow", "--workers", 2)
    eventually((tmp_path / "started").exists)
    assert len(psutil.Process(process.pid).children()) >= 2
    process.send_signal(number)
    process.communicate(timeout=60)  # it returns once no process holds the pipes
    assert process.returncode in (128 + number, -number)


@pytest.fixture
def cluster(tmp_path):
    """Start parts of a Dask cluster on this machine, each a process that a test may kill."""
    started, address_file = [], tmp_path / "scheduler.json"

    def start(part, *arguments, prelude="pass"):
        code = f"{prelude}; from distributed.cli.dask_{part} import main; main()"
        common = ["--host", "127.0.0.1", "--scheduler-file", address_file, "--no-dashboard"]
        command = [sys.executable, "-c", code, *common, "--dashboard-address", "127.0.0.1:0"]
        started.append(subprocess.Popen([*command, *arguments], stderr=subprocess.DEVNULL))
        return started[-1]

    scheduler = start("scheduler", "--port", "0")
    eventually(lambda: address_file.exists() and address_file.read_text().endswith("}"))
    (tmp_path / "maps.py").write_text(MAPS)
    yield (
        scheduler,
        json.loads(address_file.read_text())["address"],
        partial(start, "worker", "--no-nanny"),
    )
    for process in started:
        process.kill()
        process.wait()


def test_a_cluster_with_no_worker_and_then_one_of_another_version(spawn, cluster):
    _, address, add_worker = cluster
    process = spawn("verify", "F", "--scheduler", address)
    assert "has no worker" in process.stderr.readline()
    add_worker(prelude="import holobij; holobij.__version__ = '0.1'")
    assert "a worker has holobij 0.1" in process.stderr.read() and process.wait() == 2


def test_a_scheduler_that_dies(spawn, cluster, tmp_path):
    scheduler, address, add_worker = cluster
    add_worker()
    process = spawn("verify", f"{tmp_path}/maps.py:slow", "--scheduler", address)
    eventually((tmp_path / "started").exists)
    scheduler.kill()
    error = process.communicate(timeout=120)[1]
    assert process.returncode == 2 and "scheduler has gone" in error and "Traceback" not in error


def test_a_last_worker_that_dies(cli, cluster, tmp_path, monkeypatch):
    _, address, add_worker = cluster
    monkeypatch.setattr("holobij.tools.cli.executors._GRACE_SECONDS", 0)
    add_worker()
    cli("verify", "F", "--max-size", 1, "--scheduler", address)  # the worker has come
    error = cli("verify", f"{tmp_path}/maps.py:dying", "--scheduler", address, status=2)
    assert "workers have died" in error
