"""Measure each method's bits beyond the entropy: python tests/benchmarks/plot_bits.py"""

from pathlib import Path

import matplotlib.pyplot as plt

import holobij as hb
from holobij.trees.samplers.binary import BINARY_METHODS, binary_sampler
from holobij.trees.samplers.motzkin import MOTZKIN_METHODS, motzkin_sampler

SIZES = [int(10 ** (k / 2)) | 1 for k in range(2, 15)]
RUNS = 30
COLORS = {"graft": "#0072b2", "restart": "#d55e00", "remy": "#666666", "cycle": "#009e73"}


def mean_excess(sampler):
    total = 0
    for seed in range(RUNS):
        bits = hb.BitSource(seed)
        information = sampler.information(sampler.tree(bits))
        total += bits.bits_used - information
    return total / RUNS


if __name__ == "__main__":
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "bits"})
    figure, panels = plt.subplots(1, 2, figsize=(8, 3.4), sharey=True, layout="constrained")
    families = [
        ("Binary", binary_sampler, BINARY_METHODS),
        ("Motzkin", motzkin_sampler, MOTZKIN_METHODS),
    ]
    for panel, (title, sampler, methods) in zip(panels, families, strict=True):
        for method in methods:
            excess = [mean_excess(sampler(size, method=method)) for size in SIZES]
            panel.loglog(SIZES, excess, ".-", label=method, color=COLORS[method])
            print(title, method, [round(value) for value in excess])
        panel.set(title=f"{title} trees", xlabel="nodes")
        panel.grid(alpha=0.3)
        panel.legend()
    panels[0].set_ylabel(f"bits beyond the entropy, mean of {RUNS}")
    figure.savefig(Path(__file__).parents[2] / "docs/images/bits.svg", metadata={"Date": None})
