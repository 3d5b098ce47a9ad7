"""Writing a file so that a failure leaves the old one whole."""

import errno
import gzip
import os
import stat
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias, cast

PathLike: TypeAlias = str | os.PathLike[str]

_MOST_LINKS = 40


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` once the block has ended well.

    A name that ends in .gz is compressed. A pipe, a device or an open descriptor such as
    /dev/stdout is written to, and never replaced.
    """
    if not (path := os.fsdecode(path)):  # `open` would take an integer for a file descriptor
        raise ValueError("the name of the file is empty")
    with _opened(path) as file:
        if any(name.lower().endswith(".gz") for name in (path, os.path.realpath(path))):
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as sink:
                yield cast(BinaryIO, sink)
        else:
            yield file


def _opened(path: str) -> AbstractContextManager[BinaryIO]:
    if (descriptor := _descriptor(path)) is not None:
        return open(descriptor, "wb", closefd=False)  # opening it anew would empty it
    if os.path.exists(path) and not os.path.isfile(path):
        return open(path, "wb")
    return _drafted(path)


def _descriptor(path: str) -> int | None:
    """The descriptor of this process that a name leads to, if any."""
    for _ in range(_MOST_LINKS):
        folder, name = os.path.split(path)
        if name.isdecimal() and os.path.realpath(folder) == os.path.realpath("/dev/fd"):
            return int(name)
        if not os.path.islink(path):
            break
        path = os.path.join(folder, os.readlink(path))
    return None


@contextmanager
def _drafted(path: str) -> Iterator[BinaryIO]:
    target = Path(os.path.realpath(path))
    old = os.stat(path) if os.path.lexists(target) else None
    if old and not os.access(target, os.W_OK):  # a rename would not ask
        raise PermissionError(errno.EACCES, "the file is read-only", path)
    draft = target.with_name(f".holobij-{os.urandom(6).hex()}.part")
    mode = 0o600 if old else 0o666
    try:
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old:
            _take_permissions(draft, old)
        draft.replace(target)
    except OSError as error:
        if error.filename in (draft, str(draft)):
            error.filename = path
        raise
    finally:
        draft.unlink(missing_ok=True)


def _take_permissions(draft: Path, old: os.stat_result) -> None:
    for owner in (-1, old.st_uid):  # only root can give a file away, but a member can set a group
        with suppress(OSError, AttributeError):
            os.chown(draft, owner, old.st_gid)
    draft.chmod(stat.S_IMODE(old.st_mode))
