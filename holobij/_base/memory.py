"""Refusing work that would not fit, before the system kills the process for it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

ALWAYS_FITS = 1 << 26
_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


class _CgroupFiles(NamedTuple):
    limit: str
    usage: str
    file_cache: tuple[str, ...]  # in memory.stat


# By controller. Version 2 of cgroups names none.
_CGROUP_FILES = {
    "": _CgroupFiles("memory.max", "memory.current", ("active_file", "inactive_file")),
    "memory": _CgroupFiles(
        "memory.limit_in_bytes",
        "memory.usage_in_bytes",
        ("total_active_file", "total_inactive_file"),
    ),
}


def require_memory(needed: int, purpose: str) -> None:
    """Raise ValueError unless `needed` bytes are free."""
    if needed > ALWAYS_FITS and needed > (free := max(0, min(_headrooms()))):
        amount = f"{needed / 1e9:,.2f} GB" if needed < 10**18 else "over a billion GB"
        raise ValueError(f"{purpose} needs {amount} of memory, and {free / 1e9:,.2f} GB is free")


def _headrooms() -> Iterator[int]:
    import psutil

    yield psutil.virtual_memory().available
    process = psutil.Process()
    used = process.memory_info()
    if hasattr(psutil, "RLIMIT_AS") and (cap := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        yield cap - used.vms
    for group, names in _groups():
        with suppress(OSError, ValueError):  # no such group, or one whose limit reads "max"
            limit = int((group / names.limit).read_text())
            yield limit - used.rss
            yield limit - int((group / names.usage).read_text()) + _file_cache(group, names)


def _file_cache(group: Path, names: _CgroupFiles) -> int:
    """The page cache counts as used, but the kernel drops it to make room."""
    entries = (line.split() for line in (group / "memory.stat").read_text().splitlines())
    return sum(int(amount) for key, amount in entries if key in names.file_cache)


def _groups() -> Iterator[tuple[Path, _CgroupFiles]]:
    """This process's control group and all above it. Their other processes share their limits."""
    groups = dict.fromkeys(_CGROUP_FILES, "/")
    with suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            groups |= dict.fromkeys(controllers.split(","), group)
    for controller, names in _CGROUP_FILES.items():
        own = Path(groups[controller].lstrip("/"))
        yield from ((_GROUPS / controller / group, names) for group in (own, *own.parents))
