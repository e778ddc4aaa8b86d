"""The figures printed in the paper, by instance and method."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from benchmarks.paper.runs import (
    ACS,
    ACS_TSP,
    ANNEALING,
    BSO,
    BSO_TSP,
    GA,
    HYBRID,
    HYBRID_TSP,
    TABU,
    Measures,
    Method,
)

COMPARED = (GA, TABU, ANNEALING, HYBRID)
TABLE_1_CASES = [f"table1-set{number}" for number in range(1, 6)]
TABLE_3_CASES = [f"table3-n{count}" for count in range(15, 41, 5)]
FIGURE_CASES = [f"figure1-n{count}" for count in (5, 10, 20, 40, 50, 60, 70, 87)]
TABLE_6_CASE = "table1-set2"

# A row for each of COMPARED, and a column for each instance.
_ByMeasure = dict[str, Iterable[tuple[float, ...]]]
_TABLE_1: _ByMeasure = {
    "fitness": [
        (0.5952, 0.6560, 0.6484, 0.6542, 0.6146),
        (0.6227, 0.6781, 0.6569, 0.6574, 0.6192),
        (0.6436, 0.6853, 0.6738, 0.6736, 0.6365),
        (0.6486, 0.6925, 0.6748, 0.6901, 0.6459),
    ],
    "places": [
        (21, 20, 22, 23, 22),
        (20, 22, 22, 23, 21),
        (21, 23, 22, 21, 22),
        (20, 23, 22, 24, 23),
    ],
    "rating": [
        (4.56, 4.56, 4.59, 4.58, 4.57),
        (4.57, 4.55, 4.59, 4.57, 4.58),
        (4.57, 4.56, 4.60, 4.57, 4.56),
        (4.57, 4.56, 4.60, 4.57, 4.58),
    ],
    "cost": [
        (116_500, 23_500, 127_980, 73_000, 118_500),
        (54_500, 20_000, 58_000, 58_000, 91_500),
        (35_000, 29_000, 38_000, 8_000, 66_500),
        (27_000, 25_500, 38_000, 43_000, 91_500),
    ],
    "hours": [
        (34.82, 34.85, 35.55, 35.28, 35.65),
        (34.53, 35.05, 33.63, 36.80, 35.17),
        (34.98, 34.97, 32.67, 35.57, 34.12),
        (31.73, 33.33, 32.37, 33.22, 33.20),
    ],
}
_TABLES_2_AND_3: _ByMeasure = {
    "days": [(3, 4, 4, 5, 6, 7), (3, 3, 4, 5, 6, 7), (3, 4, 4, 5, 6, 7), (3, 3, 4, 5, 5, 6)],
    "hours": [
        (26.6, 35.9, 44.8, 52.9, 63.8, 75.9),
        (25.6, 35.1, 43.1, 48.8, 63.4, 74.5),
        (30.5, 37.4, 47.6, 54.6, 70.0, 79.7),
        (25.2, 33.3, 41.8, 48.2, 59.2, 68.3),
    ],
}
# A row for each method, and a column for each measure.
_TABLE_4 = [(34_000, 0.8203, 21), (29_000, 0.8239, 21), (26_500, 0.8604, 23), (24_000, 0.8628, 23)]
_TABLE_5 = [(4.62, 0.8088, 23), (4.62, 0.8104, 23), (4.63, 0.8114, 23), (4.61, 0.8263, 24)]
TABLE_6 = {
    ACS: (0.6859, 0.6273, 0.6006, 0.6753),
    ACS_TSP: (0.6408, 0.5104, 0.6199, 0.5627),
    BSO: (0.6444, 0.5988, 0.5383, 0.5938),
    BSO_TSP: (0.6300, 0.4832, 0.6065, 0.5631),
    HYBRID: (0.6668, 0.6486, 0.6089, 0.6925),
    HYBRID_TSP: (0.5780, 0.6619, 0.5661, 0.5915),
}
_FIGURE_1 = (0.8871, 0.6522, 0.6438, 0.6491, 0.6142, 0.6083, 0.5876, 0.5767)
TABLE_4_MEASURES = ("cost", "fitness", "places")
TABLE_5_MEASURES = ("rating", "fitness", "places")
TABLE_6_MEASURES = ("day 1", "day 2", "day 3", "fitness")


def printed(case: str, method: Method) -> list[Measures]:
    return [_all()[case, method]]


@cache
def _all() -> dict[tuple[str, Method], Measures]:
    found: dict[tuple[str, Method], Measures] = defaultdict(dict)
    for case, method, measure, value in _entries():
        found[case, method][measure] = value
    return found


def _entries() -> Iterator[tuple[str, Method, str, float]]:
    for names, table in (TABLE_1_CASES, _TABLE_1), (TABLE_3_CASES, _TABLES_2_AND_3):
        for measure, rows in table.items():
            for method, row in zip(COMPARED, rows, strict=True):
                for case, value in zip(names, row, strict=True):
                    yield case, method, measure, value
    for case, measures, methods, rows in (
        ("table4-cost", TABLE_4_MEASURES, COMPARED, _TABLE_4),
        ("table5-rating", TABLE_5_MEASURES, COMPARED, _TABLE_5),
        (TABLE_6_CASE, TABLE_6_MEASURES, TABLE_6.keys(), TABLE_6.values()),
    ):
        for method, row in zip(methods, rows, strict=True):
            for measure, value in zip(measures, row, strict=True):
                yield case, method, measure, value
    for case, value in zip(FIGURE_CASES, _FIGURE_1, strict=True):
        yield case, HYBRID, "fitness", value
    yield FIGURE_CASES[-1], HYBRID, "seconds", 311
