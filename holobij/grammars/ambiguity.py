"""The search for a text with two derivations."""

from typing import NamedTuple

from holobij._base.memory import require_memory
from holobij._base.progress import progress_bar
from holobij.grammars.expression import Expression
from holobij.grammars.type_family import TypeFamily
from holobij.pickling import public

MAX_OBJECTS = 10_000_000


@public
class Ambiguity(NamedTuple):
    """A text that two objects of a grammar share.

    Parameters
    ----------
    text : str
        What `str` gives for both.
    first, second : Expression
        The two objects. No pair has a smaller `second`.

    Examples
    --------
    >>> import holobij as hb
    >>> found = hb.Grammar({"sum": ["1", "{sum}+{sum}"]})["sum"].find_ambiguity(9)
    >>> found.text, found.first.tree, found.second.tree
    ('1+1+1', Tree("20200"), Tree("22000"))
    """

    text: str
    first: Expression
    second: Expression


def smallest_ambiguity(family: TypeFamily, max_size: int) -> Ambiguity | None:
    first_places: dict[str, tuple[int, int]] = {}
    with progress_bar("Searching") as update:
        for size in range(int(min(max_size, family.tables.normal_form.greatest[0])) + 1):
            total = family.count(size, {})
            require_memory(min(total, MAX_OBJECTS) * (200 + 4 * size), "keeping so many texts")
            for rank, value in enumerate(family.objects(size)):
                if (text := str(value)) in first_places:
                    return Ambiguity(text, family.unrank(*first_places[text]), value)
                first_places[text] = size, rank
                if len(first_places) > MAX_OBJECTS:
                    raise ValueError(
                        f"{family} has no ambiguity up to size {size - 1}, and a search goes "
                        f"through up to {MAX_OBJECTS:,} objects"
                    )
                if rank % 1000 == 0:
                    update(rank, total, f"Searching size {size}")
    return None
