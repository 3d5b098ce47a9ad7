"""Test the tests: python tests/plant_faults.py [WORD...]

Each fault goes alone into a copy of the project, where a test of the mathematics must fail, and
must pass without it. WORDs choose the faults that have one in their name, function or test files.
"""

import ast
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

import pytest

ROOT = Path(__file__).parent.parent
PATIENCE = 600  # seconds for one file of tests


class Fault(NamedTuple):
    """`right` occurs once in the functions, classes or constants that are called `where`.

    It is an expression, a statement, a header such as `if x:`, or a quoted part of a string.
    """

    name: str
    where: str
    right: str
    wrong: str


# By the files of tests that are likeliest to catch them, without "test_".
FAULTS = {
    "paper_bijections": [
        Fault("F swaps its sides", "graft_leaf", "RIGHT - (case >> 1)", "case >> 1"),
        Fault("F swaps its colors", "graft_leaf", "RED - (case & 1)", "case & 1"),
        Fault(
            "G1 colors its leaf blue",
            "graft",
            "(size + 1, size + 1, RED)",
            "(size + 1, size + 1, BLUE)",
        ),
        Fault(
            "G2 and H3 keep the color",
            "graft",
            "BLUE if case == H2 else GREEN",
            "BLUE if case == H2 else color",
        ),
        Fault(
            "H1 acts as H2",
            "graft",
            "RED if case == H1 else BLUE if case == H2 else GREEN",
            "BLUE if case == H1 else BLUE if case == H2 else GREEN",
        ),
        Fault(
            "the starts swap",
            "graft",
            "RED if case == START_RED else BLUE",
            "BLUE if case == START_RED else RED",
        ),
        Fault("ungraft takes a wrong sibling", "ungraft", "parent + 1", "node - 1"),
        Fault(
            "repointing stops climbing",
            "repoint",
            "while rarely(side_of(links, node) != color):",
            "if side_of(links, node) != color:",
        ),
        Fault(
            "unrepointing stops at a unary node",
            "unrepoint",
            "while last_child[node]:",
            "while last_child[node] > node + 1:",
        ),
    ],
    "bit_source_exactness": [
        Fault(
            "bits drops a bit between words",
            "Stream.bits",
            "(1 << state[UNREAD]) - 1",
            "(1 << state[UNREAD]) - 2",
        ),
        Fault(
            "below keeps too large a span",
            "Stream.below",
            "_split_pool(self, bound)",
            "_split_pool(self, bound) + 1",
        ),
        Fault("a coin is off by one", "Stream.coin", "value < cut", "value <= cut"),
        Fault(
            "pick is off by one",
            "Stream.pick",
            "part * bounds[index + half] <= state[VALUE]",
            "part * bounds[index + half] < state[VALUE]",
        ),
        Fault(
            "the pool never rejects",
            "_split_pool",
            "state[VALUE] >= length * parts",
            "state[VALUE] > length * parts",
        ),
        Fault(
            "a large coin is off by one",
            "BitSource._coin",
            "divmod(2 * favourable, total)",
            "divmod(2 * favourable, total + 1)",
        ),
    ],
    "sampler_laws": [
        Fault(
            "Algorithm 3 never picks the last node",
            "grow_binary",
            "bits.below(size)",
            "bits.below(max(size - 1, 1))",
        ),
        Fault(
            "Rémy grafts on one side", "grow_binary_as_remy", "bits.bits(1) << 1", "bits.bits(1)"
        ),
        Fault(
            "Algorithm 4 has wrong odds",
            "G_ODDS",
            "(3, 3, 1, 1, 1)",
            "(3000, 3001, 1000, 1000, 1000)",
        ),
        Fault(
            "the try on H keeps every leaf point",
            "try_weighted",
            "size > target or (color != GREEN and draw(bits, odds, 0) == 0)",
            "size > target or color > GREEN",
        ),
        Fault(
            "subdivision's coin is biased",
            "subdivide_at_random",
            "places - place",
            "places - place - (1 < unary < places - place)",
        ),
        Fault(
            "a tie is broken by the weights",
            "table_of.break_tie",
            "weight * units % total",
            "weight",
        ),
        Fault(
            "the staircase is not doubled",
            "LogConcave._try",
            "self._coin(bits, m, steps)",
            "self._coin(bits, m, min(steps, 2))",
        ),
        Fault(
            "the rounded table loses its remainders",
            "LogConcave.rounded_table.break_tie",
            "m if self.keeps_remainder(bits, m) else self.draw(bits)",
            "self.draw(bits)",
        ),
        Fault(
            "a correction spares two letters",
            "_correct",
            "_changes(letters, bits.below(len(letters)), lacking, surplus)",
            "_changes(letters, bits.below(len(letters) - 2), lacking, surplus)",
        ),
        Fault("two spreads share a bit", "_spell", "count - LANES", "max(count - LANES - 1, 0)"),
        Fault(
            "the count of set bits skips the last chunk",
            "packed_binary_tree",
            "leaves + bit_count(chunks[last])",
            "leaves",
        ),
        Fault(
            "the cycle lemma cuts at the last minimum",
            "rotate_to_tree",
            "above_lowest < 0",
            "above_lowest <= 0",
        ),
        Fault(
            "the cycle lemma leaps too far",
            "rotate_to_tree",
            "above_lowest >= LANES",
            "above_lowest >= LANES - 1",
        ),
    ],
    "fast_paths": [
        Fault(
            "compiled code divides wrongly",
            "_quotient",
            "builder.udiv(dividend, divisor)",
            "builder.and_(builder.udiv(dividend, divisor), _I64(-2))",
        ),
        Fault("a compiled spread reads a bit twice", "_spread_bits", "lane % 8", "lane % 7"),
        Fault(
            "compiled code miscounts set bits",
            "_bit_count",
            "builder.ctpop(value)",
            "builder.ctpop(builder.lshr(value, _I64(1)))",
        ),
        Fault(
            "the balls in flight are lost when a byte is full",
            "_throw",
            "balls = min(balls, turn)",
            "return min(balls, turn)",
        ),
    ],
    "any_arity": [
        Fault(
            "the fillings of a node forget its leaves' weight",
            "fillings",
            "max(children - inner, 0)",
            "min(max(children - inner, 0), 1)",
        ),
        Fault(
            "a solved count skips its tie",
            "_keeps",
            "bits.ask(-1 - 2 * count - which) == 1",
            "False",
        ),
    ],
    "forest_laws": [
        Fault(
            "a forest starts where the cycle lemma left it",
            "ForestSampler._draw",
            "bits.below(self._trees)",
            "0",
        ),
    ],
    "halving": [
        Fault(
            "a raised letter is taken at its entry",
            "PowerTable.weight",
            "self._weights.exact(option)",
            "max(self._weights.exact(option), self._unit / 2**400)",
        ),
        Fault(
            "a letter keeps its rounded weight",
            "PowerTable.__init__",
            "above * (1 - 4 * LETTER_MARGIN)",
            "above",
        ),
        Fault(
            "a ring is multiplied only once in a square",
            "_Products.add",
            "_scaled_within(outer, inner, 2)",
            "_scaled_within(outer, inner, 1)",
        ),
    ],
    "grammar_laws": [
        Fault(
            "an edge is always accepted",
            "_choose",
            "bits.accepts(place, end - width + sure)",
            "True",
        ),
        Fault(
            "an edge is settled as the whole slot",
            "edge_chance",
            "(share * 2 ** slot_bits - sure) / (width - sure)",
            "share * 2 ** slot_bits / width",
        ),
        Fault("a slot is too narrow", "slot", "term * scale * _WIDER", "term * scale"),
        Fault(
            "too much of a slot is sure",
            "slot",
            "sure_term * scale * _NARROWER",
            "sure_term * scale",
        ),
        Fault(
            "the scan misses the middle split", "_choose", "high - low + 1", "max(1, high - low)"
        ),
        Fault(
            "a failed step is retried alone",
            "_draw",
            "depth -= 2",
            "depth -= 2; cursor[MARK] = bits.begin()",
        ),
        Fault(
            "a full buffer starts afresh",
            "_draw",
            "done, length, depth = cursor[DONE], cursor[LENGTH], cursor[DEPTH]",
            "done, length, depth = cursor[DONE], work.offsets[cursor[DONE]], 0",
        ),
        Fault(
            "the transform's error is left out",
            "_add_half",
            "values[index] * scale + error",
            "values[index] * scale",
        ),
        Fault("an entry has no margin", "with_margin", "total * (1 + slack)", "total"),
        Fault(
            "an entry may underflow",
            "with_margin",
            "max(total * (1 + slack), TINY)",
            "total * (1 + slack)",
        ),
        Fault(
            "a raised weight is taken as sure",
            "__init__",
            "np.where(rounded < TINY, 0.0, rounded)",
            "np.maximum(rounded, TINY)",
        ),
        Fault(
            "a pair takes its blocks one way round",
            "_add_blocks",
            "2 if size == 2 * length else 4",
            "2",
        ),
        Fault("a residue loses its carry", "by_residues", "int(left > own)", "0"),
        Fault(
            "an option is dropped at the wrong size",
            "at_size",
            "None if own is None else own - o.size",
            "own",
        ),
        Fault(
            "exact totals ignore the earlier choices",
            "ExactTable._choice",
            "rest -= term",
            "rest -= 0",
        ),
    ],
    "grammar_counts": [
        Fault(
            "sizes repeat too soon",
            "_period_of",
            "max(option.size for _, option in self._normal_form.options)",
            "0",
        ),
        Fault(
            "a count squares two different parts",
            "CountingSeries._product",
            "left is right",
            "left is not None",
        ),
        Fault(
            "marks overflow their digits", "ByMarks.__init__", "bits // 8 + 1", "max(1, bits // 8)"
        ),
        Fault("any points have a formula", "point_count_of", "return None", "pass"),
    ],
    "rank_check": [
        Fault(
            "any image with a rank is taken",
            "_rank_and_object",
            "(int(place), listed) if same(image, listed) else None",
            "(int(place), image)",
        ),
        Fault(
            "a repeated rank goes unseen",
            "_check_one_to_one",
            "reached.first_repeat is not None",
            "False",
        ),
        Fault(
            "only the last run counts",
            "check_ranks",
            "whole.findings.absorb(outcome.findings)",
            "whole.findings = outcome.findings",
        ),
    ],
    "classical_maps": [
        Fault("a sign may be 0", "check_sign", "found not in (1, -1)", "False"),
        Fault(
            "any return will do",
            "_check_involution",
            "again.places[target] != source",
            "again.places[target] is None",
        ),
    ],
    "classical_classes": [
        Fault("a column may decrease", "tableau_fault", "map(lt, above, row)", "above"),
        Fault(
            "a tie takes the wrong turn",
            "_ParkingFunctions.decode",
            "surplus.index(min(surplus))",
            "size - surplus[::-1].index(min(surplus))",
        ),
    ],
    "assumptions random_checks": [
        Fault(
            "a filter swallows StopIteration",
            "_filtered",
            "_objects(node.base, size)",
            "filter(node.predicate, _objects(node.base, size))",
        ),
        Fault(
            "unreached sizes go unseen",
            "check_sizes",
            "claim.sizes.reach(size) + 1",
            "claim.sizes.reach(-1)",
        ),
        Fault("equal hashes hide a change", "_watch", "copy == value", "hash(value)"),
        Fault(
            "a float is plain",
            "_WHOLE",
            "{int, str, bytes, type(None)}",
            "{int, float, str, bytes, type(None)}",
        ),
        Fault("a map may keep state", "_check_repeatable", "has_no_state(self.function)", "True"),
        Fault(
            "the last object need not come back",
            "_check_round_trips",
            "returned == list(range(len(targets)))",
            "returned[:-1] == list(range(len(targets)))[:-1]",
        ),
        Fault("a sampler trusts any map", "require_sound", "if report.failures:", "if False:"),
        Fault("a count may test its argument", "_Opaque", "__bool__", "_unused"),
    ],
    "random_laws": [
        Fault(
            "exact_law misses other sources",
            "BitSource._lock_for_a_draw",
            "raise OutsideDraw",
            "pass",
        ),
    ],
    "random_equations": [
        Fault("satisfies subtracts floats", "_sides_of", "map(without_floats, given)", "given"),
    ],
    "row_forms compound_classes": [
        Fault(
            "a pair's rank ignores the marks on its left",
            "_on_right",
            "weight.of(added(own, m))",
            "min(weight.table.values())",
        ),
        Fault(
            "a block of pairs starts a row late",
            "_runs",
            "self.left.block(left_size, slot, slot + 1)[row:]",
            "self.left.block(left_size, slot, slot + 1)[row + (row > 1):]",
        ),
        Fault(
            "any two row forms meet",
            "composition",
            "rows_of(one.codomain).layout() == rows_of(other.domain).layout()",
            "True",
        ),
        Fault(
            "a part's derivative has the wrong sign", "_relation", "value.diff(y)", "-value.diff(y)"
        ),
    ],
    "proofs random_rules": [
        Fault(
            "right sides need not partition",
            "_failed_conditions",
            "(rules.forward, 'left'), (rules.backward, 'right')",
            "[(rules.forward, 'left')]",
        ),
        Fault(
            "an overlap passes",
            "_failed_conditions",
            "len(case.matches) > 1",
            "len(case.matches) > 2",
        ),
        Fault(
            "a variable may change its type",
            "_fault_of",
            "not is_same(source, use.sort, (SIZE, *marks))",
            "False",
        ),
        Fault("a call may be on a part", "_fault_of", "preorder(argument)", "()"),
        Fault(
            "a call may be onto one case",
            "_fault_of",
            "map(side_of, (sides.domain, sides.codomain))",
            "()",
        ),
        Fault(
            "a call need not shrink",
            "_endless_calls",
            "falls[rules, rules] <= 0",
            "falls[rules, rules] < 0",
        ),
        Fault("a call may lose a mark", "_fault_of", "for mark in marks:", "for mark in ():"),
        Fault("a state takes the size map", "Balance.keeps", "not self._step.to_state", "True"),
        Fault(
            "two maps need not meet",
            "_misfits",
            "not _meet(first.codomain, second.domain, marks)",
            "False",
        ),
        Fault("a fault goes unseen in one kernel", "first_lost", "weight != own + gain", "False"),
    ],
    "rule_growth": [
        Fault(
            "any point is kept",
            "_points",
            "self._point_sets.setdefault(term.points, len(self._point_sets))",
            "self._point_sets.setdefault(frozenset(), 0)",
        ),
        Fault("a route forgets its levels", "_chance_at_the_edge", "LEVEL_BITS", "0"),
        Fault(
            "a bound is rounded to nearest",
            "fill_bounds",
            "_SPARE_ROUNDINGS",
            "-2 * len(recurrence.steps)",
        ),
    ],
    "carried_rules": [
        Fault(
            "the carried F swaps two colors",
            "F_RULES",
            "'red(C[fork(•leaf, x)])\\nF4(C[•x]) -> blue'",
            "'blue(C[fork(•leaf, x)])\\nF4(C[•x]) -> red'",
        ),
    ],
}
# A failure in the other files could be a mere change of a seed's object, or of the source's text.
# The kernels' proofs are among them, since verify/mutate_kernels.py is their test.
_ALSO = """
    broken_bijections class_samplers equations flattening grow large_round_trips large_statistics
    paper_figures piecewise random_systems taxa_laws tree_maps unlisted_points word_ranks
"""
MATHEMATICS = " ".join([*FAULTS, _ALSO]).split()


