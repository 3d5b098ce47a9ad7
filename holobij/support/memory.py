"""Refusing work that would not fit, before the system kills the process for it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_ALWAYS_FITS = 1 << 26
_CONTROL_GROUP_LIMITS = ("memory.max", "memory/memory.limit_in_bytes")


def require_memory(needed: int, purpose: str) -> None:
    """Raise ValueError unless `needed` bytes are free."""
    if needed > _ALWAYS_FITS and needed > (free := max(0, min(_headrooms()))):
        amount = f"{needed / 1e9:,.2f} GB" if needed < 10**18 else "over a billion GB"
        raise ValueError(f"{purpose} needs {amount} of memory, and {free / 1e9:,.2f} GB is free")


def _headrooms() -> Iterator[int]:
    import psutil

    yield psutil.virtual_memory().available
    process = psutil.Process()
    used = process.memory_info()
    if hasattr(psutil, "RLIMIT_AS") and (cap := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
        yield cap - used.vms
    for name in _CONTROL_GROUP_LIMITS:
        with suppress(OSError, ValueError):  # no container, or one whose limit reads "max"
            yield int(Path("/sys/fs/cgroup", name).read_text()) - used.rss
