"""Test the checks: python tests/plant_faults.py [WORD...]

Each fault goes alone into a copy of the project whose compile cache is warm, and `pytest verify/`
must fail there. WORDs choose among the faults by name. Each takes seconds if it is caught.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

GRAFTS, STREAM, GROWTH = "kernels/grafts.py", "kernels/stream.py", "kernels/growth.py"
LIKELIEST_FIRST = ("paper_bijections", "bit_source_exactness", "sampler_laws", "fast_paths")
FOR_A_LAW = ("forest_laws", "fast_paths", "halving")
FOR_A_GUARD = ("assumptions", "random_checks", "random_laws", "random_equations")
FOR_A_PASS = ("row_forms", "compound_classes")
FOR_A_GRAMMAR = ("grammar_laws", "grammar_counts")
FOR_RULES = ("proofs", "rule_growth", "random_rules", "carried_rules")
FOR_THE_CATALOG = ("rank_check", "classical_maps", "classical_classes", "unlisted_points")
CONDITIONS, GROWER = "bijections/rules/conditions.py", "bijections/growth/rule_plan.py"
FAULTS = {
    "catalog: any image with a rank is taken": (
        "bijections/checker/rank_check.py",
        "(int(place), listed) if same(image, listed) else None",
        "(int(place), image)",
    ),
    "catalog: a repeated rank goes unseen": (
        "bijections/checker/rank_check.py",
        "if reached.first_repeat is not None:",
        "if False:",
    ),
    "catalog: only the last run counts": (
        "bijections/checker/rank_check.py",
        "whole.findings.absorb(outcome.findings)",
        "whole.findings = outcome.findings",
    ),
    "catalog: a sign may be 0": (
        "bijections/checker/self_maps.py",
        "found not in (1, -1)",
        "False",
    ),
    "catalog: any return will do": (
        "bijections/checker/self_maps.py",
        "again.places[target] != source",
        "again.places[target] is None",
    ),
    "catalog: a column may decrease": ("catalog/young_tableaux.py", "map(lt, above, row)", "above"),
    "catalog: a tie takes the wrong turn": (
        "catalog/parking.py",
        "surplus.index(min(surplus))",
        "size - surplus[::-1].index(min(surplus))",
    ),
    "F swaps its sides": (GRAFTS, "RIGHT - (case >> 1), RED", "case >> 1, RED"),
    "F swaps its colors": (GRAFTS, "RED - (case & 1)\n", "case & 1\n"),
    "G1 colors its leaf blue": (GRAFTS, "size + 1, size + 1, RED", "size + 1, size + 1, BLUE"),
    "G2 and H3 keep the color": (GRAFTS, "case == H2 else GREEN", "case == H2 else color"),
    "H1 acts as H2": (GRAFTS, "RED if case == H1 else", "BLUE if case == H1 else"),
    "the starts swap": (
        GRAFTS,
        "RED if case == START_RED else BLUE",
        "BLUE if case == START_RED else RED",
    ),
    "ungraft takes a wrong sibling": (
        GRAFTS,
        "parent + 1 if side == RIGHT",
        "node - 1 if side == RIGHT",
    ),
    "repointing stops climbing": (
        GRAFTS,
        "    while rarely(side_of(links, node) != color):",
        "    if side_of(links, node) != color:",
    ),
    "unrepointing stops at a unary node": (
        GRAFTS,
        "while last_child[node]:",
        "while last_child[node] > node + 1:",
    ),
    "bits drops a bit between words": (
        STREAM,
        "((1 << state[UNREAD]) - 1)) << count",
        "((1 << state[UNREAD]) - 2)) << count",
    ),
    "below keeps too large a span": (
        STREAM,
        "state[SPAN] = _split_pool(self, bound)",
        "state[SPAN] = _split_pool(self, bound) + 1",
    ),
    "a coin is off by one": (STREAM, "heads = value < cut", "heads = value <= cut"),
    "pick is off by one": (STREAM, "half] <= state[VALUE]", "half] < state[VALUE]"),
    "the pool never rejects": (
        STREAM,
        "state[VALUE] >= length * parts",
        "state[VALUE] > length * parts",
    ),
    "a large coin is off by one": (
        "_base/bit_source.py",
        "divmod(2 * favourable, total)",
        "divmod(2 * favourable, total + 1)",
    ),
    "compiled code divides wrongly": (
        "_base/compiler.py",
        "builder.udiv(dividend, divisor)",
        "builder.and_(builder.udiv(dividend, divisor), _I64(-2))",
    ),
    "Algorithm 3 never picks the last node": (
        GROWTH,
        "            node = 1 + bits.below(size)",
        "            node = 1 + bits.below(max(size - 1, 1))",
    ),
    "Rémy grafts on one side": (GROWTH, "bits.bits(1) << 1)", "bits.bits(1))"),
    "Algorithm 4 has wrong odds": (GROWTH, "(3, 3, 1, 1, 1)", "(3000, 3001, 1000, 1000, 1000)"),
    "the try on H keeps every leaf point": (
        GROWTH,
        "or (color != GREEN and draw(bits, odds, 0) == 0):",
        "or color > GREEN:",
    ),
    "subdivision's coin is biased": (
        "kernels/subdivision.py",
        "bits.coin(unary, places - place)",
        "bits.coin(unary, places - place - (1 < unary < places - place))",
    ),
    "a tie is broken by the weights": (
        "_base/weight_tables.py",
        "weight * units % total for",
        "weight for",
    ),
    "the staircase is not doubled": (
        "_base/logconcave.py",
        "self._coin(bits, m, steps)",
        "self._coin(bits, m, min(steps, 2))",
    ),
    "the rounded table loses its remainders": (
        "_base/logconcave.py",
        "m if self.keeps_remainder(bits, m) else self.draw(bits)",
        "self.draw(bits)",
    ),
    # Sparing one letter would be no fault: the rotation hides where the word ended.
    "a correction spares two letters": (
        "kernels/cycle.py",
        "bits.below(len(letters)), lacking",
        "bits.below(len(letters) - 2), lacking",
    ),
    "two spreads share a bit": (
        "kernels/packed_cycle.py",
        "chunk >> count - LANES,",
        "chunk >> max(count - LANES - 1, 0),",
    ),
    "a compiled spread reads a bit twice": (
        "_base/compiler.py",
        "1 << lane % 8 for",
        "1 << lane % 7 for",
    ),
    "the count of set bits skips the last chunk": (
        "kernels/packed_cycle.py",
        "leaves + bit_count(chunks[last])",
        "leaves",
    ),
    "compiled code miscounts set bits": (
        "_base/compiler.py",
        "builder.ctpop(value)",
        "builder.ctpop(builder.lshr(value, _I64(1)))",
    ),
    "the fillings of a node forget its leaves' weight": (
        "trees/samplers/cycled.py",
        "leaf ** max(children - inner, 0)",
        "leaf ** min(max(children - inner, 0), 1)",
    ),
    "the cycle lemma cuts at the last minimum": (
        "kernels/cycle.py",
        "either(above_lowest < 0,",
        "either(above_lowest <= 0,",
    ),
    "the cycle lemma leaps too far": (
        "kernels/cycle.py",
        "above_lowest >= LANES and",
        "above_lowest >= LANES - 1 and",
    ),
    "laws: a forest starts where the cycle lemma left it": (
        "trees/samplers/forests.py",
        "bits.below(self._trees)",
        "0",
    ),
    "laws: a letter keeps its rounded weight": (
        "kernels/halving.py",
        "if not _keeps_letter(bits, table, total, step):",
        "if total < 0:",
    ),
    "laws: a ring is multiplied only once in a square": (
        "trees/samplers/sum_tables.py",
        "_scaled_within(outer, inner, 2)",
        "_scaled_within(outer, inner, 1)",
    ),
    "laws: the balls in flight are lost when a byte is full": (
        "kernels/poisson.py",
        "balls = min(balls, turn)",
        "return min(balls, turn)",
    ),
    "a solved count skips its tie": (
        "kernels/counts.py",
        "bits.ask(-1 - 2 * count - which) == 1",
        "False",
    ),
    "guard: a filter swallows StopIteration": (
        "classes/enumeration.py",
        "_objects(node.base, size):\n        if node.predicate(value):",
        "filter(node.predicate, _objects(node.base, size)):\n        if True:",
    ),
    "guard: unreached sizes go unseen": (
        "bijections/checker/exhaustive.py",
        "reach(size) + 1",
        "reach(-1)",
    ),
    "guard: equal hashes hide a change": (
        "bijections/checker/guarded_calls.py",
        "[copy == value for",
        "[hash(value) for",
    ),
    "guard: a float is plain": ("_base/plain.py", "{int, str,", "{int, float, str,"),
    "guard: a map may keep state": (
        "bijections/checker/applied_maps.py",
        "if has_no_state(self._function):",
        "if True:",
    ),
    "guard: the last object need not come back": (
        "bijections/checker/object_check.py",
        "returned == list(range(len(targets)))",
        "returned[:-1] == list(range(len(targets)))[:-1]",
    ),
    "guard: a sampler trusts any map": (
        "bijections/checker/brief_check.py",
        "if report.failures:",
        "if False:",
    ),
    "guard: a count may test its argument": (
        "classes/formulas.py",
        "__bool__ = __eq__",
        "__eq__",
    ),
    "guard: exact_law misses other sources": ("_base/bit_source.py", "raise OutsideDraw", "pass"),
    "guard: satisfies subtracts floats": (
        "holonomic/reduction.py",
        "*map(without_floats, given)",
        "*given",
    ),
    "pass: a pair's rank ignores the marks on its left": (
        "classes/ranks.py",
        "lambda m: weight.of(added(own, m))",
        "lambda m: min(weight.table.values())",
    ),
    "pass: a block of pairs starts a row late": (
        "classes/compound_rows.py",
        "slot + 1)[row:]",
        "slot + 1)[row + (row > 1) :]",
    ),
    "pass: any two row forms meet": (
        "bijections/combining.py",
        "rows_of(first.codomain).layout() == rows_of(second.domain).layout()",
        "True",
    ),
    "pass: a part's derivative has the wrong sign": (
        "holonomic/known.py",
        "value.diff(letter) - value.diff(y)",
        "value.diff(letter) + value.diff(y)",
    ),
    "grammar: an edge is always accepted": (
        "kernels/derivations.py",
        "if bits.accepts(place, end - width + sure) else",
        "if True else",
    ),
    "grammar: an edge is settled as the whole slot": (
        "_base/weight_tables.py",
        "- sure) / (width - sure)",
        ") / width",
    ),
    "grammar: a slot is too narrow": (
        "kernels/derivations.py",
        "int(term * scale * _WIDER)",
        "int(term * scale)",
    ),
    "grammar: too much of a slot is sure": (
        "kernels/derivations.py",
        "sure_term * scale * _NARROWER",
        "sure_term * scale",
    ),
    "grammar: the scan misses the middle split": (
        "kernels/derivations.py",
        "range(high - low + 1)",
        "range(max(1, high - low))",
    ),
    "grammar: a failed step is retried alone": (
        "kernels/derivations.py",
        "        depth -= 2\n",
        "        depth -= 2\n        cursor[MARK] = bits.begin()\n",
    ),
    "grammar: a full buffer starts afresh": (
        "kernels/derivations.py",
        "    done, length, depth = cursor[DONE], cursor[LENGTH], cursor[DEPTH]\n",
        "    done, length, depth = cursor[DONE], work.offsets[cursor[DONE]], 0\n",
    ),
    "grammar: the transform's error is left out": (
        "kernels/fft.py",
        "values[index] * scale + error",
        "values[index] * scale",
    ),
    "grammar: an entry has no margin": ("kernels/bounds.py", "total * (1 + slack)", "total"),
    "grammar: an entry may underflow": (
        "kernels/bounds.py",
        "max(total * (1 + slack), TINY)",
        "total * (1 + slack)",
    ),
    "grammar: a raised weight is taken as sure": (
        "classes/recursive/bounds.py",
        "np.where(rounded < TINY, 0.0, rounded)",
        "np.maximum(rounded, TINY)",
    ),
    "grammar: a pair takes its blocks one way round": (
        "kernels/bounds.py",
        "range(2 if size == 2 * length else 4)",
        "range(2)",
    ),
    "grammar: a residue loses its carry": (
        "classes/specification/derived.py",
        "int(left > own)",
        "0",
    ),
    "grammar: an option is dropped at the wrong size": (
        "classes/specification/derived.py",
        "None if own is None else own - o.size",
        "own",
    ),
    "grammar: exact totals ignore the earlier choices": (
        "classes/recursive/exact_table.py",
        "rest -= term",
        "rest -= 0",
    ),
    "grammar: sizes repeat too soon": (
        "classes/recursive/sizes.py",
        "self._system.options) > length // 4",
        "self._system.options) > length * 4",
    ),
    "grammar: a count squares two different parts": (
        "classes/recursive/series.py",
        "block if left is right else",
        "block if left is not None else",
    ),
    "grammar: marks overflow their digits": (
        "classes/recursive/by_marks.py",
        "bits // 8 + 1",
        "max(1, bits // 8)",
    ),
    "grammar: a list's length may change the points": (
        "classes/specification/point_counts.py",
        "if repeat:",
        "if False:",
    ),
    "rules: right sides need not partition": (CONDITIONS, ', (rules.backward, "right"):', ",:"),
    "rules: an overlap passes": (CONDITIONS, "len(case.matches) > 1", "len(case.matches) > 2"),
    "rules: a variable may change its type": (
        CONDITIONS,
        "if not is_same(source, use.sort, (SIZE, *marks)):",
        "if False:",
    ),
    "rules: a call may be on a part": (
        CONDITIONS,
        "for part in preorder(argument):",
        "for part in ():",
    ),
    "rules: a call may be onto one case": (
        CONDITIONS,
        "in map(side_of, (sides.domain, sides.codomain)):",
        "in ():",
    ),
    "rules: a call need not shrink": (CONDITIONS, "[rules, rules] <= 0", "[rules, rules] < 0"),
    "rules: a call may lose a mark": (CONDITIONS, "for mark in marks:", "for mark in ():"),
    "rules: a state takes the size map": (
        "bijections/rules/measures.py",
        " and not self._step.to_state else",
        " else",
    ),
    "rules: two maps need not meet": (
        "bijections/prover/verdict.py",
        "if not _meet(first.codomain, second.domain, marks):",
        "if False:",
    ),
    "rules: a fault goes unseen in one kernel": (
        "kernels/terms.py",
        "weight != own + gain",
        "False",
    ),
    "rules: any point is kept": (
        GROWER,
        "setdefault(term.points, len(self._point_sets))",
        "setdefault(frozenset(), 0)",
    ),
    "rules: a route forgets its levels": (
        "bijections/growth/routes.py",
        "share /= 1 << LEVEL_BITS *",
        "share /= 1 << 0 *",
    ),
    "rules: a bound is rounded to nearest": ("kernels/routes.py", " * slack", ""),
    "rules: the carried F swaps two colors": (
        "paper.py",
        "F3(C[•x]) -> red(C[fork(•leaf, x)])\nF4(C[•x]) -> blue",
        "F3(C[•x]) -> blue(C[fork(•leaf, x)])\nF4(C[•x]) -> red",
    ),
}


def first_failure(folder, order=LIKELIEST_FIRST):
    files = {path.name: path for path in sorted(Path(folder, "verify").glob("test_*.py"))}
    # These change the same lines themselves, and mutate_kernels.py is the test of the proofs.
    del files["test_kernel_faults.py"], files["test_kernel_proofs.py"]
    likeliest = [files.pop(f"test_{name}.py") for name in order]
    options = ["-x", "-q", "--max-size=9", "--tb=no"]
    command = [sys.executable, "-m", "pytest", *options, *likeliest, *files.values()]
    try:
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)
    except subprocess.TimeoutExpired:
        return None
    return next((line for line in done.stdout.splitlines() if line.startswith("FAILED")), None)


def main(words):
    missed = []
    with tempfile.TemporaryDirectory() as folder:
        root = Path(__file__).parent.parent
        for part in ("holobij", "tests", "verify"):
            shutil.copytree(root / part, Path(folder, part))
        shutil.copy(root / "pyproject.toml", folder)
        if failure := first_failure(folder):  # this also warms the cache
            sys.exit(f"With no fault planted: {failure}")
        for name, (file, right, wrong) in FAULTS.items():
            if words and not any(word in name for word in words):
                continue
            source = (path := Path(folder, "holobij", file)).read_text()
            if source.count(right) != 1:
                sys.exit(f"{name}: {file} no longer has exactly one {right!r}")
            path.write_text(source.replace(right, wrong))
            orders = {"guard": FOR_A_GUARD, "pass": FOR_A_PASS, "grammar": FOR_A_GRAMMAR}
            orders |= {"rules": FOR_RULES, "catalog": FOR_THE_CATALOG, "laws": FOR_A_LAW}
            order = orders.get(name.partition(":")[0])
            failure = first_failure(folder, order or LIKELIEST_FIRST)
            path.write_text(source)
            print(f"{name}: {failure or 'NOT CAUGHT, or a crash or a hang'}"[:160], flush=True)
            missed += [] if failure else [name]
    sys.exit(f"Not caught: {', '.join(missed)}" if missed else 0)


if __name__ == "__main__":
    main(sys.argv[1:])
