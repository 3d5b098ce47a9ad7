"""The methods of `Tree` that convert it. The formats need `Tree`, so they load on use."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, cast

from holobij.randomness.source import Rng, as_source
from holobij.support.arguments import instance, one_of

if TYPE_CHECKING:
    from holobij.trees.tree import Tree


class Converting:
    __slots__ = ()

    @classmethod
    def from_text(cls, text: str, format: str | None = None) -> "Tree":
        """Read one tree in any text format. With none given, the text decides if it can."""
        from holobij.trees.formats.registry import parse

        instance(text, str, "the text of a tree")
        if len(forest := parse(text, format)[0]) != 1:
            raise ValueError(f"the text has {len(forest)} trees, and not one")
        return forest[0]

    def to_text(self, format: str = "word") -> str:
        """The tree in a text format, such as "sage", "dyck" or "json"."""
        from holobij.trees.forest import Forest
        from holobij.trees.formats.registry import TEXT_FORMATS

        write = TEXT_FORMATS[one_of(format, "format", TEXT_FORMATS)].write
        return b"".join(write(Forest([cast("Tree", self)]))).decode().rstrip("\n")

    @classmethod
    def from_newick(cls, text: str) -> "Tree":
        """Read the shape of one Newick tree, and drop its labels and lengths.

        `holobij.read_newick` keeps them, and reads several trees.
        """
        return cls.from_text(text, "newick")

    def to_newick(self, *, permute: bool = False, rng: Rng = None) -> str:
        """The tree as Newick, with its leaves labelled t1, t2, ... from the left.

        `permute` puts the labels in a uniform order. On a uniform binary tree, that gives the
        uniform (PDA) model of phylogenetics. `LabelledTree` writes labels of your own. The integer
        seed that drew the tree would correlate the two, so pass one `BitSource` to both.
        """
        from holobij.trees.forest import Forest
        from holobij.trees.formats.newick import write_newick

        if rng is not None and not permute:
            raise ValueError("rng= has an effect only with permute=True")
        forest = Forest([cast("Tree", self)])
        return next(write_newick(forest, as_source(rng) if permute else None)).decode().rstrip()

    @classmethod
    def from_nested(cls, nested: Any) -> "Tree":
        """Read nested tuples or lists, in which a node is the sequence of its children."""
        from holobij.trees.formats.structures import from_nested

        return from_nested(nested)

    def to_nested(self) -> tuple[Any, ...]:
        """The tuple of the root's subtrees, each in the same form."""
        from holobij.trees.formats.structures import to_nested

        return to_nested(cast("Tree", self))

    @classmethod
    def from_parents(cls, parents: Iterable[int]) -> "Tree":
        """Read each node's parent, with -1 for the root. Siblings go by their indices."""
        from holobij.trees.formats.structures import from_parents

        return from_parents(parents)

    @classmethod
    def from_networkx(cls, graph: Any, root: Any = None) -> "Tree":
        """Read a graph, with children in the order of its edges. An undirected one needs `root`."""
        from holobij.trees.formats.structures import from_networkx

        return from_networkx(graph, root)

    def to_networkx(self) -> Any:
        """A `networkx.DiGraph` on the preorder indices, with edges from parents to children."""
        from holobij.trees.formats.structures import to_networkx

        return to_networkx(cast("Tree", self))
