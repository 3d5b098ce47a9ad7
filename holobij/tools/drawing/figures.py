"""What a picture shows: objects, a bijection's cases, a counterexample or a sampler's run."""

import copy
import textwrap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

from holobij._base.arguments import instance, natural, one_of
from holobij._base.bit_source import BitSource, Rng, as_source
from holobij._base.pointed import Pointed
from holobij._base.text import brief
from holobij.bijections.bijection import Bijection, claim_of
from holobij.bijections.checker.report import Report, counterexample_in
from holobij.bijections.rules.chains import chain_of
from holobij.classes.combinatorial_class import CombinatorialClass, node_of
from holobij.classes.objects import Case
from holobij.grammars.batch import ExpressionBatch
from holobij.kernels.growth import grow_binary
from holobij.paper import F, G, repoint_binary, repoint_motzkin
from holobij.pickling import public
from holobij.tools.drawing.kinds import MAX_DIAGRAM, kind_of_values
from holobij.tools.drawing.panels import Arrow, Panel, printable
from holobij.tools.drawing.picture import Picture
from holobij.tools.drawing.rules import rule_rows
from holobij.tools.drawing.shapes import Label
from holobij.tools.drawing.values import marked_tree, panels_in, tree_or_text
from holobij.trees.colors import ColorPointed
from holobij.trees.forests import Forest
from holobij.trees.samplers.binary import binary_size
from holobij.trees.samplers.tries import color_pointed_by, try_motzkin_tree
from holobij.trees.tree import Tree

MAX_TREES, MAX_RUN = 100, 41
_TREES_IN_A_ROW, _STEPS_IN_A_ROW, _LETTERS_IN_A_ROW = 7, 2, 90
_ENOUGH_EXAMPLES, _LARGEST_EXAMPLE = 20, 9
_LARGEST_IN_A_NOTEBOOK = 300


@public
def draw(
    subject: object,
    *,
    labels: Mapping[int, Any] | Sequence[Any] | None = None,
    rules: bool | None = None,
    of: CombinatorialClass[Any] | None = None,
) -> Picture:
    """Draw small objects, the rules or the cases of a bijection, or a failed check's witness.

    Parameters
    ----------
    subject : Tree, Expression, Pointed, ColorPointed, LabelledTree, tuple, list, Bijection, Report
        What to draw. An expression shows its constructors. An object of a class of the catalog
        gets its usual diagram. A forest or a batch is a list. In a list, a text stands between its
        neighbours.
    labels : list or dict, optional
        For one tree, the labels of its nodes by preorder index.
    rules : bool, optional
        Whether a bijection shows its rules, or an example of each case. By default, one that was
        declared with rules shows those.
    of : CombinatorialClass, optional
        The class of the objects, since (2, 1) is both a permutation and a partition. By default,
        the tuples are the first of these that all can be: Dyck words, Motzkin paths, permutations,
        partitions, parking functions, compositions, matchings, tableaux, set partitions, labelled
        trees.

    Returns
    -------
    Picture
        It prints as text, and can be saved as SVG or TikZ.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.draw(hb.ColorPointed(hb.Tree("200"), 2, "red"))
      ●
    ┌─┴─┐
    ○   ■
    >>> hb.draw((2, 1), of=hb.catalog.partitions)
    ┌───┬───┐
    │   │   │
    ├───┼───┘
    │   │
    └───┘
    """
    if not isinstance(labels, Iterable | None):
        raise TypeError(f"labels must be a list or a dict, not {brief(labels)}")
    if rules is not None and not (isinstance(subject, Bijection) and isinstance(rules, bool)):
        raise TypeError("rules= is True or False, for the picture of a bijection")
    if of is not None:
        instance(of, CombinatorialClass, "of=")
        if isinstance(subject, Bijection | Report):
            raise TypeError("of= is for objects, since a bijection and a report know their classes")
    if marked_tree(subject) and (of is None or labels is not None):
        return Picture([[tree_or_text(subject, labels)]])
    if isinstance(subject, Pointed | ColorPointed) and of is None:
        raise ValueError(f"{brief(subject)} needs a tree, one of its nodes, and a known color")
    if labels is not None:
        raise ValueError("labels= are for the nodes of one tree")
    if isinstance(subject, Bijection):
        if rules is not False and (chain := chain_of(claim_of(subject), as_stated=bool(rules))):
            return Picture(list(rule_rows(chain)))
        if rules:
            raise ValueError(f"{subject.name} is not made of rules alone")
        return Picture(_in_rows([[*each, " "] for each in _examples(subject)], _STEPS_IN_A_ROW))
    if isinstance(subject, Report):
        return Picture(list(_counterexample(subject)))
    if not isinstance(subject, Forest | ExpressionBatch | list):
        if of is None and (kind := kind_of_values([subject])):
            return Picture([kind.panels(subject)])
        if of is not None and not _are_several(subject, of):
            return Picture([_shown_in(of, subject)])
        if not isinstance(subject, tuple):
            raise TypeError(
                "draw takes trees, expressions, small objects of the catalog, a bijection or a "
                f"report, not {brief(subject)}"
            )
    if not 0 < len(subject) <= MAX_TREES:
        message = f"a picture shows from 1 to {MAX_TREES} objects, not {len(subject):,}"
        if isinstance(subject, tuple):  # it may be one object, too large to be recognized
            message += f", and a diagram one object up to size {MAX_DIAGRAM}"
        raise ValueError(message)
    return Picture(_in_rows(list(_side_by_side(list(subject), of)), _TREES_IN_A_ROW))


