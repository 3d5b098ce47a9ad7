"""Reading a class as a sort of terms."""

from dataclasses import replace

from holobij.classes.codecs import FamilyCodec, PairCodec, PointedCodec, Side, SumCodec, UnitCodec
from holobij.classes.family import Family
from holobij.classes.marks import added
from holobij.classes.nodes import Atom, Filter, Marked, Named, Node, Pointing, Product, Shifted, Sum
from holobij.classes.points import PointKind
from holobij.classes.specification.sorts import SIZE, Weight
from holobij.classes.walking import bottom_up

__all__ = ["MAX_PARTS", "Side", "side_of"]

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
            return Side(node, UnitCodec(), _weight(node))
        case Family():
            if (syntax := node.syntax()) is None:
                raise ValueError(
                    f"rules cannot match the objects of {node}, which has no constructors: "
                    "use a type of a Grammar, or a class of trees"
                )
            if any(len(shape.arguments) > MAX_PARTS for shape in syntax.shapes.values()):
                raise ValueError(f"rules take constructors with up to {MAX_PARTS} parts")
            return Side(node, FamilyCodec(node, syntax))
        case Sum():
            terms = dict(zip(node.terms, parts, strict=True))
            return Side(node, SumCodec(str(node), terms), {}, inherited)
        case Product():
            return Side(node, PairCodec(node, *parts), {}, inherited)
        case Shifted():
            shift = added(dict(parts[0].shift), dict(_weight(node.factor)))
            return replace(parts[0], node=node, shift=shift)
        case Pointing():
            return _pointed(node, parts[0])
        case Named():
            return replace(parts[0], node=node)
        case Marked():
            marks = ", ".join(node.statistics)
            return replace(parts[0], node=node, users_function=f"the mark {marks} of {node}")
        case Filter():
            return replace(parts[0], node=node, users_function=f"the test of {node}")


def _pointed(node: Pointing, base: Side) -> Side:
    if not isinstance(base.codec, FamilyCodec) or base.shift:
        raise ValueError(
            f"rules cannot match the points of {node}: point at a class of trees or a type of a "
            "grammar, and add or multiply afterwards"
        )
    syntax, function = base.codec.syntax, base.users_function
    if (kinds := node.points.kinds(syntax)) is None:
        kinds, function = [PointKind(syntax.used_tokens)], f"the at= of {node}"
    return Side(node, PointedCodec(node, base.codec, kinds), {}, function)


def _weight(atom: Atom) -> Weight:
    return {SIZE: atom.degree, **atom.powers}
