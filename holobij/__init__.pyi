# The public surface. `__init__.py` imports each name on first use.

from . import catalog as catalog, holonomic as holonomic
from .algebra.bijection import Bijection as Bijection
from .algebra.classes import (
    CombinatorialClass as CombinatorialClass,
    Sum as Sum,
    U as U,
    Z as Z,
    marker as marker,
)
from .bijections.cycle_lemma import cycle_lemma as cycle_lemma
from .bijections.paper import (
    F as F,
    G as G,
    H as H,
    repoint_binary as repoint_binary,
    repoint_motzkin as repoint_motzkin,
)
from .bijections.subdivision import subdivision as subdivision
from .checking.report import CheckFailedError as CheckFailedError, Report as Report
from .drawing.figures import draw as draw, draw_run as draw_run
from .drawing.overview import plot as plot
from .drawing.picture import Picture as Picture
from .expressions.batch import ExpressionBatch as ExpressionBatch
from .expressions.expression import Expression as Expression
from .expressions.grammar import Expressions as Expressions
from .families.all_trees import plane_trees as plane_trees
from .families.plane_trees import PlaneTrees as PlaneTrees
from .families.unary_binary import (
    binary_trees as binary_trees,
    leaf_nodes as leaf_nodes,
    motzkin_trees as motzkin_trees,
    unary_count as unary_count,
    weighted_trees as weighted_trees,
)
from .grammars.ambiguity import Ambiguity as Ambiguity
from .grammars.grammar import Grammar as Grammar
from .grammars.grammar_type import GrammarType as GrammarType
from .kernels.stream import OutOfBitsError as OutOfBitsError
from .proving.proof import Proof as Proof
from .randomness.law import exact_law as exact_law
from .randomness.source import BitSource as BitSource
from .sampling.binary import (
    random_binary_tree as random_binary_tree,
    random_binary_trees as random_binary_trees,
)
from .sampling.galton_watson import (
    random_forest as random_forest,
    random_tree as random_tree,
    random_trees as random_trees,
)
from .sampling.motzkin import (
    random_motzkin_tree as random_motzkin_tree,
    random_motzkin_trees as random_motzkin_trees,
)
from .sampling.tries import try_binary_tree as try_binary_tree, try_motzkin_tree as try_motzkin_tree
from .simulation.results import Simulation as Simulation
from .simulation.running import simulate as simulate
from .structure.objects import Case as Case
from .support.pointed import Pointed as Pointed
from .trees.colors import ColorPointed as ColorPointed
from .trees.files import read as read, write as write
from .trees.forest import Forest as Forest
from .trees.labelled import LabelledTree as LabelledTree, read_newick as read_newick
from .trees.tree import Tree as Tree

__version__: str
