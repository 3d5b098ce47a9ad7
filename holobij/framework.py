"""Pickles of release 1.0.0 look for their classes in `holobij.framework.*`, and find them here."""

import sys

from holobij.algebra.bijection import Bijection, UnknownCaseError
from holobij.algebra.classes import CombinatorialClass, Monomial, Sum, marker
from holobij.algebra.release_1 import (
    Generated,
    MarkedClass,
    NamedClass,
    PointedClass,
    Product,
    Shifted,
    SizeMap,
    Subclass,
    by_factor as _by_factor,
    by_summand as _by_summand,
    same_size as _same,
)
from holobij.checking.report import (
    CheckFailedError,
    Evidence,
    Failure,
    Report,
    StatisticResult,
    Tally,
)
from holobij.structure.distribution import Distribution
from holobij.structure.objects import Case, ClassDefectError, NotInClassError
from holobij.structure.points import size_itself as _size_itself

_MODULES = (
    "bijection classes combining distribution generated objects pointing products report sizes "
    "sums views"
)

for _module in _MODULES.split():
    globals()[_module] = sys.modules[f"{__name__}.{_module}"] = sys.modules[__name__]
