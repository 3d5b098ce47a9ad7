# The public surface. `__init__.py` imports each name on first use.

from . import catalog as catalog, holonomic as holonomic
from ._base.bit_source import BitSource as BitSource, OutOfBitsError as OutOfBitsError
from ._base.decoding import FormatError as FormatError
from ._base.exact_law import exact_law as exact_law
from ._base.pointed import Pointed as Pointed
from ._base.runtime import SetupError as SetupError
from .bijections.bijection import Bijection as Bijection, UnknownCaseError as UnknownCaseError
from .bijections.checker.orbits import Orbits as Orbits
from .bijections.checker.report import (
    CheckFailedError as CheckFailedError,
    Evidence as Evidence,
    Failure as Failure,
    RefutedError as RefutedError,
    Report as Report,
    StatisticResult as StatisticResult,
    Tally as Tally,
)
from .bijections.prover.lean_clauses import NotExportableError as NotExportableError
from .bijections.prover.proof import Proof as Proof
from .bijections.rules.machine import (
    EndlessError as EndlessError,
    RuleFailedError as RuleFailedError,
)
from .bijections.rules.syntax import RulesError as RulesError
from .catalog.sampler_maps import cycle_lemma as cycle_lemma, subdivision as subdivision
from .classes.combinatorial_class import (
    CombinatorialClass as CombinatorialClass,
    FamilyClass as FamilyClass,
    Sum as Sum,
    U as U,
    Z as Z,
    marker as marker,
)
from .classes.distribution import Distribution as Distribution
from .classes.family import Family as Family
from .classes.objects import (
    Case as Case,
    ClassDefectError as ClassDefectError,
    NotInClassError as NotInClassError,
)
from .grammars.ambiguity import Ambiguity as Ambiguity
from .grammars.batch import ExpressionBatch as ExpressionBatch
from .grammars.expression import Expression as Expression
from .grammars.expressions import Expressions as Expressions
from .grammars.grammar import Grammar as Grammar, UnknownTypeError as UnknownTypeError
from .grammars.grammar_type import GrammarType as GrammarType
from .grammars.readers.draft import GrammarError as GrammarError
from .paper import (
    F as F,
    G as G,
    H as H,
    repoint_binary as repoint_binary,
    repoint_motzkin as repoint_motzkin,
)
from .tools.drawing.figures import draw as draw, draw_run as draw_run
from .tools.drawing.overview import plot as plot
from .tools.drawing.picture import Picture as Picture
from .tools.simulation.results import Simulation as Simulation
from .tools.simulation.running import simulate as simulate
from .trees.colors import ColorPointed as ColorPointed
from .trees.families.all_trees import plane_trees as plane_trees
from .trees.families.plane_trees import PlaneTrees as PlaneTrees
from .trees.families.unary_binary import (
    binary_trees as binary_trees,
    leaf_nodes as leaf_nodes,
    motzkin_trees as motzkin_trees,
    unary_count as unary_count,
    weighted_trees as weighted_trees,
)
from .trees.files import read as read, write as write
from .trees.forests import Forest as Forest
from .trees.newick_trees import LabelledTree as LabelledTree, read_newick as read_newick
from .trees.samplers.binary import (
    random_binary_tree as random_binary_tree,
    random_binary_trees as random_binary_trees,
)
from .trees.samplers.galton_watson import (
    random_forest as random_forest,
    random_tree as random_tree,
    random_trees as random_trees,
)
from .trees.samplers.motzkin import (
    random_motzkin_tree as random_motzkin_tree,
    random_motzkin_trees as random_motzkin_trees,
)
from .trees.samplers.tries import (
    try_binary_tree as try_binary_tree,
    try_motzkin_tree as try_motzkin_tree,
)
from .trees.tree import Tree as Tree

__version__: str
from .classes.formulas import NoPolynomialError as NoPolynomialError
from .trees.samplers.arity_counts import OutOfReachError as OutOfReachError
