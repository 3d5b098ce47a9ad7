"""Writing a file so that a failure leaves the old one whole."""

import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import BinaryIO, TypeAlias, cast

PathLike: TypeAlias = str | os.PathLike[str]


@contextmanager
def replacing(path: PathLike) -> Iterator[BinaryIO]:
    """Yield a new file that takes the place of `path` once the block has ended well.

    A name that ends in .gz is compressed.
    """
    if not (path := os.fspath(path)):  # `open` would take an integer for a file descriptor
        raise ValueError("the name of the file is empty")
    if os.path.exists(path) and not os.path.isfile(path):
        with open(path, "wb") as device:  # a pipe or a device is written to, never replaced
            yield device
        return
    target = Path(path).resolve()
    draft = target.with_name(f".holobij-{os.urandom(6).hex()}.part")
    try:
        with draft.open("xb") as file:
            with (
                gzip.GzipFile("", "wb", 6, file, mtime=0)
                if target.suffix == ".gz"
                else nullcontext(file) as sink
            ):
                yield cast(BinaryIO, sink)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    except OSError as error:
        if error.filename == str(draft):
            error.filename = path
        raise
    finally:
        draft.unlink(missing_ok=True)
