"""The methods of `Tree` that read and write other forms of a tree."""

from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Self

from holobij._base.arguments import instance, one_of
from holobij._base.bit_source import Rng
from holobij.trees.holding import HoldsWord
from holobij.trees.io import structures
from holobij.trees.io.newick import label_source, write_newick
from holobij.trees.io.registry import TEXT_FORMATS, parse
from holobij.trees.words import joined_words


class Converting(HoldsWord):
    __slots__ = ()

    @classmethod
    def from_text(cls, text: str, format: str | None = None) -> Self:
        """Read one tree in any text format.

        Parameters
        ----------
        text : str
            The text of exactly one tree.
        format : str, optional
            Such as "word", "newick", "sage", "dyck" or "parents". By default the text decides, and
            one that could be read in two ways is a ValueError.

        Returns
        -------
        Tree
            Its shape. Labels are dropped.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree.from_text("[[., .], .]"), hb.Tree.from_text("[1,0]", "dyck")
        (Tree("22000"), Tree("200"))
        """
        instance(text, str, "the text of a tree")
        if len(batch := parse(text, format)[0]) != 1:
            raise ValueError(f"the text has {len(batch)} trees, and not one")
        return cls._trusted(batch.word)

    def to_text(self, format: str = "word") -> str:
        """Write the tree in a text format.

        Parameters
        ----------
        format : str
            Such as "word", "newick", "sage", "json", "dyck", "parents" or "dot".

        Returns
        -------
        str
            The text, with no line end after it.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("22000").to_text("sage")
        '[[., .], .]'
        """
        write = TEXT_FORMATS[one_of(format, "format", TEXT_FORMATS)].write
        return b"".join(write(joined_words([self._word]))).decode().rstrip("\n")

    @classmethod
    def from_newick(cls, text: str) -> Self:
        """Read the shape of one Newick tree. `read_newick` keeps labels, and reads several trees.

        Parameters
        ----------
        text : str
            The text of exactly one tree.

        Returns
        -------
        Tree
            Its shape, without labels or branch lengths.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree.from_newick("((a,b):0.5,c);")
        Tree("22000")
        """
        return cls.from_text(text, "newick")

    def to_newick(self, *, permute: bool = False, rng: Rng = None) -> str:
        """Write the tree as Newick, with its leaves labelled t1, t2, ... from the left.

        `LabelledTree` writes labels of your own.

        Parameters
        ----------
        permute : bool
            Whether to put the labels in a uniform order. On a uniform binary tree, that gives the
            uniform (PDA) model of phylogenetics, as `random_binary_tree(taxa=)` does in one call.
        rng : int, numpy.random.Generator or BitSource, optional
            The source of randomness for that order. A seed gives the labels a stream of their
            own, so it may be the seed that drew the tree.

        Returns
        -------
        str
            The text, which ends in a semicolon.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("22000").to_newick()
        '((t1,t2),t3);'
        """
        if rng is not None and not permute:
            raise ValueError("rng= has an effect only with permute=True")
        shuffling = label_source(rng) if permute else None
        return next(write_newick(joined_words([self._word]), shuffling)).decode().rstrip()

    @classmethod
    def from_nested(cls, nested: Sequence[Any]) -> Self:
        """Read a tree from nested tuples or lists, to any depth.

        Parameters
        ----------
        nested : tuple or list
            The root, where each node is the sequence of its children.

        Returns
        -------
        Tree
            The same shape.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree.from_nested([[[], []], []])
        Tree("22000")
        """
        return cls._trusted(structures.from_nested(nested))

    def to_nested(self) -> tuple[Any, ...]:
        """Write the tree as nested tuples.

        Returns
        -------
        tuple
            The subtrees of the root, each in the same form. A leaf is `()`.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree("2100").to_nested()
        (((),), ())
        """
        return structures.to_nested(self._word)

    @classmethod
    def from_parents(cls, parents: Iterable[int]) -> Self:
        """Read a tree from the parent of each node.

        Parameters
        ----------
        parents : iterable of int
            For nodes that are numbered from 0 in any order, with -1 for the root. Siblings are put
            in the order of their numbers.

        Returns
        -------
        Tree
            The same shape, with its nodes in preorder.

        Examples
        --------
        >>> import holobij as hb
        >>> hb.Tree.from_parents([2, 2, -1, 0])
        Tree("2100")
        """
        return cls._trusted(structures.from_parents(parents))

    @classmethod
    def from_networkx(cls, graph: Any, root: Hashable = None) -> Self:
        """Read a tree from a graph. This needs the `networkx` extra.

        Parameters
        ----------
        graph : networkx.Graph or networkx.DiGraph
            A tree. Children are put in the order of its edges.
        root : hashable, optional
            The node to take as the root. An undirected graph needs it.

        Returns
        -------
        Tree
            The same shape.

        Examples
        --------
        >>> import holobij as hb
        >>> import networkx
        >>> hb.Tree.from_networkx(networkx.path_graph(3), root=1)
        Tree("200")
        """
        return cls._trusted(structures.from_networkx(graph, root))

    def to_networkx(self) -> Any:
        """Write the tree as a graph. This needs the `networkx` extra.

        Returns
        -------
        networkx.DiGraph
            Its nodes are the preorder indices, and its edges go from parents to children.

        Examples
        --------
        >>> import holobij as hb
        >>> list(hb.Tree("2100").to_networkx().edges)
        [(0, 1), (0, 3), (1, 2)]
        """
        return structures.to_networkx(self._word)
