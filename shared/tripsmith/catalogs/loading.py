"""Makes a catalog out of a places file and, if there are any, hotels and travel times."""

from collections.abc import Container, Iterator
from dataclasses import replace
from typing import Literal, cast

from tripsmith.errors import Fault
from tripsmith.files.formats import read_grid, read_parts
from tripsmith.files.matrix import Matrix, read_matrix
from tripsmith.files.naming import by_id, link_references
from tripsmith.files.places import Entry, PlaceReader
from tripsmith.files.report import FileError, Report, listing, quote
from tripsmith.files.schedule import link_orders
from tripsmith.files.source import DECIMAL_MARKS, Hints, Source
from tripsmith.files.table import Table
from tripsmith.files.values import is_lodging
from tripsmith.model.catalog import Catalog, RowMatch
from tripsmith.shapes import shaped
from tripsmith.types import CatalogPlace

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
            error.errors[-1] = Fault(last.pointer, detail, last.code, last.cause)
        raise


def _read(
    name: str, places: Source, hotels: Source | None, travel_seconds: Source | None, hints: Hints
) -> Catalog:
    parts = read_parts(places, hints)
    decimal = DECIMAL_MARKS.get(hints.decimal or "")
    grid = read_grid(travel_seconds, hints) if travel_seconds else parts.matrix
    matrix = read_matrix(grid, decimal) if grid else None
    in_matrix = matrix.ids if matrix else {}

    columns: dict[str, dict[str, list[str]]] = {}
    unlocated: list[FileError] = []

    def read(table: Table, earlier: dict[str, Entry]) -> dict[str, Entry]:
        reader, report = PlaceReader(table, decimal), table.report
        entries = by_id(reader.entries(), report, earlier)
        link_references(entries, report)
        link_orders(entry.place for entry in entries.values())
        report.raise_faults()
        columns[report.name + " (hotels)" * (report.name in columns)] = reader.used
        unlocated.extend(filter(None, [reader.location_fault]))
        return entries

    sights: dict[str, Entry] = {}
    for sheet in (parts.places, *parts.more):
        sights |= read(sheet, sights)
    if not sights:
        raise parts.places.report.refusal("has no places in it, only lines or journeys")
    if not hints.match and not any(_is_placed(each, in_matrix) for each in sights.values()):
        cause = _why_no_coordinates(parts.places, columns[parts.places.report.name])
        raise unlocated[0] if unlocated else parts.places.report.refusal(cause, "required")
    lodgings = _take_lodgings(sights)
    reports = [sheet.report for sheet in (parts.places, *parts.more)]
    table = read_parts(hotels, replace(hints, sheet=None)).places if hotels else parts.hotels
    if table and table.rows:
        own = read(table, {})
        _check_shared_ids(own, sights | lodgings, in_matrix, table.report)
        lodgings |= own
    elif table:
        table.report.note("has no hotels in it")
    reports += [table.report] if table else []
    origins = {id_: entry.origin for id_, entry in (lodgings | sights).items()}
    matches = (
        *_take_unplaced(sights, "place", in_matrix, hints),
        *_take_unplaced(lodgings, "hotel", in_matrix, hints),
    )
    if any("opening_hours" in each.place for each in sights.values()):
        for entry in (each for each in sights.values() if "opening_hours" not in each.place):
            entry.report.note("no hours, so taken as always open", entry.position)
    if grid and matrix:
        _compare_ids(matrix, list(origins), grid.report)
        reports.append(grid.report)
    return Catalog(
        name=name,
        places={id_: cast(CatalogPlace, entry.place) for id_, entry in sights.items()},
        hotels={id_: cast(CatalogPlace, entry.place) for id_, entry in lodgings.items()},
        matches=matches,
        matrix_ids=in_matrix,
        travel_seconds=matrix.seconds if matrix else None,
        notes=tuple(note for each in reports for note in each.notes()),
        origins=origins,
        columns=columns,
    )


def _why_no_coordinates(table: Table, used: dict[str, list[str]]) -> str:
    given = {field for fields in used.values() for field in fields}
    for has, lacks in (("lat", "lon"), ("lon", "lat")):
        if has in given and lacks not in given:
            return f"has a column for {has} but no values for {lacks}"
    if table.rows[0].position.noun == "element":
        return 'has no coordinates; end the Overpass query with "out center"'
    found = listing([quote(column) for column in table.columns] or ["none"], most=12)
    return (
        f"has no coordinates in its columns ({found}); find its places "
        "by name in a region, with --catalog REGION or ?match=REGION, or add lat and lon"
    )


def _is_placed(entry: Entry, in_matrix: Container[str]) -> bool:
    return "lat" in entry.place or entry.place["id"] in in_matrix


def _take_lodgings(sights: dict[str, Entry]) -> dict[str, Entry]:
    """Hotels listed among the places are somewhere to stay, not stops to plan."""
    lodgings = {k: each for k, each in sights.items() if is_lodging(each.place.get("tags", []))}
    if len(lodgings) == len(sights):
        return {}
    for entry in map(sights.pop, lodgings):
        text = "marked as a hotel, so offered as one and not visited"
        entry.report.note(text, entry.position)
    return lodgings


def _take_unplaced(
    entries: dict[str, Entry],
    kind: Literal["place", "hotel"],
    in_matrix: Container[str],
    hints: Hints,
) -> Iterator[RowMatch]:
    unplaced = [id_ for id_, each in entries.items() if not _is_placed(each, in_matrix)]
    for entry in map(entries.pop, unplaced):
        if not hints.match:
            text = f"{quote(entry.place['name'])} has no coordinates, so was left out"
            entry.report.left_out(text, entry.position)
        yield shaped(RowMatch, entry, kind=kind, candidates=[])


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
