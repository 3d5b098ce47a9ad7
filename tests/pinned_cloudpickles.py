"""Values that release 1.0.0 could store with cloudpickle, which also stores closures as bytecode.

With that release on the path, `python tests/pinned_cloudpickles.py` writes the pins.
"""

import io
import json
import lzma
import sys
from pathlib import Path

import cloudpickle

import holobij as hb
from holobij import catalog

PATH = Path(__file__).with_name("cloudpickles_1.0.0.json.xz")
B, M, Z = hb.binary_trees, hb.motzkin_trees, hb.Z


def kinds():
    values = {
        name: value
        for module in (hb, catalog)
        for name in module.__all__
        if isinstance(value := getattr(module, name), hb.Bijection | hb.CombinatorialClass)
    }
    up = hb.Bijection(B, Z * B, lambda t: t, lambda t: t, size_map=lambda n: n + 1, name="up")
    one_way = hb.Bijection(hb.Sum(a=B, b=M), B + M, lambda c: hb.Case(int(c.name == "b"), c.value))
    to_dyck, terms = catalog.binary_to_dyck, hb.Expressions({0: ["x"], 1: ["s"], 2: ["+"]})
    terms.count_by_operators(3), terms.sample(5)
    values |= {
        "up": up,
        "halving": hb.Bijection(B, to_dyck.codomain, to_dyck, size_map=lambda n: n // 2),
        "by cases": hb.Bijection(hb.Sum(a=B), B, {"a": lambda t: t}, lambda t: hb.Case("a", t)),
        "one way": one_way,
        "F, then repointing": hb.F.then(hb.repoint_binary),
        "a composition that changes sizes": up.inverse.then(catalog.mirror(B)).then(to_dyck),
        "sum": hb.F + hb.G,
        "product": to_dyck * to_dyck,
    }
    for name, phi in list(values.items()):
        if isinstance(phi, hb.Bijection):
            cases = [*phi.cases[-1:], *["H3"] * (phi is hb.H)]
            own = {name: phi} | {f"{name}[{case}]": phi[case] for case in cases}
            for key, each in own.items():
                values |= {key: each, f"{key}: domain": each.domain}
                values |= {f"{key}: codomain": each.codomain, f"{key}: check": each.check(5)}
                if name not in ("one way", "halving"):
                    values[f"{key}: inverse"] = each.inverse
    return values | {
        "Forest": hb.Forest(["2100", "0"]),
        "Expressions": terms,
        "ExpressionBatch": terms.sample_batch(5, count=3, rng=1),
        "where": B.where(lambda tree: len(tree) > 1),
    }


class Pickler(cloudpickle.Pickler):
    """It leaves out where the source lies."""

    def reducer_override(self, value):
        if isinstance(value, type(kinds.__code__)) and value.co_filename:
            return self.dispatch_table[type(value)](value.replace(co_filename=""))
        return super().reducer_override(value)


if __name__ == "__main__":
    values, pins = kinds(), {}
    for module in list(sys.modules.values()):
        if module.__name__.startswith(("holobij", "__main__")):
            vars(module).pop("__file__", None)
    for name, value in values.items():
        Pickler(file := io.BytesIO()).dump(value)
        pins[name] = file.getvalue().hex()
    PATH.write_bytes(lzma.compress(json.dumps(pins).encode()))
