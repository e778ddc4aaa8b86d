"""Which measures each table holds, and how they are written as Markdown."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean
from typing import NamedTuple

from benchmarks.paper import printed as paper
from benchmarks.paper.runs import ACS, BSO, DEFAULT, HYBRID, Measures, Method, Run, rescored
from benchmarks.report import markdown_table

Measured = Mapping[Run, list[Measures]]
PRINTED, RESCORED, SELECTIVE, BALANCED = "printed", "rescored", "selective", "balanced"
AMPLE_DAYS = 10
"""Stands for the unlimited days of the paper's section 4.3.1."""

_FORMATS = {
    "places": ".1f",
    "rating": ".2f",
    "cost": ",.0f",
    "hours": ".1f",
    "days": ".1f",
    "seconds": ".3f",
}


class Column(NamedTuple):
    """The mean of a measure over some instances."""

    heading: str
    cases: Sequence[str]
    measure: str


@dataclass(frozen=True)
class Table:
    methods: Sequence[Method]
    columns: Sequence[Column]
    coverages: Sequence[str] = (SELECTIVE,)
    """For the paper's methods. The default search always runs under both."""
    visits_all: bool = False

    def rows(self) -> Iterator[tuple[Method, str]]:
        for method in self.methods:
            yield from ((method, source) for source in (PRINTED, RESCORED, *self.coverages))
        yield from ((DEFAULT, coverage) for coverage in (SELECTIVE, BALANCED))

    def runs(self) -> Iterator[Run]:
        for method, source in self.rows():
            if source not in (PRINTED, RESCORED):
                for column in self.columns:
                    yield from (self._run(case, method, source) for case in column.cases)

    def mean(self, measured: Measured, method: Method, source: str, column: Column) -> float | None:
        """None unless every instance of the column has the measure."""
        values = [
            [each[column.measure] for each in samples if column.measure in each]
            for samples in self._samples(measured, method, source, column)
        ]
        return fmean(map(fmean, values)) if all(values) else None

    def markdown(self, measured: Measured, more_rows: Sequence[Sequence[str]] = ()) -> str:
        rows, named = [], None
        for method, source in self.rows():
            cells = [self._cell(measured, method, source, column) for column in self.columns]
            if any(cells):
                rows.append(["" if method == named else str(method), source, *cells])
                named = method
        headings = ["Method", "Source", *(column.heading for column in self.columns)]
        return markdown_table(headings, [*rows, *more_rows], text_columns=2)

    def _run(self, case: str, method: Method, coverage: str) -> Run:
        return Run(case, method, coverage, AMPLE_DAYS if self.visits_all else None)

    def _samples(
        self, measured: Measured, method: Method, source: str, column: Column
    ) -> list[list[Measures]]:
        if source in (PRINTED, RESCORED):
            read = paper.printed if source == PRINTED else rescored
            return [read(case, method) for case in column.cases]
        return [measured[self._run(case, method, source)] for case in column.cases]

    def _cell(self, measured: Measured, method: Method, source: str, column: Column) -> str:
        mean = self.mean(measured, method, source, column)
        if mean is None:
            return ""
        samples = [
            each for some in self._samples(measured, method, source, column) for each in some
        ]
        marks = "†" * any(each.get("violations") for each in samples)
        marks += "‡" * (self.visits_all and any(each.get("left_out") for each in samples))
        return format(mean, _FORMATS.get(column.measure, ".4f")) + marks


def size_of(case: str) -> int:
    return int(case.rpartition("-n")[2])


def _by_set(measure: str) -> list[Column]:
    sets = enumerate(paper.TABLE_1_CASES, start=1)
    mean = Column("Mean", paper.TABLE_1_CASES, measure)
    return [*(Column(f"Set {number}", [case], measure) for number, case in sets), mean]


def _by_size(cases: Sequence[str], measure: str) -> list[Column]:
    return [Column(str(size_of(case)), [case], measure) for case in cases]


def _by_measure(cases: Sequence[str], measures: Sequence[str]) -> list[Column]:
    return [Column(measure.capitalize(), cases, measure) for measure in measures]


_ATTRIBUTES = ("places", "rating", "cost", "hours")
TABLES = {
    "Table 1": Table(
        paper.COMPARED,
        _by_set("fitness") + _by_measure(paper.TABLE_1_CASES, [*_ATTRIBUTES, "seconds"]),
        coverages=(SELECTIVE, BALANCED),
    ),
    **{f"Table 1, {measure}": Table(paper.COMPARED, _by_set(measure)) for measure in _ATTRIBUTES},
    "Table 2": Table(paper.COMPARED, _by_size(paper.TABLE_3_CASES, "days"), visits_all=True),
    "Table 3": Table(paper.COMPARED, _by_size(paper.TABLE_3_CASES, "hours"), visits_all=True),
    "Table 4": Table(paper.COMPARED, _by_measure(["table4-cost"], paper.TABLE_4_MEASURES)),
    "Table 5": Table(paper.COMPARED, _by_measure(["table5-rating"], paper.TABLE_5_MEASURES)),
    "Table 6": Table([*paper.TABLE_6], _by_measure([paper.TABLE_6_CASE], paper.TABLE_6_MEASURES)),
    "Table 6, all sets": Table([*paper.TABLE_6], _by_set("fitness")),
    "Figure 1": Table([ACS, BSO, HYBRID], _by_size(paper.FIGURE_CASES, "fitness")),
    "Figure 2": Table([ACS, BSO, HYBRID], _by_size(paper.FIGURE_CASES, "seconds")),
    "Figure 1, places": Table([ACS, BSO, HYBRID], _by_size(paper.FIGURE_CASES, "places")),
}
