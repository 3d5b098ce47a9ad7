"""The specification of a class and its codec, from those of its parts."""

from dataclasses import replace

from holobij.classes.codecs import FamilyCodec, PairCodec, PointedCodec, Side, SumCodec, UnitCodec
from holobij.classes.family import Family, SpecifiedFamily
from holobij.classes.nodes import Atom, Filter, Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.points import PointKind
from holobij.classes.specification.sorts import SIZE, Weight
from holobij.classes.specification.specification import Specification
from holobij.classes.walking import bottom_up

__all__ = ["MAX_PARTS", "Side", "side_of", "specified_side"]

MAX_NESTING, MAX_PARTS = 100, 100


def side_of(node: Node) -> Side:
    """A ValueError says why rules cannot match the objects of a class."""
    if node.depth > MAX_NESTING:
        raise ValueError(f"rules take classes that are nested up to {MAX_NESTING} deep")
    return _side(node)


@bottom_up()
def _side(node: Node) -> Side:
    parts = [_side(part) for part in node.parts]
    inherited = next((part.users_function for part in parts if part.users_function), "")
    match node:
        case Atom():
            return Side(node, Specification.unit().shifted(_weight(node)), UnitCodec())
        case SpecifiedFamily():
            if any(len(own.arguments) > MAX_PARTS for own in node.specification.by_token.values()):
                raise ValueError(f"rules take constructors with up to {MAX_PARTS} parts")
            return Side(node, node.specification, FamilyCodec(node))
        case Family():
            raise ValueError(
                f"rules cannot match the objects of {node}, which has no constructors: "
                "use a type of a Grammar, or a class of trees"
            )
        case Sum():
            if len(set(map(str, node.terms))) < len(node.terms):
                raise ValueError(f"two cases of {node} are written alike")
            terms = dict(zip(node.terms, parts, strict=True))
            cases = {case: term.specification for case, term in terms.items()}
            return Side(node, Specification.sum(str(node), cases), SumCodec(terms), inherited)
        case Product():
            pairs = Specification.product(str(node), *(part.specification for part in parts))
            return Side(node, pairs, PairCodec(node, *parts), inherited)
        case Shifted():
            shifted = parts[0].specification.shifted(_weight(node.factor))
            return replace(parts[0], node=node, specification=shifted)
        case Pointing():
            return _pointed(node, parts[0])
        case Named():
            return replace(parts[0], node=node)
        case Marked():
            marks = ", ".join(node.statistics)
            return replace(parts[0], node=node, users_function=f"the mark {marks} of {node}")
        case Filter():
            return replace(parts[0], node=node, users_function=f"the test of {node}")


def specified_side(node: Node) -> Side | None:
    """The side, if its specification says all about the class."""
    try:
        side = side_of(node)
    except ValueError:
        return None
    return None if side.users_function else side


def _pointed(node: Pointing, base: Side) -> Side:
    if not isinstance(base.codec, FamilyCodec) or base.shift:
        raise ValueError(
            f"rules cannot match the points of {node}: point at a class of trees or a type of a "
            "grammar, and add or multiply afterwards"
        )
    trees, function = base.specification, base.users_function
    if (kinds := node.points.kinds(base.codec.family)) is None:
        kinds, function = [PointKind(trees.tokens)], f"the at= of {node}"
    if kinds[0].case is None:
        pointed = trees.pointed(str(node), kinds[0].tokens or (), or_bare=len(kinds) > 1)
    else:
        cases = {case: trees.pointed(f"{case} {trees.root}", own or ()) for own, case in kinds}
        pointed = Specification.sum(str(node), cases)
    return Side(node, pointed, PointedCodec(node, base.codec, kinds), function)


def _weight(atom: Atom) -> Weight:
    return {SIZE: atom.degree, **atom.powers}
