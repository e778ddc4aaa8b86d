"""The request's own travel times, checked a row at a time: there may be a million cells."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from marshmallow import ValidationError, fields, validates_schema
from numpy.typing import NDArray

from tripsmith.request.fields import Id, Items, StrictSchema, described
from tripsmith.text import quoted
from tripsmith.travel.known import LONGEST_LEG_SECONDS

_MOST_IDS = 3_000
"""More than the largest body has room for."""
_CELL_TYPES = frozenset({int, float, type(None)})
_BAD_CELL = f"Must be seconds from 0 to {LONGEST_LEG_SECONDS:,}, or null where there is no way."


class Seconds(fields.Field[NDArray[np.float64]]):
    """A square table, loaded with NaN for each null."""

    def _deserialize(self, value: Any, *_: Any, **__: Any) -> NDArray[np.float64]:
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
        for index, row in enumerate(value):
            if not _copy_quickly(row, table[index]):
                for column, cell in enumerate(row):
                    if not _is_cell(cell):
                        raise ValidationError({index: {column: [_BAD_CELL]}})
                table[index] = row
        return table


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


class MatrixSchema(StrictSchema):
    ids = Items(
        Id(), "ids", _MOST_IDS, **described("Names the rows and the columns", required=True)
    )
    seconds = Seconds(
        **described(
            "Rows are origins. A null is a leg that cannot be travelled",
            required=True,
            type="array",
            items={"type": "array", "items": {"type": ["number", "null"], "minimum": 0}},
        )
    )

    @validates_schema
    def _check_ids(self, data: dict[str, Any], **_: Any) -> None:
        ids, rows = data["ids"], len(data["seconds"])
        if rows != len(ids):
            message = f"Must have a row and a column for each of the {len(ids)} ids, not {rows}."
            raise ValidationError(message, "seconds")
        for id_, count in Counter(ids).items():
            if count > 1:
                second = ids.index(id_, ids.index(id_) + 1)
                raise ValidationError({"ids": {second: [f"{quoted(id_)} is listed twice."]}})
