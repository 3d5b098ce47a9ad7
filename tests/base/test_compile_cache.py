"""A damaged compile cache, or one written on a full disk, costs a compilation and nothing more."""

import os
import resource
import subprocess
import sys

PROGRAM = "import holobij as hb; print(hb.Tree([1] * 1000 + [{0}] + [0] * {0}).height())"


def height(arity, folder, largest_file=resource.RLIM_INFINITY):
    """An arity past 127 needs another signature of the kernel."""
    done = subprocess.run(
        [sys.executable, "-B", "-c", PROGRAM.format(arity)],
        env=os.environ | {"HOLOBIJ_COMPILE": "always", "NUMBA_CACHE_DIR": str(folder)},
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file,) * 2),
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stderr) == (0, "")
    return int(done.stdout)


def is_of_height(path):
    """The kernel's own files, and any draft that a failed write leaves."""
    return path.is_file() and ("heights" in path.name or path.suffix != ".nbc")


def files(folder):
    return {path: path.stat().st_mtime_ns for path in folder.rglob("*") if is_of_height(path)}


def test_a_full_disk_and_then_damage(tmp_path):
    assert height(3, tmp_path) == 1001
    first = files(tmp_path)
    assert height(300, tmp_path, largest_file=4096) == 1001 and files(tmp_path) == first
    assert height(300, tmp_path) == 1001
    (narrow,), (wide,) = first, files(tmp_path).keys() - first.keys()
    whole = wide.read_bytes()
    middle = len(whole) // 2
    for damaged in whole[:middle] + bytes(512) + whole[middle + 512 :], narrow.read_bytes():
        wide.write_bytes(damaged)
        assert height(300, tmp_path) == 1001 and wide.read_bytes() != damaged
    healed = files(tmp_path)
    assert height(300, tmp_path) == 1001 and files(tmp_path) == healed
