"""NumPy's .npz, with no pickle: the arrays `format_version`, `arities` and `offsets`."""

import io
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO

import numpy as np

from holobij._base.decoding import FormatError
from holobij._base.memory import require_memory
from holobij._base.text import brief
from holobij.trees.words import WordBatch, batch_if_sound, joined_words, word_type

VERSION = 1
MAGIC = b"PK\3\4"
_NAMES = ("format_version", "arities", "offsets")


def write_npz(batches: Iterable[WordBatch], file: BinaryIO) -> None:
    parts = list(batches) or [joined_words([])]
    word = parts[0].word if len(parts) == 1 else np.concatenate([part.word for part in parts])
    offsets = np.cumsum(
        np.concatenate([[0], *(np.diff(part.offsets) for part in parts)]), dtype=np.int64
    )
    arrays = {"format_version": np.int64(VERSION), "arities": word, "offsets": offsets}
    np.savez(_Unseekable(file), **arrays)  # type: ignore[arg-type]


class _Unseekable(io.RawIOBase):
    """Keeps zipfile from seeking back to its headers, which fails on a file in append mode."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file

    def write(self, data: Any) -> int:
        return self._file.write(data)


@contextmanager
def _as_format_errors() -> Iterator[None]:
    try:
        yield
    except MemoryError:  # there was room for all that the archive holds
        raise FormatError("an array in the .npz file claims a shape beyond its data") from None
    except Exception as error:  # zipfile and NumPy raise a dozen kinds
        raise FormatError(f"the .npz file cannot be read, and may be cut short: {error}") from None


def read_npz(data: bytes) -> WordBatch:
    if not data.startswith(MAGIC):
        raise FormatError("this is no .npz file")
    with _as_format_errors():
        archive = np.load(io.BytesIO(data), allow_pickle=False)
    require_memory(2 * sum(x.file_size for x in archive.zip.infolist()), "reading the .npz file")
    with _as_format_errors():
        arrays = {name: np.asarray(archive[name]) for name in _NAMES if name in archive}
    version = arrays.get("format_version", np.array(VERSION)).tolist()
    if version not in (VERSION, [VERSION]):
        raise FormatError(
            f"the file has format version {brief(version)}, and this holobij reads {VERSION}"
        )
    if len(arrays) < len(_NAMES):
        raise FormatError(f"an .npz file of trees has the arrays {', '.join(_NAMES)}")
    word, offsets = arrays["arities"], arrays["offsets"]
    if all(array.ndim == 1 and array.dtype.kind in "iu" for array in (word, offsets)):
        largest = int(word.max(initial=0))
        if word.min(initial=0) >= 0 and largest <= len(word):
            word = word.astype(word_type(largest), copy=False)
            if (batch := batch_if_sound(word, offsets.astype(np.int64))) is not None:
                return batch
    raise FormatError("the arities and offsets in the .npz file do not make trees")
