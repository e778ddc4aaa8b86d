"""Builds the request that `tripsmith plan` solves, out of its files and flags."""

import re
import sys
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple, cast

import click

from tripsmith.errors import Fault, RequestError
from tripsmith.files.geometry import point_of
from tripsmith.files.limits import MAX_FILE_BYTES
from tripsmith.files.report import CellError, FileError, listing, quote
from tripsmith.files.source import Hints, Source, read_json
from tripsmith.limits import MAX_HOTELS, MAX_PLACES
from tripsmith.model.catalog import Catalog
from tripsmith.model.names import folded
from tripsmith.model.travelers import Travelers
from tripsmith.model.trip import road_mode
from tripsmith.regions.hotels import likely_hotels
from tripsmith.regions.matching import matched, on_its_region
from tripsmith.regions.search import index_of
from tripsmith.request.defaults import LUNCH, pace_of, suggestion_count
from tripsmith.request.schema import as_json
from tripsmith.request.schema import read_request as read_spec
from tripsmith.text import field_in_words, with_fields_as
from tripsmith.types import CatalogPlace
from tripsmith_cli.plan_dates import take_dates
from tripsmith_cli.plan_days import FLAG_OF_FIELD, DayFlags, add_to_days, day_count, day_or_date
from tripsmith_cli.terminal import failure, say

# A flag sets the request's field of its own name, but for these.
_OTHER_POINTERS = {
    "interest": "/interests",
    "time_limit": "/solver/time_limit_seconds",
    **{flag: f"/travelers/{flag}" for flag in ("youngest_age", "wheelchair")},
    **{flag: f"/travel/{flag}" for flag in ("mode", "walk_under_minutes", "extra_minutes")},
    **{flag: f"/solver/{flag}" for flag in ("algorithm", "seed")},
}
# The flags that do more than set a field, by the name that messages give that.
FLAGS = {
    **FLAG_OF_FIELD,
    "at": "--book",
    "breaks": "--break",
    "catalog": "--catalog",
    "hotels": "--choose-hotel",
    "must_visit": "--must-visit",
    "rides": "--ride",
    "travel.matrix": "--travel-seconds",
}
REQUIRED = {"days": "--days N", "hotel": '--hotel with "lat,lon" or a name from the files'}
FILE_CATALOG = "places"


class Picks(NamedTuple):
    """The flags that change a list in the request, where the others replace a field."""

    must_visit: tuple[str, ...]
    book: tuple[tuple[str, str, str], ...]
    skip: tuple[str, ...]
    lunch: bool | None
    breaks: tuple[tuple[str, float, str, str], ...]
    choose_hotel: bool