def definitions(node, scope=""):
    """Yield the dotted name and the node of each function, class and constant."""
    for child in ast.iter_child_nodes(node):
        if isinstance(child, ast.FunctionDef | ast.ClassDef):
            yield f"{scope}.{child.name}", child
            yield from definitions(child, f"{scope}.{child.name}")
        elif isinstance(child, ast.Assign | ast.AnnAssign) and not scope:
            yield "." + ast.unparse(getattr(child, "target", None) or child.targets[0]), child
        elif isinstance(child, ast.stmt):
            yield from definitions(child, scope)


def parsed(piece):
    """The statements of a piece of code, or its one expression. A header has an empty body."""
    if piece.endswith(":"):
        (header,) = ast.parse(piece + " pass").body
        header.body = []
        return [header]
    return [each.value if isinstance(each, ast.Expr) else each for each in ast.parse(piece).body]


def is_like(node, pattern):
    if isinstance(pattern, list):
        return len(node) == len(pattern) and all(map(is_like, node, pattern))
    if type(node) is not type(pattern) or not isinstance(pattern, ast.AST):
        return type(node) is type(pattern) and node == pattern
    ignored = ("ctx", "body", "orelse") if getattr(pattern, "body", None) == [] else ("ctx",)
    fields = (field for field in pattern._fields if field not in ignored)
    return all(is_like(getattr(node, field), getattr(pattern, field)) for field in fields)


