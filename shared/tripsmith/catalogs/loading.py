"""Makes a catalog out of a places file and, if there are any, hotels and travel times."""

from collections.abc import Container
from dataclasses import replace
from typing import Literal

from tripsmith.errors import Fault
from tripsmith.files.checking import check_entries
from tripsmith.files.formats import read_grid, read_parts
from tripsmith.files.matrix import Matrix, read_matrix
from tripsmith.files.naming import by_id, link_references
from tripsmith.files.places import WHEN_BLANK, Entry, PlaceReader
from tripsmith.files.report import FileError, Report, listing, quote
from tripsmith.files.source import DECIMAL_MARKS, Hints, Source
from tripsmith.files.table import Table
from tripsmith.files.values import is_lodging
from tripsmith.model.catalog import Catalog, Place, RowMatch

HOW_TO_LOAD_THE_REST = (
    "To load the rest, leaving bad cells blank and bad rows out, add --skip-invalid to the command "
    "or ?skip_invalid=true to the upload."
)


def read_catalog(
    name: str,
    places: Source,
    hotels: Source | None = None,
    travel_seconds: Source | None = None,
    hints: Hints | None = None,
) -> Catalog:
    """Raises FileError, whose faults name the file, the row and the column.

    Without `hints` there is no way to give any, as for a folder, so the faults offer none.
    """
    try:
        return _read(name, places, hotels, travel_seconds, hints or Hints())
    except FileError as error:
        if hints is not None and error.is_of_rows:
            last = error.errors[-1]
            detail = f"{last.detail}{'.' * (last.detail[-1] not in '.?')} {HOW_TO_LOAD_THE_REST}"
            error.errors[-1] = Fault(last.pointer, detail, last.code)
        raise


def _read(
    name: str, places: Source, hotels: Source | None, travel_seconds: Source | None, hints: Hints
) -> Catalog:
    parts = read_parts(places, hints)
    decimal = DECIMAL_MARKS.get(hints.decimal or "")
    grid = read_grid(travel_seconds, hints) if travel_seconds else parts.matrix
    matrix = read_matrix(grid, decimal) if grid else None
    in_matrix = matrix.ids if matrix else {}

    report = parts.places.report
    columns = {}
    sights, columns[report.name] = _entries(parts.places, hints, in_matrix)
    origins = _origins(sights, report)
    lodgings = _take_lodgings(sights, report)
    _drop_visit_notes(lodgings, report)
    reports = [report]
    table = read_parts(hotels, replace(hints, sheet=None)).places if hotels else parts.hotels
    if table and table.rows:
        own, used = _entries(table, hints, in_matrix)
        columns[table.report.name + " (hotels)" * (table.report.name in columns)] = used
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
    rows: dict[Literal["place", "hotel"], dict[str, Entry]] = {"place": sights, "hotel": lodgings}
    matches = tuple(
        RowMatch(kind=kind, origin=origins[id_], place=entries.pop(id_).place, candidates=[])
        for kind, entries in rows.items()
        for id_ in list(entries)
        if not _is_placed(entries[id_].place, in_matrix)
    )
    return Catalog(
        name=name,
        places={id_: entry.place for id_, entry in sights.items()},
        hotels={id_: entry.place for id_, entry in lodgings.items()},
        matches=matches,
        matrix_ids=in_matrix,
        travel_seconds=matrix.seconds if matrix else None,
        notes=tuple(note for each in reports for note in each.notes()),
        origins=origins,
        columns=columns,
    )


def _entries(
    table: Table, hints: Hints, in_matrix: Container[str]
) -> tuple[dict[str, Entry], dict[str, list[str]]]:
    """The table's places by id, and the fields that each of its columns gave."""
    reader = PlaceReader(table, DECIMAL_MARKS.get(hints.decimal or ""))
    found = reader.entries()
    check_entries(found, reader.columns, table.report)
    entries = by_id(found, table.report, table.is_export)
    link_references(entries, table.report)
    table.report.raise_faults()
    if not entries:
        raise table.report.refusal("has no places in it, only lines")
    unplaced = {id_: e for id_, e in entries.items() if not _is_placed(e.place, in_matrix)}
    if len(unplaced) == len(entries) and not hints.match:
        raise table.report.refusal(reader.why_no_coordinates(), "required")
    _drop_visit_notes(unplaced, table.report)
    for entry in () if hints.match else unplaced.values():
        table.report.left_out(f"{entry.label} has no coordinates, so was left out", entry.position)
    used: dict[str, list[str]] = {header: [] for header in table.columns}
    for column in reader.columns.values():
        used[column.header].append(column.field)
    return entries, {table.taken_from.get(header, header): used[header] for header in used}


def _is_placed(place: Place, in_matrix: Container[str]) -> bool:
    return "lat" in place or place["id"] in in_matrix


def _origins(entries: dict[str, Entry], report: Report) -> dict[str, str]:
    return {id_: report.locate([entry.position]) for id_, entry in entries.items()}


def _take_lodgings(sights: dict[str, Entry], report: Report) -> dict[str, Entry]:
    """Hotels listed among the places are somewhere to stay, not stops to plan."""
    lodgings = [id_ for id_, entry in sights.items() if is_lodging(entry.place.get("tags", []))]
    if len(lodgings) == len(sights):
        return {}
    for id_ in lodgings:
        report.note("marked as a hotel, so offered as one and not visited", sights[id_].position)
    return {id_: sights.pop(id_) for id_ in lodgings}


def _drop_visit_notes(hotels: dict[str, Entry], report: Report) -> None:
    """Nothing is assumed of a hotel's blank hours, cost, rating or length of visit."""
    report.withdraw({entry.position for entry in hotels.values()}, tuple(WHEN_BLANK.values()))


def _check_shared_ids(
    hotels: dict[str, Entry], places: dict[str, Entry], in_matrix: Container[str], report: Report
) -> None:
    for id_, hotel in list(hotels.items()):
        place = places.get(id_)
        if place and id_ in in_matrix and place.place["name"] != hotel.place["name"]:
            cause = f"the id {quote(id_)} is also a place's, so the matrix cannot tell them apart"
            report.fault(cause, hotel.position)
            del hotels[id_]
    report.raise_faults()


def _compare_ids(matrix: Matrix, ids: list[str], report: Report) -> None:
    missing = [quote(id_) for id_ in ids if id_ not in matrix.ids]
    if len(missing) == len(ids):
        raise report.refusal(f"none of its ids is a place's; those are {listing(missing)}")
    if missing:
        report.note(f"has no times for {listing(missing)}; theirs come from roads or an estimate")
    if spare := [quote(id_) for id_ in sorted(matrix.ids.keys() - set(ids))]:
        report.note(f"not used, as no place or hotel has these ids: {listing(spare)}")
