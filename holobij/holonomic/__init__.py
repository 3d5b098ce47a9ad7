"""From an algebraic equation to its ODE, its recurrence and its terms, and back by guessing."""

from holobij.holonomic.algebraic import AlgebraicSeries, derive
from holobij.holonomic.asymptotics import Asymptotics
from holobij.holonomic.branches.evaluation import UndefinedError
from holobij.holonomic.guessing import Conjecture, guess
from holobij.holonomic.of_bijections import recurrence_of
from holobij.holonomic.operators.ode import LinearODE
from holobij.holonomic.operators.recurrence import Recurrence

__all__ = [
    "AlgebraicSeries",
    "Asymptotics",
    "Conjecture",
    "LinearODE",
    "Recurrence",
    "UndefinedError",
    "derive",
    "guess",
    "recurrence_of",
]