@dataclass
class Draft:
    """A request, with what it takes to blame each fault on a flag, a row or the request's file."""

    request: dict[str, Any]
    file_name: str | None
    options: dict[str, Any]
    """Each flag that sets a field, or None where it was not given."""
    catalog: Catalog | None = None
    is_region: bool = False
    is_own_list: bool = False
    """The catalog is the file of `--places`, all of which are wanted."""
    unwanted: tuple[str, ...] = ()
    """Ids that were taken out of `catalog`, so that they are not suggested."""

    @property
    def flags(self) -> dict[str, Any]:
        return {name: value for name, value in self.options.items() if value is not None}

    def worded(self, message: str) -> str:
        """With no request file there is no JSON, so a field goes by its flag or in plain words."""
        flags = FLAGS | {_pointer(f)[1:].replace("/", "."): _typed(f) for f in self.options}

        def as_flag(field: str) -> str:
            name, _, value = field.replace('"', "").partition(": ")
            return f"{flags[name]} {value}".strip() if name in flags else field_in_words(field)

        return message if self.file_name else with_fields_as(as_flag, message)

    def explain(self, fault: Fault) -> str:
        fault = replace(fault, detail=self.worded(fault.detail))
        match [] if self.file_name else fault.path:
            case ["rides" | "breaks" as name, number, *field]:
                return f"{' '.join([FLAGS[name], str(int(number) + 1), *field])}: {fault.detail}"
            case ["days", number, name, *_] if name in FLAG_OF_FIELD:
                return f"{FLAG_OF_FIELD[name]} {int(number) + 1}: {fault.detail}"
            case ["places", number, "at" | "day" | "date"] if self._place(int(number)).get("at"):
                return f"--book {quote(self._place(int(number))['id'])}: {fault.detail}"
            case ["places", number, "must_visit"] if self._place(int(number)).get("must_visit"):
                return f"--must-visit: {fault.detail}"
            case ["suggest"] if "suggest" not in self.flags:
                return fault.detail
            case ["breaks" | "catalog" | "hotels" | "rides" as name, *_]:
                return f"{FLAGS[name]}: {fault.detail}"
        for flag in self.flags if self.file_name else self.options:
            if f"{fault.pointer}/".startswith(f"{_pointer(flag)}/"):
                inner = fault.pointer.removeprefix(_pointer(flag)).replace("/", " ")
                is_named = fault.detail.startswith(_typed(flag))
                return fault.detail if is_named else f"{_typed(flag)}{inner}: {fault.detail}"
        if row := self._row_of(fault.pointer):
            names_row = fault.code == "impossible" and fault.path[-1] in ("day", "date", "at")
            return f"{row}: {fault.cause if names_row else fault.detail}"
        where = ", ".join(filter(None, [self.file_name, fault.pointer if self.file_name else ""]))
        return f"{where}: {fault.detail}" if where else fault.detail

    def origin(self, id_: str) -> str | None:
        return self.catalog.origins.get(id_) if self.catalog else None

    def _place(self, index: int) -> Mapping[str, Any]:
        """What the request itself says of it."""
        places = self.request.get("places", [])[index : index + 1]
        return places[0] if places and isinstance(places[0], dict) else {}

    def _row_of(self, pointer: str) -> str | None:
        match = re.fullmatch(r"/places/(\d+)(?:/(\w+).*)?", pointer)
        places = self.request.get("places")
        if not match or not isinstance(places, list) or int(match[1]) >= len(places):
            return None
        place, field = places[int(match[1])], match[2]
        if isinstance(place, dict):
            place = None if field in place and self.file_name else place.get("id")
        origin = self.origin(str(place))
        return origin and origin + (f", {field}" if field else "")


def _pointer(flag: str) -> str:
    return _OTHER_POINTERS.get(flag, f"/{flag}")


def _typed(flag: str) -> str:
    return f"--{flag.replace('_', '-')}"


def no_such_catalog(name: str, names: list[str], advice: str = "") -> click.ClickException:
    return failure([f"There is no catalog {quote(name)}, only {listing(names, 20)}.{advice}"])


def source_of(path: Path) -> Source:
    if str(path) == "-":
        return Source("standard input", sys.stdin.buffer.read(MAX_FILE_BYTES + 1))
    return Source.from_path(path, click.format_filename(path))


def read_request(path: Path, hints: Hints) -> tuple[dict[str, Any], str]:
    source = source_of(path)
    if path.suffix.lower() in (".csv", ".tsv", ".xlsx", ".geojson", ".kml", ".kmz"):
        raise FileError.about(source.name, "is not a JSON request; give places with --places")
    request = read_json(source, hints)
    if not isinstance(request, dict):
        raise FileError.about(source.name, "must hold one JSON object, the request")
    return request, source.name


def read_places(draft: Draft, files: dict[str, Source], hints: Hints) -> None:
    """`files` are by role. Rows with no position are looked for in the draft's catalog, if any."""
    from tripsmith.catalogs.loading import read_catalog  # A request alone needs no reader.

    own, region = read_catalog(FILE_CATALOG, hints=hints, **files), draft.catalog
    own = matched(own, region) if region else own
    say(own.notes, "Note: ")
    draft.catalog, draft.is_own_list = on_its_region(own, region) if region else own, True
    draft.request["catalog"] = own.name
    if region and "places" not in draft.request:
        if not own.places:
            raise FileError.about(files["places"].name, f"has no place found in {region.name}")
        if "hotel" not in draft.flags:
            _take_only_hotel(draft.request, own)
        draft.request["places"] = list(own.places)