def is_text(node):
    return isinstance(node, ast.Constant) and isinstance(node.value, str)


class Planter(ast.NodeTransformer):
    def __init__(self, fault):
        (self.right,), self.wrong, self.count = parsed(fault.right), parsed(fault.wrong), 0

    def visit(self, node):
        first = self.wrong[0]
        if is_text(self.right) and is_text(node):
            self.count += node.value.count(self.right.value)
            return ast.Constant(node.value.replace(self.right.value, first.value))
        if not is_like(node, self.right):
            return self.generic_visit(node)
        self.count += 1
        if getattr(first, "body", None) == []:
            first.body, first.orelse = node.body, node.orelse
        return self.wrong if isinstance(node, ast.stmt) else first


@cache
def sources():
    """By each name, the texts of the modules that may define it."""
    found = defaultdict(dict)
    for path in ROOT.glob("holobij/**/*.py"):
        text = path.read_text("utf-8")
        for word in set(re.findall(r"(?m)^(?: *def | *class )?(\w+)", text)):
            found[word][path.relative_to(ROOT)] = text
    return found


def planted(fault):
    """Return the path of the module that the fault is in, and its text with the fault."""
    found = []
    for path, text in sources()[fault.where.rpartition(".")[2]].items():
        module, planter = ast.parse(text), Planter(fault)
        for name, node in list(definitions(module)):
            if name.endswith("." + fault.where):
                planter.generic_visit(node)
        if planter.count:
            found += [(path, ast.unparse(module))] * planter.count
    if len(found) != 1:
        raise LookupError(f"{fault.name}: {fault.where} has {fault.right!r} {len(found)} times")
    return found[0]


