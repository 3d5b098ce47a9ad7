"""The part of Python that a proved module may use.

Much else would run on symbolic values without an error, and mean something else. `is` and
`isinstance` would see a stand-in, and a list would keep its first contents through an induction.
"""

import ast
import builtins
from types import SimpleNamespace
from typing import NamedTuple

from holobij.kernels import primitives
from verify.symbolic.numbers import number, term_of
from verify.symbolic.paths import Undecided

_SYNTAX = (
    *(ast.Module, ast.ImportFrom, ast.alias, ast.ClassDef, ast.FunctionDef, ast.arguments, ast.arg),
    *(ast.Assign, ast.AnnAssign, ast.AugAssign, ast.Expr, ast.Return, ast.Raise),
    *(ast.If, ast.While, ast.For, ast.Break),
    *(ast.Name, ast.Constant, ast.Tuple, ast.Attribute, ast.Subscript, ast.Slice, ast.Call),
    *(ast.IfExp, ast.BoolOp, ast.BinOp, ast.UnaryOp, ast.Compare),
    *(ast.Load, ast.Store, ast.boolop, ast.operator, ast.unaryop),
    *(ast.Eq, ast.NotEq, ast.Lt, ast.LtE, ast.Gt, ast.GtE),
)
_BUILTINS = "__build_class__ Exception ValueError bool int max min range tuple"
# Their Python bodies raise all the obligations that their machine code relies on.
_PRIMITIVES = "Array bit_length call either quotient rarely widen"


def require_followed(syntax):
    for node in ast.walk(syntax):
        sets_attribute = isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
        if sets_attribute or not isinstance(node, _SYNTAX):
            raise Undecided(f"the code has an ast.{type(node).__name__}, which is not followed")


def builtins_on(path):
    def unsigned(index):
        path.require("what is called unsigned is not negative", term_of(index) >= 0)
        return index

    modules = {
        "typing": dict(NamedTuple=NamedTuple),
        primitives.__name__: _named(_PRIMITIVES, primitives) | dict(unsigned=unsigned),
    }

    def imported(module, _globals, _locals, names, _level):
        if others := sorted(set(names) - set(modules.get(module, ()))):
            raise Undecided(f"the code imports {', '.join(others)}, which is not followed")
        return SimpleNamespace(**modules[module])

    own = dict(__import__=imported, len=lambda array: number(path, array.length))
    return _named(_BUILTINS, builtins) | own


def _named(names, module):
    return {name: getattr(module, name) for name in names.split()}
