"""Reading a file, and writing one so that a failure leaves the old one whole."""

import errno
import gzip
import os
import stat
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TypeAlias, cast

PathLike: TypeAlias = str | os.PathLike[str]


def content_of(path: PathLike) -> bytes:
    """The bytes of a file, unpacked if its name ends in .gz."""
    data = Path(path).read_bytes()
    try:
        return gzip.decompress(data) if _is_gzipped(path) else data
    except (EOFError, OSError, zlib.error) as error:
        raise ValueError(f"{path}: this is no whole gzip file: {error}") from None


def _is_gzipped(path: PathLike) -> bool:
    return any(name.lower().endswith(".gz") for name in (os.fspath(path), os.path.realpath(path)))


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` once the block has ended well.

    A name that ends in .gz is compressed. A pipe, a device or an open descriptor such as
    /dev/stdout is written to, and never replaced.
    """
    require_writable(path := os.fsdecode(path))
    with _opened(path) as file:
        if _is_gzipped(path):
            with gzip.GzipFile("", "wb", 6, file, mtime=0) as sink:
                yield cast(BinaryIO, sink)
        else:
            yield file


def require_writable(path: str) -> None:
    """Raise what `replacing` would, so that a command can ask before its work."""
    if not path:
        raise ValueError("the name of the file is empty")
    if not os.path.basename(path) or Path(path).is_dir():
        raise IsADirectoryError(errno.EISDIR, "this names a folder, and not a file", path)
    if _stream(path) is None:
        if os.path.exists(path) and not os.access(path, os.W_OK):  # a rename would not ask
            raise PermissionError(errno.EACCES, "the file is read-only", path)
        try:
            tempfile.TemporaryFile(dir=Path(path).resolve().parent).close()
        except OSError as error:
            raise OSError(error.errno, error.strerror, path) from None


def _opened(path: str) -> AbstractContextManager[BinaryIO]:
    if (stream := _stream(path)) is None:
        return _atomically_replaced(Path(path).resolve())
    return open(stream, "wb", closefd=isinstance(stream, str))


def _stream(path: str) -> int | str | None:
    """The descriptor, pipe or device that a path names, or None for an ordinary file.

    A descriptor is given by its number, since opening its file again would truncate it.
    """
    if Path(path).parent.resolve() == Path("/dev/fd").resolve() and Path(path).name.isdecimal():
        return int(Path(path).name)
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.islink(path) and os.path.samefile(path, descriptor):
                return descriptor
    return path if os.path.exists(path) and not os.path.isfile(path) else None


@contextmanager
def _atomically_replaced(target: Path) -> Iterator[BinaryIO]:
    old = target.stat() if target.exists() else None
    temporary = target.with_name(f".holobij-{os.urandom(6).hex()}.part")
    mode = 0o600 if old else 0o666
    try:
        with open(temporary, "xb", opener=lambda name, flags: os.open(name, flags, mode)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if old:
            for owner in (-1, old.st_uid):  # only root can give a file away; a member sets a group
                with suppress(OSError, AttributeError):
                    os.chown(temporary, owner, old.st_gid)
            temporary.chmod(stat.S_IMODE(old.st_mode))
        temporary.replace(target)
    finally:
        temporary.unlink(missing_ok=True)