def path_of_tests(name):
    (path,) = (
        path for top in ("tests", "verify") for path in ROOT.glob(f"{top}/**/test_{name}.py")
    )
    return str(path.relative_to(ROOT))


def run_pytest(folder, tests, **options):
    command = [sys.executable, "-m", "pytest", "-x", "-q", "--tb=no", *tests]
    if any(test.startswith("verify") for test in tests):
        command.append("--max-size=9")
    return subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": folder}, **options)


def first_failure(folder, file):
    """The id of the first test that fails, or None. A crash or a hang is not a catch."""
    try:
        done = run_pytest(folder, [file], capture_output=True, text=True, timeout=PATIENCE)
    except subprocess.TimeoutExpired:
        return None
    if done.returncode == pytest.ExitCode.USAGE_ERROR:
        sys.exit(done.stderr)
    found = re.search(r"(?m)^FAILED (\S+?::\w+(\[.*?\](?= - |$))?)", done.stdout)
    return found and found[1]


def catcher(folder, likeliest, path, text):
    """The first test that fails while a module has this text."""
    file = Path(folder, path)
    source = file.read_bytes()
    file.write_text(text, "utf-8")
    files = map(path_of_tests, dict.fromkeys(likeliest.split() + MATHEMATICS))
    failure = next(filter(None, (first_failure(folder, each) for each in files)), None)
    file.write_bytes(source)
    return failure


def main(words):
    chosen = [
        (fault.name, likeliest, *planted(fault))
        for likeliest, faults in FAULTS.items()
        for fault in faults
        if not words or any(word in f"{fault.name} {fault.where} {likeliest}" for word in words)
    ]
    catchers = {}
    with tempfile.TemporaryDirectory() as folder:
        for part in ("holobij", "tests", "verify"):
            shutil.copytree(ROOT / part, Path(folder, part))
        shutil.copy(ROOT / "pyproject.toml", folder)
        for name, *planting in chosen:
            start = time.perf_counter()
            catchers[name] = catcher(folder, *planting)
            seconds = time.perf_counter() - start
            print(f"{seconds:4.0f} s  {name}: {catchers[name] or 'NOT CAUGHT'}", flush=True)
        tests = sorted(set(filter(None, catchers.values())))
        if tests and run_pytest(folder, tests).returncode:
            sys.exit("A test that caught a fault also fails with none.")
    missed = [name for name, test in catchers.items() if not test]
    sys.exit(f"Not caught: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
