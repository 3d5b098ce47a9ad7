"""Refusing work that would not fit, before the system kills the process for it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

ALWAYS_FITS = 1 << 26
_OWN_GROUPS, _GROUPS = Path("/proc/self/cgroup"), Path("/sys/fs/cgroup")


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
    for file in _limit_files():
        with suppress(OSError, ValueError):  # no such group, or one whose limit reads "max"
            yield int(file.read_text()) - used.rss


def _limit_files() -> Iterator[Path]:
    """The memory limits of this process's control group and all above it, in cgroups 1 and 2."""
    groups = {"": "/", "memory": "/"}  # by controller; version 2 names none
    with suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, group = line.split(":", 2)
            groups |= dict.fromkeys(controllers.split(","), group)
    for controller, name in [("", "memory.max"), ("memory", "memory.limit_in_bytes")]:
        own = Path(groups[controller].lstrip("/"))
        yield from (_GROUPS / controller / group / name for group in (own, *own.parents))
