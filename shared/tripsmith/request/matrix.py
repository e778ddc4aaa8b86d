"""Tables of travel times. A request's own is checked by the row: it may have a million cells."""

import hashlib
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Sized
from functools import cached_property
from itertools import chain
from typing import Annotated, Any, Self, cast

import numpy as np
from marshmallow import ValidationError, fields
from numpy.typing import NDArray

from tripsmith.errors import Fault
from tripsmith.limits import MAX_TIMED_CELLS
from tripsmith.model.day import NEVER
from tripsmith.model.legs import CONSTANT, ByTime
from tripsmith.request.fields import ByClock, Id, Items
from tripsmith.shapes import INTERNAL, Shape
from tripsmith.text import brief_clock, quoted
from tripsmith.travel.known import LONGEST_LEG_SECONDS, UNKNOWN

LEAST_SHARED_ROWS = 32
"""A smaller table is stored with its trip, and a larger one once for all that use it."""
_MOST_IDS = 3_000
"""More than the largest body has room for."""
_CELL_TYPES = frozenset({int, float, type(None)})
_BAD_CELL = f"Must be seconds from 0 to {LONGEST_LEG_SECONDS:,}, or null where there is no way."


Cells = NDArray[np.int32]


class Table:
    """A square of seconds."""

    def __init__(self, cells: Cells) -> None:
        self.cells = cells

    @classmethod
    def of(cls, seconds: NDArray[np.float64], blank: int) -> Self:
        """`blank` stands in for NaN."""
        cells = np.where(seconds > LONGEST_LEG_SECONDS, NEVER, np.rint(seconds))
        return cls(np.nan_to_num(cells, nan=blank).astype("<i4"))

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.cells.data).hexdigest()[:32]

    @property
    def is_large(self) -> bool:
        return len(self.cells) >= LEAST_SHARED_ROWS

    def as_lists(self) -> Any:
        return np.where(self.cells == NEVER, np.array(None), self.cells).tolist()


class Series(Table):
    """A table for each of some times of day. Its own `cells` are each leg at its quickest."""

    def __init__(self, tables: dict[int, Table]) -> None:
        super().__init__(np.min([table.cells for table in tables.values()], axis=0))
        self.tables = tables

    @cached_property
    def digest(self) -> str:
        parts = {time: table.digest for time, table in self.tables.items()}
        return hashlib.sha256(repr(parts).encode()).hexdigest()[:32]

    @property
    def is_large(self) -> bool:
        return self.cells.size * len(self.tables) >= LEAST_SHARED_ROWS**2

    def as_lists(self) -> Any:
        return {brief_clock(time): table.as_lists() for time, table in self.tables.items()}


class Seconds(fields.Field[Table]):
    def __init__(self) -> None:
        row = {"type": "array", "items": {"type": ["number", "null"], "minimum": 0}}
        super().__init__(metadata={"type": "array", "items": row})

    def _serialize(self, value: Table | None, *_: Any, **__: Any) -> Any:
        return value and value.as_lists()

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Table:
        if not isinstance(value, list | tuple) or len(value) > _MOST_IDS:
            raise ValidationError(f"Must be a list of at most {_MOST_IDS:,} rows.")
        if (missing := _missing_row(value)) is not None:
            message = f"A row is missing: there are {len(value)} rows of {len(value[0])} cells."
            raise ValidationError({missing: [message]})
        for index, row in enumerate(value):
            if not isinstance(row, list | tuple) or len(row) != len(value):
                message = f"Must be a list of {len(value)} cells, as many as there are rows."
                raise ValidationError({index: [message]})
        table = np.empty((len(value), len(value)))
        is_done = _copy_quickly(list(chain.from_iterable(value)), table.ravel())
        for index, row in enumerate(() if is_done else value):
            if not _copy_quickly(row, table[index]):
                for column, cell in enumerate(row):
                    if not _is_cell(cell):
                        raise ValidationError({index: {column: [_BAD_CELL]}})
                table[index] = row
        return Table.of(table, blank=NEVER)


class SecondsByTime(ByClock):
    def __init__(self) -> None:
        super().__init__(Seconds(), '{"08:00": [[0, 60], [90, 0]]}')

    def _serialize(self, value: Any, *_: Any, **__: Any) -> Any:
        return value and value.as_lists()

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> Any:
        given = value.values() if isinstance(value, Mapping) else ()
        if sum(len(each) ** 2 for each in given if isinstance(each, Sized)) > MAX_TIMED_CELLS:
            detail = f"The tables may hold at most {MAX_TIMED_CELLS:,} cells in all."
            raise ValidationError([Fault("", detail, "over_limit")])
        tables = super()._deserialize(value)
        usual = Counter(map(len, given)).most_common(1)[0][0]
        for key, rows in value.items():
            if len(rows) != usual:
                message = f"Must have {usual} rows like the other tables, not {len(rows)}."
                raise ValidationError({key: [message]})
        return Series(tables)


