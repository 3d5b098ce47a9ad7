"""NumPy's .npz, with no pickle: the arrays `format_version`, `arities` and `offsets`."""

import io
import zipfile
import zlib
from collections.abc import Iterable
from typing import BinaryIO

import numpy as np

from holobij.support.memory import require_memory
from holobij.trees.forest import Forest, forest_if_sound
from holobij.trees.formats.text import FormatError
from holobij.trees.word import word_type

VERSION = 1
MAGIC = b"PK\3\4"
_NAMES = ("format_version", "arities", "offsets")


def write_npz(forests: Iterable[Forest], file: BinaryIO) -> None:
    parts = list(forests) or [Forest()]
    word = parts[0]._word if len(parts) == 1 else np.concatenate([part._word for part in parts])
    offsets = np.cumsum(np.concatenate([[0], *(part.sizes for part in parts)]), dtype=np.int64)
    np.savez(file, format_version=np.int64(VERSION), arities=word, offsets=offsets)


def read_npz(data: bytes) -> Forest:
    try:
        unpacked = sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
        require_memory(2 * unpacked, "reading it")
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            version = arrays["format_version"].item()
            if version == VERSION:
                word, offsets = arrays["arities"], arrays["offsets"]
    except KeyError:
        raise FormatError(f"an .npz file of trees has the arrays {', '.join(_NAMES)}") from None
    except (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, RuntimeError) as error:
        raise FormatError(f"the .npz file cannot be read, and may be cut short: {error}") from None
    if version != VERSION:
        raise FormatError(
            f"the file has format version {version!r}, and this holobij reads {VERSION}"
        )
    if all(array.ndim == 1 and array.dtype.kind in "iu" for array in (word, offsets)):
        largest = int(word.max(initial=0))
        if word.min(initial=0) >= 0 and largest <= len(word):
            forest = forest_if_sound(
                word.astype(word_type(largest), copy=False), offsets.astype(np.int64)
            )
            if forest is not None:
                return forest
    raise FormatError("the arities and offsets in the .npz file do not make trees")