@public
def draw_run(family: str, size: int, *, rng: Rng = None) -> Picture:
    """Draw one run of a sampler, graft by graft.

    The run is the paper's Algorithm 3, or the try that succeeds in Algorithm 5. It ends at the tree
    that `random_binary_tree`, or `random_motzkin_tree(method="restart")`, gives for the same seed.

    Parameters
    ----------
    family : {"binary", "motzkin"}
        Which sampler to run.
    size : int
        The number of nodes of the last tree, up to 41.
    rng : int, numpy.random.Generator or BitSource, optional
        The source of randomness. A seed gives the same result on every machine. By default, each
        call is seeded afresh.

    Returns
    -------
    Picture
        It prints as text, and can be saved as SVG or TikZ.

    Examples
    --------
    >>> import holobij as hb
    >>> hb.draw_run("binary", 3, rng=1)
                                   ●
    ■   ─repoint─>   ◉   ─F3─>   ┌─┴─┐
                                 ■   ○
    """
    if natural(size, "the size", minimum=1) > MAX_RUN:
        raise ValueError(f"a run is pictured up to {MAX_RUN} nodes")
    is_binary = one_of(family, "the family", ("binary", "motzkin")) == "binary"
    states = (_binary_run if is_binary else _motzkin_run)(size, as_source(rng))
    phi, steps = F if is_binary else G, []
    for before, after in pairwise(states):
        case = phi.inverse(after)
        picked = is_binary and isinstance(repoint_binary(before), Tree)
        repointed = [Arrow("⊥, pick" if picked else "repoint"), tree_or_text(case.value)]
        grafted = [Arrow(str(case.name)), tree_or_text(after)]
        steps.append(grafted if case.name == "G1" else repointed + grafted)
    first, *later = _in_rows(steps, _STEPS_IN_A_ROW) or [[]]
    return Picture([[tree_or_text(states[0]), *first], *later])


def notebook_svg(value: object) -> str | None:
    """What Jupyter shows for a value: a picture if it is a small tree, and else its usual text."""
    found = marked_tree(value)
    return draw(value).svg() if found and len(found[0]) <= _LARGEST_IN_A_NOTEBOOK else None


def _in_rows(groups: Sequence[Sequence[Panel]], per_row: int) -> list[list[Panel]]:
    starts = range(0, len(groups), per_row)
    return [[panel for group in groups[k : k + per_row] for panel in group] for k in starts]


def _are_several(subject: object, cls: CombinatorialClass[Any]) -> bool:
    """Whether this is a tuple of objects, as an orbit is, and no object itself."""
    if not isinstance(subject, tuple) or not subject or subject in cls:
        return False
    return all(value in cls for value in subject)


def _side_by_side(values: list[Any], cls: CombinatorialClass[Any] | None) -> Iterator[list[Panel]]:
    common = kind_of_values([value for value in values if not isinstance(value, str)])
    for value in values:
        if isinstance(value, str):
            yield [Label(printable(value))]
        elif cls is not None:
            yield _shown_in(cls, value)
        else:
            kind = common or kind_of_values([value])
            yield kind.panels(value) if kind else [tree_or_text(value)]


def _shown_in(cls: CombinatorialClass[Any], value: Any) -> list[Panel]:
    size, panels = cls.size(value), panels_in(node_of(cls), value)
    if size > MAX_DIAGRAM and isinstance(panels[0], str):
        raise ValueError(f"a diagram shows an object up to size {MAX_DIAGRAM}, not {size:,}")
    return panels


def _examples(phi: Bijection) -> Iterator[list[Panel]]:
    for label, part in [(case, phi[case]) for case in phi.cases] or [(phi.name, phi)]:
        sizes = range(_LARGEST_EXAMPLE + 1)
        rich = (n for n in sizes if part.domain.count(n) >= _ENOUGH_EXAMPLES)
        if (size := next(rich, None)) is None:
            size = max(sizes, key=part.domain.count)
        if count := part.domain.count(size):
            value = part.domain.unrank(size, count * 5 // 11)  # a middling rank has a varied shape
            before = panels_in(node_of(part.domain), value)
            after = panels_in(node_of(part.codomain), part(value))
            yield [*before, Arrow(printable(label)), *after]


def _counterexample(report: Report) -> Iterator[list[Panel]]:
    if (found := counterexample_in(report)) is None:
        raise ValueError("the report has no counterexample to draw")
    for line in textwrap.wrap(printable(found.failure), _LETTERS_IN_A_ROW):
        yield [line]
    for trail in found.trails:
        row = panels_in(found.side, trail[0])
        for value, image in pairwise(trail):
            label = value.name if isinstance(value, Case) else ""
            row += [Arrow(printable(label)), *panels_in(found.codomain, image)]
        yield row


def _binary_run(size: int, bits: BitSource) -> list[Any]:
    """Algorithm 3 reads its bits in order, so a shorter run is the start of a longer one."""
    earlier = range(1, binary_size(size, None), 2)
    states = [color_pointed_by(grow_binary, smaller, copy.deepcopy(bits)) for smaller in earlier]
    return [*states, color_pointed_by(grow_binary, size, bits)]


def _motzkin_run(size: int, bits: BitSource) -> list[Any]:
    """Only one sequence of steps leads to a color-pointed tree, so undo them from the result."""

    def one_try(bits: BitSource) -> ColorPointed | None:
        found = try_motzkin_tree(size, rng=bits)
        return found if found and len(found.tree) == size else None

    states = [bits.retry(one_try)]
    while len(states[-1].tree) > 1:
        name, value = G.inverse(states[-1])
        states.append(value if name == "G1" else repoint_motzkin.inverse(value))
    return states[::-1]