def apply_flags(draft: Draft, picks: Picks, day_flags: DayFlags) -> None:
    """A flag outranks the request's file."""
    request = draft.request
    if "start_date" in draft.flags and "weekday" not in draft.flags:
        request.pop("weekday", None)
    if "weekday" in draft.flags:
        request.pop("start_date", None)
    for flag, other in (("days", "end_date"), ("end_date", "days")):
        is_listed = isinstance(request.get(other), list)
        if flag in draft.flags and other not in draft.flags and not is_listed:
            request.pop(other, None)
    if "pace" in draft.flags:
        # They ask for the paper's score, and a pace asks for another.
        request.pop("weights", None)
        request.pop("coverage", None)
    elif {"weights", "coverage"} & draft.flags.keys():
        request.pop("pace", None)
    for flag, value in draft.flags.items():
        if flag == "start_date" and "weekday" in draft.flags:
            continue  # The hours are the weekday's, and the date only dates the export.
        *parents, field = _pointer(flag).split("/")[1:]
        target = request.setdefault(parents[0], {}) if parents else request
        if isinstance(target, dict):
            is_merged = isinstance(value, dict) and isinstance(target.get(field), dict)
            target[field] = target[field] | value if is_merged else value
    if "hotel" in draft.flags:
        request["hotel"] = _hotel(draft.flags["hotel"], draft)
        request.pop("hotels", None)
        if "max_hotel_changes" not in draft.flags:
            request.pop("max_hotel_changes", None)
    if picks.choose_hotel:
        _offer_every_hotel(draft)
    _add_breaks(request, picks)
    add_to_days(request, day_flags)
    if draft.catalog and not {"places", "suggest"} & request.keys():
        _take_only_hotel(request, draft.catalog)
        if draft.is_region or (not draft.is_own_list and _has_pace(request)):
            request["suggest"] = suggestion_count(day_count(request) or 1)
    if request.get("suggest") and (picks.must_visit or picks.book or picks.skip):
        request.setdefault("places", [])
    elif draft.catalog and "places" not in request and not request.get("suggest"):
        _visit_every_place(request, draft.catalog)
    if draft.catalog and draft.is_own_list:
        take_dates(request, draft.catalog.places)
    for text in picks.must_visit:
        _change_place(text, draft, "--must-visit", {"must_visit": True})
    for text, day, time in picks.book:
        _change_place(
            text, draft, "--book", {"day": None, "date": None, **day_or_date(day), "at": time}
        )
    for text in picks.skip:
        _change_place(text, draft, "--skip", None)
    if picks.choose_hotel and draft.catalog and draft.is_region:
        _offer_likely_hotels(request, draft.catalog)
    stand_ins = {"hotels": "hotel", "rides": "hotel", "end_date": "days"}
    given = {stand_ins.get(field, field) for field in request}
    missing = [advice for field, advice in REQUIRED.items() if field not in given]
    if missing and not draft.file_name:
        raise click.UsageError(f"Add {' and '.join(missing)}.")


def _has_pace(request: dict[str, Any]) -> bool:
    settings = {key: request.get(key) for key in ("pace", "weights", "coverage", "solver")}
    with suppress(RequestError):  # Validation will say what is wrong with it.
        return bool(pace_of(read_spec({"places": ["any"], "days": 1, **settings})))
    return True


def _offer_every_hotel(draft: Draft) -> None:
    if "hotel" in draft.flags:
        raise click.UsageError("Give --hotel or --choose-hotel, not both.")
    if not (draft.catalog and draft.catalog.hotels):
        raise click.UsageError("--choose-hotel needs hotels: a catalog that has some, or --hotels.")
    draft.request.pop("hotel", None)
    draft.request["hotels"] = list(draft.catalog.hotels)


def _offer_likely_hotels(request: dict[str, Any], region: Catalog) -> None:
    travel, listed = request.get("travel"), request.get("places")
    mode = travel.get("mode", "car") if isinstance(travel, dict) else "car"
    given = listed if isinstance(listed, list) else []
    ids = {str(each.get("id") if isinstance(each, dict) else each) for each in given}
    party = request.get("travelers")
    travelers = Travelers(wheelchair=isinstance(party, dict) and bool(party.get("wheelchair")))
    request["hotels"] = likely_hotels(region, road_mode(str(mode)), ids, travelers)[:MAX_HOTELS]


def _add_breaks(request: dict[str, Any], picks: Picks) -> None:
    """A flag's break takes the place of the request's of the same name."""
    lunch = as_json(LUNCH)
    added = [lunch] * bool(picks.lunch) + [dict(zip(lunch, b, strict=True)) for b in picks.breaks]
    names = [each["name"] for each in added] + [LUNCH.name] * (picks.lunch is False)
    own = request.get("breaks") or []
    if names and isinstance(own, list):
        kept = [each for each in own if not (isinstance(each, dict) and each.get("name") in names)]
        request["breaks"] = kept + added


