"""The rules of docs/architecture.md on imports. `lint-imports` checks the order of the layers."""

import ast
from collections import defaultdict
from functools import cache
from graphlib import CycleError, TopologicalSorter
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
SLOW = {"cloudpickle", "flint", "llvmlite", "loky", "numba", "psutil", "rich", "sympy"}
OPTIONAL = {"distributed", "hypothesis", "lark", "matplotlib", "networkx"}

parsed = cache(ast.parse)


class Source:
    """The modules of the package, by name."""

    def __init__(self, changes=None):
        texts = {
            ".".join(path.relative_to(ROOT).with_suffix("").parts): path.read_text()
            for path in (ROOT / "holobij").rglob("*.py")
        }
        for name, more in (changes or {}).items():
            texts[name] += more
        self.trees = {name.removesuffix(".__init__"): parsed(t) for name, t in texts.items()}

    def imports(self, tree):
        """Each module that is imported anywhere in a tree, with the name taken from it."""
        for node in ast.walk(tree):
            if isinstance(node, ast.Import):
                yield from ((alias.name, "") for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                assert node.level == 0
                for alias in node.names:
                    module = f"{node.module}.{alias.name}"
                    yield (module, "") if module in self.trees else (node.module, alias.name)

    def crossings(self):
        for name, tree in self.trees.items():
            for module, taken in self.imports(tree):
                if module in self.trees and package_of(module) != package_of(name):
                    yield name, module, taken


def package_of(module):
    return ".".join(module.split(".")[:2])


def is_private(name):
    return name.startswith("_") and not name.endswith("__")


def cycles(source):
    graph = {name: {m for m, _ in source.imports(tree)} for name, tree in source.trees.items()}
    try:
        TopologicalSorter(graph).prepare()
    except CycleError as error:
        yield error.args[1]


def needless_late_imports(source):
    @cache
    def loads_a_slow_library(module):
        if module not in source.trees:
            return module.partition(".")[0] in SLOW | OPTIONAL
        kinds = ast.Import | ast.ImportFrom | ast.With  # an extra is imported `with needing(...)`
        at_the_top = [n for n in source.trees[module].body if isinstance(n, kinds)]
        return any(loads_a_slow_library(m) for n in at_the_top for m, _ in source.imports(n))

    for name, tree in source.trees.items():
        for function in ast.walk(tree):
            if isinstance(function, ast.FunctionDef):
                late = {module for module, _ in source.imports(function)}
                yield from ((name, module) for module in late if not loads_a_slow_library(module))


def private_imports(source):
    yield from (crossing for crossing in source.crossings() if is_private(crossing[2]))


def private_names_of_other_packages(source):
    """An attribute with an underscore, which another package defines and this one does not."""
    defined, used = defaultdict(set), []
    for name, tree in source.trees.items():
        for node in ast.walk(tree):
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                defined[node.name].add(package_of(name))
            elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
                defined[node.id].add(package_of(name))
            elif isinstance(node, ast.Attribute) and is_private(node.attr):
                if ast.unparse(node.value) in ("self", "cls") and isinstance(node.ctx, ast.Load):
                    continue  # a subclass may use what it inherits
                if isinstance(node.ctx, ast.Store) and ast.unparse(node.value) == "self":
                    defined[node.attr].add(package_of(name))
                else:
                    used.append((name, node.attr))
    for name, attribute in used:
        is_foreign = defined[attribute] and package_of(name) not in defined[attribute]
        if is_foreign and name != "holobij.migrations":  # which reads old attributes
            yield name, attribute


# Each rule, with an addition to a module that breaks it.
RULES = [
    (cycles, "holobij.classes.marks", "import holobij.classes.counts"),
    (cycles, "holobij.trees.tree", "def f(): from holobij.tools.drawing.figures import draw"),
    (needless_late_imports, "holobij.paper", "def f(): from holobij.trees.tree import Tree"),
    (private_imports, "holobij.paper", "from holobij.trees.tree import _SHOWN_NODES"),
    (private_names_of_other_packages, "holobij.paper", "def f(tree): return tree._word"),
]


@pytest.mark.parametrize(("rule", "module", "breach"), RULES, ids=[r[0].__name__ for r in RULES])
def test_a_rule_holds_and_can_fail(rule, module, breach):
    assert list(rule(Source())) == []
    assert list(rule(Source({module: breach})))
