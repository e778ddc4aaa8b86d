"""Makes a catalog out of a places file and, if there are any, hotels and travel times."""

from collections.abc import Container

from tripsmith.files.checking import check_entry
from tripsmith.files.formats import read_grid, read_parts
from tripsmith.files.matrix import Matrix, read_matrix
from tripsmith.files.naming import by_id
from tripsmith.files.places import WHEN_BLANK, Entry, PlaceReader
from tripsmith.files.report import Report, listing, quote
from tripsmith.files.source import DECIMAL_MARKS, Hints, Source
from tripsmith.files.table import Table
from tripsmith.model.catalog import Catalog

LODGING = {"hotel", "hostel", "motel", "guest house", "accommodation", "lodging"}
NO_HINTS = Hints()


def read_catalog(
    name: str,
    places: Source,
    hotels: Source | None = None,
    travel_seconds: Source | None = None,
    hints: Hints = NO_HINTS,
) -> Catalog:
    """Raises FileError, whose faults name the file, the row and the column."""
    parts = read_parts(places, hints)
    decimal = DECIMAL_MARKS.get(hints.decimal or "")
    grid = read_grid(travel_seconds, hints) if travel_seconds else parts.matrix
    matrix = read_matrix(grid, decimal) if grid else None
    in_matrix = matrix.ids if matrix else {}

    report = parts.places.report
    sights = _entries(parts.places, decimal, in_matrix)
    origins = _origins(sights, report)
    lodgings = _take_lodgings(sights, report)
    _drop_visit_notes(lodgings, report)
    reports = [report]
    table = read_parts(hotels, Hints(hints.encoding)).places if hotels else parts.hotels
    if table and table.rows:
        own = _entries(table, decimal, in_matrix)
        _check_shared_ids(own, sights | lodgings, in_matrix, table.report)
        _drop_visit_notes(own, table.report)
        lodgings |= own
        origins = _origins(own, table.report) | origins
        reports.append(table.report)
    elif table:
        table.report.note("has no hotels in it")
        reports.append(table.report)
    if grid and matrix:
        _compare_ids(matrix, list(origins), grid.report)
        reports.append(grid.report)
    return Catalog(
        name=name,
        places={id_: entry.place for id_, entry in sights.items()},
        hotels={id_: entry.place for id_, entry in lodgings.items()},
        matrix_ids=in_matrix,
        travel_seconds=matrix.seconds if matrix else None,
        notes=tuple(note for each in reports for note in each.notes()),
        origins=origins,
    )


def _entries(table: Table, decimal: str | None, in_matrix: Container[str]) -> dict[str, Entry]:
    reader = PlaceReader(table, decimal, in_matrix)
    entries = by_id(reader.entries(), table.report)
    for entry in entries.values():
        check_entry(entry, reader.columns, table.report)
    table.report.raise_faults()
    if not entries:
        raise table.report.refusal("has no places in it, only lines")
    return entries


def _origins(entries: dict[str, Entry], report: Report) -> dict[str, str]:
    return {id_: report.locate([entry.position]) for id_, entry in entries.items()}


def _take_lodgings(sights: dict[str, Entry], report: Report) -> dict[str, Entry]:
    """Hotels listed among the places are somewhere to stay, not stops to plan."""
    lodgings = [id_ for id_, entry in sights.items() if _is_lodging(entry)]
    if len(lodgings) == len(sights):
        return {}
    for id_ in lodgings:
        report.note("marked as a hotel, so offered as one and not visited", sights[id_].position)
    return {id_: sights.pop(id_) for id_ in lodgings}


def _drop_visit_notes(hotels: dict[str, Entry], report: Report) -> None:
    """Nothing is assumed of a hotel's blank hours, cost, rating or length of visit."""
    report.withdraw({entry.position for entry in hotels.values()}, tuple(WHEN_BLANK.values()))


def _is_lodging(entry: Entry) -> bool:
    kinds = {tag.lower().replace("_", " ").rstrip("s.") for tag in entry.place.get("tags", [])}
    return bool(kinds) and kinds <= LODGING


def _check_shared_ids(
    hotels: dict[str, Entry], places: dict[str, Entry], in_matrix: Container[str], report: Report
) -> None:
    for id_, hotel in hotels.items():
        place = places.get(id_)
        if place and id_ in in_matrix and place.place["name"] != hotel.place["name"]:
            cause = f"the id {quote(id_)} is also a place's, so the matrix cannot tell them apart"
            report.fault(cause, hotel.position)
    report.raise_faults()


def _compare_ids(matrix: Matrix, ids: list[str], report: Report) -> None:
    missing = [quote(id_) for id_ in ids if id_ not in matrix.ids]
    if len(missing) == len(ids):
        raise report.refusal(f"none of its ids is a place's; those are {listing(missing)}")
    if missing:
        report.note(f"has no times for {listing(missing)}; theirs come from roads or an estimate")
    if spare := [quote(id_) for id_ in sorted(matrix.ids.keys() - set(ids))]:
        report.note(f"not used, as no place or hotel has these ids: {listing(spare)}")
