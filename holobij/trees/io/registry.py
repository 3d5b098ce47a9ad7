"""The formats by name, and telling which one a text is in."""

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from holobij._base.arguments import one_of
from holobij._base.decoding import FormatError, decoded
from holobij._base.files import PathLike
from holobij.trees.io import layouts, lists, newick, npz, structures
from holobij.trees.io.brackets import Brackets
from holobij.trees.words import WordBatch


class TextFormat(NamedTuple):
    write: Callable[[WordBatch], Iterator[bytes]]
    read: Callable[[bytes], WordBatch] | None


def _both_ways(style: Brackets | lists.IntegerList) -> TextFormat:
    return TextFormat(style.write, style.read)


TEXT_FORMATS = {
    "word": TextFormat(lists.write_words, lists.read_words),
    "newick": TextFormat(newick.write_newick, lambda text: newick.scan(text).batch),
    "sage": _both_ways(Brackets(space=" ", leaf=".")),
    "sage-ordered": _both_ways(Brackets(space=" ")),
    "findstat": _both_ways(Brackets(leaf=".")),
    "findstat-ordered": _both_ways(Brackets()),
    "json": _both_ways(Brackets()),
    "tuples": _both_ways(Brackets("()", space=" ", lone_comma=",")),
    "dyck": _both_ways(lists.DYCK),
    "contour": _both_ways(lists.CONTOUR),
    "motzkin": _both_ways(lists.MOTZKIN),
    "parents": _both_ways(lists.PARENTS),
    "dot": TextFormat(structures.write_dot, None),
}
WRITABLE = (*TEXT_FORMATS, "npz")
READABLE = tuple(name for name in WRITABLE if name != "dot")
_BY_SUFFIX = {".npz": "npz", ".json": "json", ".jsonl": "json", ".dot": "dot", ".gv": "dot"}
_BY_SUFFIX |= dict.fromkeys([".nwk", ".nw", ".newick", ".nhx", ".dnd"], "newick")
_BY_SUFFIX |= dict.fromkeys([".tre", ".tree", ".treefile", ".contree"], "newick")
_PICTURES = (".png", ".svg", ".pdf")
_SAY_WHICH = "name its format, with format= or --from"


def format_of(path: PathLike | None, default: str = "word") -> str:
    name = Path(path or "").name.lower()
    if name.endswith(".npz.gz"):
        raise ValueError("an .npz file is an archive already, and is not written with gzip")
    if name.removesuffix(".gz").endswith((".nex", ".nexus", ".nxs")):
        raise ValueError(f"{name} is the name of a NEXUS file: write .nwk, or name a format")
    if name.endswith(_PICTURES):
        raise ValueError(f"{name} is the name of a picture: use draw for one, or name a format")
    return _BY_SUFFIX.get(Path(name.removesuffix(".gz")).suffix, default)


def write_to(file: BinaryIO, batches: Iterable[WordBatch], format: str) -> None:
    if format == "npz":
        npz.write_npz(batches, file)
        return
    for batch in batches:
        file.writelines(TEXT_FORMATS[format].write(batch))


def parse_file(data: bytes, format: str | None, encoding: str | None) -> tuple[WordBatch, str]:
    """Return the trees, and the format that they were in."""
    if format is not None:
        one_of(format, "format", READABLE)
    if format == "npz" or data.startswith(npz.MAGIC):
        return npz.read_npz(data), "npz"
    return parse(decoded(data, encoding), format)


def parse(text: str, format: str | None) -> tuple[WordBatch, str]:
    """Like `parse_file`, for a text."""
    if format is not None:
        one_of(format, "a text's format", [name for name in READABLE if name != "npz"])
    readings, error = _readings(text.encode(), format)
    if not (readings or format == "newick" or "#NEXUS" in text.upper()):
        for tidy in map(str.encode, layouts.tidied_versions(text, format)):
            if tidy.strip() and (format or _candidates(tidy) != ["newick"]):
                readings, error = _readings(tidy, format)
            if readings:
                break
    if len(readings) > 1:
        raise FormatError(f"the text could be {' or '.join(readings.values())}: {_SAY_WHICH}")
    if not readings:
        raise FormatError(error)
    return next(iter(readings.items()))


def _readings(text: bytes, format: str | None) -> tuple[dict[WordBatch, str], str]:
    """Each way to read a text. If there is none, the error of the format that read furthest."""
    readings: dict[WordBatch, str] = {}
    errors: dict[str, FormatError] = {}
    for name in [format] if format else _candidates(text):
        try:
            if name == "newick" and not format:
                return {newick.scan(text, is_surely_newick=False).batch: name}, ""
            readings.setdefault(TEXT_FORMATS[name].read(text), name)  # type: ignore[misc]
        except FormatError as error:
            errors[name] = error
    if readings:
        return readings, ""
    best = max(errors, key=lambda name: errors[name].place)
    return {}, f"{errors[best]}" if format else f"{errors[best]} (read as {best})"


def _candidates(text: bytes) -> list[str]:
    """The formats worth trying, by the signs in the text. The likeliest comes first."""
    start = text.lstrip()[:1].upper()

    def has_only(signs: bytes) -> bool:
        return not text.translate(None, signs + b" \t\r\n")

    if text.startswith(b"digraph {"):
        raise FormatError("this is the format dot, which is written but not read")
    if b";" in text or (start == b"(" and not has_only(b"(),")):
        return ["newick"]
    if start == b"(":
        return ["dyck", "contour", "tuples"]
    if start in (b"[", b".") and b"." in text:
        return ["sage"]
    if start == b"[" and has_only(b"[],"):
        return ["json"]
    if start and start in b"UFHL":
        return ["dyck", "contour", "motzkin"]
    if b"-" in text:
        is_path = has_only(b"[],-01") and not text.lstrip(b"[ \t\r\n").startswith(b"-")
        return ["motzkin", "parents"] if is_path else ["parents"]
    return ["dyck", "contour", "word", "motzkin"] if start == b"[" else ["word"]