def _take_only_hotel(request: dict[str, Any], catalog: Catalog) -> None:
    if not {"hotel", "hotels"} & request.keys() and len(catalog.hotels) == 1:
        (request["hotel"],) = catalog.hotels
        say([f"starting from the only hotel, {quote(request['hotel'])}"], "Note: ")


def _visit_every_place(request: dict[str, Any], catalog: Catalog) -> None:
    hotel = request.get("hotel")
    is_among_places = isinstance(hotel, str) and hotel not in catalog.hotels
    request["places"] = [id_ for id_ in catalog.places if not is_among_places or id_ != hotel]
    if len(request["places"]) > MAX_PLACES:
        raise FileError.about(
            "--places" if catalog.name == FILE_CATALOG else f"the catalog {quote(catalog.name)}",
            f"has {len(request['places']):,} places, and a trip may have {MAX_PLACES:,}; "
            "remove some, or list those that you want in a request file",
        )
    if len(request["places"]) < len(catalog.places):
        say([f"{catalog.origins[str(hotel)]}: this is the hotel, so it is not a stop"], "Note: ")


def _hotel(text: str, draft: Draft) -> str | CatalogPlace:
    catalog = draft.catalog
    rows = {**catalog.places, **catalog.hotels} if catalog else {}
    if text not in rows and re.fullmatch(
        r"[-+(\d][-+\d\s.,;()°'\"NSEW]*[,;\s].*\d.*|.*://.*", text
    ):
        try:
            if point := point_of(text, lambda _: None):
                return {"id": "hotel", "name": "Hotel", "lat": point[0], "lon": point[1]}
        except CellError as error:
            if not re.search(r"[^\W\dNSEW]", text):
                raise failure([f"--hotel: {error}"]) from None
    advice = 'give "lat,lon", or an id or a name from the places'
    return _find(text, rows, "--hotel", advice, draft)


def _change_place(text: str, draft: Draft, flag: str, fields: dict[str, Any] | None) -> None:
    """With no `fields`, the place is taken off the list."""
    places = draft.request.get("places")
    if not isinstance(places, list):
        return  # Validation will say what is wrong with it.
    known = draft.catalog.places if draft.catalog else {}
    objects = [place if isinstance(place, dict) else {"id": place} for place in places]
    ids = [str(place.get("id")) for place in objects]
    rows = {
        id_: cast(CatalogPlace, {**known.get(id_, {}), **place})
        for id_, place in zip(ids, objects, strict=True)
    }
    may_add = bool(draft.request.get("suggest"))
    among = known | rows if may_add else rows
    found = _find(text, among, flag, "give a place's id or name", draft)
    if may_add and draft.catalog and not fields:
        others = {id_: row for id_, row in known.items() if id_ != found}
        draft.catalog = replace(draft.catalog, places=others)
        draft.unwanted += (found,)
    if found in ids:
        index = ids.index(found)
        places[index : index + 1] = [objects[index] | fields] if fields else []
    elif fields:
        places.append({"id": found, **fields})


def _find(text: str, rows: dict[str, CatalogPlace], flag: str, advice: str, draft: Draft) -> str:
    """By id, or by a name or part of one. A region knows its places in other languages too."""
    if text in rows:
        return text
    region = draft.catalog if draft.is_region else None
    own = {id_: row for id_, row in rows.items() if not region or id_ not in region.origins}
    listed = Catalog("", {id_: row | {"id": id_} for id_, row in own.items()})
    indexes = [index_of(each) for each in (listed, region) if each]

    def among_rows(found: Iterable[Sequence[CatalogPlace]]) -> list[CatalogPlace]:
        return [row for each in found for row in each if row["id"] in rows]

    named = among_rows(index.named(text, hotels_first=flag == "--hotel") for index in indexes)
    exact = [row for row in named if folded(row.get("name") or row["id"]) == folded(text)]
    if len(named := [row for row in exact if row["id"] in own] or named) == 1:
        if not exact:
            say([f"{flag}: taking {quote(text)} as {quote(named[0].get('name'))}"], "Note: ")
        return str(named[0]["id"])
    if close := named or among_rows(index.search(text, limit=5) for index in indexes):
        choices = listing([f"{quote(row.get('name', row['id']))} ({row['id']})" for row in close])
        raise failure([f"{flag}: {quote(text)} may be {choices}; give the id in brackets"])
    raise failure([f"{flag}: nothing is called {quote(text)}; {advice}"])
