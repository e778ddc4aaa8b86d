"""Figures 1 and 2: fitness and running time over the number of places."""

from pathlib import Path

from matplotlib.figure import Figure

from benchmarks.paper.printed import FIGURE_CASES
from benchmarks.paper.tables import BALANCED, PRINTED, SELECTIVE, TABLES, Measured, size_of

_PANELS = {"Figure 1": ("Fitness", "linear"), "Figure 2": ("CPU seconds", "log")}
_LINES = {PRINTED: "x:", SELECTIVE: "o-", BALANCED: "s--"}


def draw(measured: Measured, path: Path) -> None:
    figure = Figure(figsize=(11, 4.6), layout="constrained")
    panels = figure.subplots(1, len(_PANELS))
    for axes, (name, (quantity, scale)) in zip(panels, _PANELS.items(), strict=True):
        table = TABLES[name]
        methods = list(dict.fromkeys(method for method, _ in table.rows()))
        for method, source in table.rows():
            means = [table.mean(measured, method, source, column) for column in table.columns]
            if any(means):
                axes.plot(
                    [size_of(case) for case in FIGURE_CASES],
                    means,
                    _LINES[source],
                    color=f"C{methods.index(method)}",
                    label=f"{method.algorithm}, {source}",
                    markersize=5,
                )
        axes.set(title=name, xlabel="Places requested", ylabel=quantity, yscale=scale)
        axes.grid(alpha=0.3)
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
    figure.savefig(path, dpi=90)
