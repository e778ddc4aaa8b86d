"""A measurement, its target, and the table that shows them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from benchmarks.report import markdown_table


@dataclass(frozen=True)
class Figure:
    name: str
    value: float
    unit: str = ""
    at_most: float | None = None
    at_least: float | None = None

    @property
    def is_missed(self) -> bool:
        is_over = self.at_most is not None and self.value > self.at_most
        return is_over or (self.at_least is not None and self.value < self.at_least)

    def row(self) -> list[str]:
        bounds = {"at most": self.at_most, "at least": self.at_least}
        target = ", ".join(f"{k} {self._show(v)}" for k, v in bounds.items() if v is not None)
        return [self.name, self._show(self.value), target, target and verdict(not self.is_missed)]

    def _show(self, number: float) -> str:
        digits = f"{number:,.0f}" if abs(number) >= 100 else f"{number:.3g}"
        return f"{digits} {self.unit}".strip()


def verdict(is_met: bool) -> str:
    return "met" if is_met else "**missed**"


def figure_table(figures: Sequence[Figure]) -> str:
    return markdown_table(["Figure", "Measured", "Target", ""], [f.row() for f in figures], 4)


def percentile(values: Sequence[float], percent: float) -> float:
    """By nearest rank, so that it is a value that was seen."""
    return sorted(values)[math.ceil(len(values) * percent / 100) - 1]
