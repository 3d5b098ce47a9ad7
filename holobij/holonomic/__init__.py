"""From an algebraic equation to its ODE, its recurrence and its terms, and back by guessing."""

from holobij.holonomic.algebraic import AlgebraicSeries, derive
from holobij.holonomic.guessing import Conjecture, guess
from holobij.holonomic.ode import LinearODE
from holobij.holonomic.recurrence import Recurrence

__all__ = ["AlgebraicSeries", "Conjecture", "LinearODE", "Recurrence", "derive", "guess"]

OFFERS = ["equation", "printing"]