def _missing_row(rows: Sequence[Any]) -> int | None:
    """Of equal rows that are too few: the first whose 0 is past the diagonal, or else the next."""
    widths = {len(row) if isinstance(row, list | tuple) else 0 for row in rows}
    if len(widths) != 1 or widths.pop() <= len(rows):
        return None
    slipped = (
        index
        for index, row in enumerate(rows)
        if _is_cell(row[index]) and row[index] and _is_cell(row[index + 1]) and not row[index + 1]
    )
    return next(slipped, len(rows))


def _copy_quickly(row: Sequence[Any], target: NDArray[np.float64]) -> bool:
    types = set(map(type, row))
    if not types <= _CELL_TYPES:
        return False
    try:
        target[:] = row
    except OverflowError:
        return False
    nulls = row.count(None) if type(None) in types else 0
    in_range = np.count_nonzero((target >= 0) & (target <= LONGEST_LEG_SECONDS))
    return bool(in_range + nulls == len(row))


def _is_cell(cell: Any) -> bool:
    if isinstance(cell, int | float | np.integer | np.floating) and not isinstance(cell, bool):
        return bool(0 <= cell <= LONGEST_LEG_SECONDS)
    return cell is None


class Matrix(Shape, frozen=True, kw_only=True):
    ids: Annotated[tuple[str, ...], "Names the rows and the columns", Items(Id(), "ids", _MOST_IDS)]
    seconds: Annotated[
        Table | None, "Rows are origins. A null is a leg that cannot be travelled", Seconds()
    ] = None
    seconds_by_time: Annotated[
        Series | None,
        'In place of `seconds`, a table for each time of departure: `{"08:00": table, ...}`',
        SecondsByTime(),
    ] = None
    rows: Annotated[tuple[int, ...] | None, INTERNAL] = None
    """The row of each id, where the table is a whole catalog's."""

    @property
    def table(self) -> Table:
        return cast(Table, self.seconds or self.seconds_by_time)

    @property
    def key(self) -> str:
        return "seconds_by_time" if self.seconds_by_time else "seconds"

    @property
    def row_of(self) -> dict[str, int]:
        return dict(zip(self.ids, self.rows or range(len(self.ids)), strict=True))


def checked_matrix(matrix: Matrix) -> Matrix:
    if matrix.seconds and matrix.seconds_by_time:
        fault = Fault("", "Give either `seconds` or this, not both.", "conflicting_fields")
        raise ValidationError({"seconds_by_time": [fault]})
    if not (matrix.seconds or matrix.seconds_by_time):
        fault = Fault("", "Required, unless with `seconds_by_time`.", "required")
        raise ValidationError({"seconds": [fault]})
    ids, rows = matrix.ids, len(matrix.table.cells)
    if rows != len(ids):
        message = f"Must have a row and a column for each of the {len(ids)} ids, not {rows}."
        raise ValidationError({matrix.key: [message]})
    for id_, count in Counter(ids).items():
        if count > 1:
            second = ids.index(id_, ids.index(id_) + 1)
            fault = Fault("", f"{quoted(id_)} is listed twice.", "duplicate")
            raise ValidationError({"ids": {second: [fault]}})
    return matrix


def legs_among(ids: Sequence[str], matrices: Iterable[Matrix | None]) -> Cells:
    """[from, to]: seconds, `NEVER` or `UNKNOWN`. A later matrix outranks an earlier one."""
    seconds = np.full((len(ids), len(ids)), UNKNOWN, np.int32)
    for matrix in filter(None, matrices):
        row_of = matrix.row_of
        present = np.array([n for n, id_ in enumerate(ids) if id_ in row_of], np.intp)
        rows = np.array([row_of[ids[n]] for n in present], np.intp)
        cells = matrix.table.cells[np.ix_(rows, rows)]
        # An end that is also a place shares its row, whatever the diagonal says.
        cells[rows[:, None] == rows] = 0
        at = np.ix_(present, present)
        seconds[at] = np.where(cells == UNKNOWN, seconds[at], cells)
    return seconds


def legs_by_time(ids: Sequence[str], matrix: Matrix | None) -> ByTime | None:
    if not matrix or not matrix.seconds_by_time:
        return None
    tables, row_of = matrix.seconds_by_time.tables, matrix.row_of
    rows = np.array([row_of.get(id_, CONSTANT) for id_ in ids])
    varies = (np.minimum.outer(rows, rows) != CONSTANT) & (rows[:, None] != rows)
    legs = np.where(varies, rows[:, None] * len(row_of) + rows, CONSTANT)
    cells = np.stack([table.cells.ravel() for table in tables.values()], axis=1)
    fixed = np.zeros(len(cells), np.int32)
    return ByTime(np.array(list(tables)), np.ones(len(tables)), legs, fixed, cells)
