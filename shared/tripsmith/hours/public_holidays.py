"""Public holidays, from the `holidays` package: whose apply at a place, and which a trip meets."""

import warnings
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from functools import cache, lru_cache
from threading import Lock

from tripsmith.hours.territory import towns_near
from tripsmith.model.day import Routes
from tripsmith.model.trip import Location, Notice, Place, Trip
from tripsmith.text import listed, quoted, suggestion
from tripsmith.travel.zones import canonical_country, country_of

_ZONES_OF_SEVERAL_COUNTRIES = ("Asia/Bangkok", "Europe/Belgrade")
_ESTIMATE_SLIP = timedelta(1)
_CATCHING_WARNINGS = Lock()

Holidays = Mapping[date, str]


@dataclass(frozen=True)
class Territory:
    """`code` is like "FR" or "DE-BY". The place may instead be in one of `rivals`."""

    code: str
    rivals: tuple[str, ...] = ()
    lacks_subdivision: bool = False
    is_from_timezone: bool = False


def canonical_territory(code: str) -> str:
    """A country's code, or one with a subdivision. Raises ValueError."""
    country, has_part, part = code.strip().partition("-")
    country = "XK" if country.upper() == "XK" else canonical_country(country)
    if not has_part:
        return country
    known = {each.casefold(): f"{country}-{each}" for each in _subdivisions(country)}
    if part.casefold() in known:
        return known[part.casefold()]
    advice = suggestion(code, known.values()) or f' Write "{country}"'
    others = f", or one of {', '.join(known.values())}." if known else "."
    raise ValueError(
        f"{quoted(code)} is no subdivision with holidays of its own."
        + (advice if advice.endswith("?") else advice + others)
    )


def territory_of(trip: Trip, location: Location) -> Territory | None:
    """A point without coordinates is taken to be where the trip's first with some is."""
    if trip.country and "-" in trip.country:
        return Territory(trip.country)
    located = (each.spot for nodes in ([location], trip.ends, trip.places) for each in nodes)
    spot = next(filter(None, located), None)
    if spot and (found := _territory_at(spot, trip.country)):
        return found
    if trip.country:
        return Territory(trip.country, lacks_subdivision=True)
    is_telling = not spot and trip.timezone not in _ZONES_OF_SEVERAL_COUNTRIES
    country = country_of(trip.timezone) if is_telling else None
    return Territory(country, lacks_subdivision=True, is_from_timezone=True) if country else None


def holiday_dates(trip: Trip, place: Place, reach_days: int) -> tuple[frozenset[date], str | None]:
    """Those within `reach_days` of the trip, and a warning's words if they may be wrong."""
    first, last = trip.date_of(0), trip.date_of(len(trip.days) - 1)
    if first is None or last is None:
        return frozenset(), "the trip has no `start_date`. None is assumed."
    if (territory := territory_of(trip, place)) is None:
        return frozenset(), "the `country` is not known. None is assumed."
    return _dates_and_doubt(territory, first, last, reach_days)


def holiday_on(trip: Trip, day: int, locations: Sequence[Location]) -> str | None:
    """The names of the day's holidays at any of these. One that others lack says whose it is."""
    on = trip.date_of(day)
    if on is None:
        return None
    codes = {each.code: None for location in locations if (each := territory_of(trip, location))}
    whose = defaultdict(list)
    for code in codes:
        if name := (_year(code, on.year) or {}).get(on):
            whose[name].append(code)
    is_everywhere = sum(map(len, whose.values())) == len(codes)
    names = (name if is_everywhere else f"{name} in {listed(whose[name])}" for name in whose)
    return "; ".join(names) or None


def holiday_notices(trip: Trip, routes: Routes) -> Iterator[Notice]:
    """Of holidays on which places are visited by hours that ignore them, and of estimated dates."""
    first, last = trip.date_of(0), trip.date_of(len(trip.days) - 1)
    if first is None or last is None:
        return
    places_in = defaultdict(list)
    for index, place in enumerate(trip.places):
        if territory := territory_of(trip, place):
            places_in[territory.code].append(index)
    unsure: set[int] = set()
    met: dict[date, str] = {}
    estimated: dict[date, str] = {}
    for code, indexes in places_in.items():
        near = _between(code, _moved(first, -_ESTIMATE_SLIP), _moved(last, _ESTIMATE_SLIP))
        estimated |= {on: name for on, name in near.items() if "estimated" in name}
        silent = [index for index in indexes if _ignores_holidays(trip.places[index])]
        for on, name in _between(code, first, last).items():
            if opened := set(silent).intersection(routes[(on - first).days]):
                met[on] = name
                unsure.update(opened)
    if unsure:
        message = (
            f"the hours do not mention public holidays, and the trip has {_told(met)}. "
            "The usual hours are assumed. Check before going."
        )
        yield Notice.about(
            [trip.places[index] for index in sorted(unsure)], "public_holiday", message
        )
    if estimated:
        message = f"Not yet announced, and so perhaps a day off the mark: {_told(estimated)}."
        yield Notice("holiday_estimated", message)


def _ignores_holidays(place: Place) -> bool:
    return "PH" not in place.opening_hours and place.opening_hours != Place.opening_hours


def _told(holidays: Holidays) -> str:
    return listed([f"{name} on {on}" for on, name in sorted(holidays.items())])


@lru_cache(maxsize=4096)
def _territory_at(spot: tuple[float, float], country: str | None) -> Territory | None:
    towns = [town for town in towns_near(*spot) if country in (None, town.country)]
    if not towns:
        return None
    codes = []
    for town in towns:
        part = next((each for each in town.areas if each in _subdivisions(town.country)), None)
        codes.append(f"{town.country}-{part}" if part else town.country)
    code, *rivals = dict.fromkeys(codes)
    return Territory(code, tuple(rivals), lacks_subdivision=not towns[0].areas)


@lru_cache(maxsize=1024)
def _dates_and_doubt(
    territory: Territory, first: date, last: date, reach_days: int
) -> tuple[frozenset[date], str | None]:
    code, reach = territory.code, timedelta(reach_days)
    dates = frozenset(_between(code, _moved(first, -reach), _moved(last, reach)))
    for year in (first.year, last.year):
        if _year(code, year) is None:
            return dates, f"those of {code} in {year} are not known. None is assumed."
    own = _between(code, first, last)
    parts = _subdivisions(code) if territory.lacks_subdivision else ()
    for other in (*territory.rivals, *(f"{code}-{part}" for part in parts)):
        theirs = _between(other, first, last)
        if differing := own.keys() ^ theirs.keys():
            on = min(differing)
            where, name = (code, own[on]) if on in own else (other, theirs[on])
            return dates, (
                f"it is not certain whose apply, and {on} is {name} in {where} but not all around. "
                f'Those of {code} are assumed; a `country` such as "{other}" settles it.'
            )
    if territory.is_from_timezone:
        return dates, f"the `country` is not known. Those of {code} are assumed, by the `timezone`."
    return dates, None


def _moved(on: date, by: timedelta) -> date:
    return date.fromordinal(min(max(on.toordinal() + by.days, 1), date.max.toordinal()))


def _between(code: str, first: date, last: date) -> Holidays:
    years = (_year(code, year) or {} for year in range(first.year, last.year + 1))
    return {on: name for year in years for on, name in year.items() if first <= on <= last}


@lru_cache(maxsize=1024)
def _year(code: str, year: int) -> Holidays | None:
    """In English. None if the package does not have all of them."""
    import holidays  # Only a trip with dates needs it.

    country, _, part = code.partition("-")
    # It warns of years past the end of a lunar calendar's tables.
    with _CATCHING_WARNINGS, warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        try:
            found = holidays.country_holidays(country, part or None, year, language="en_US")
        except NotImplementedError:
            return None
    is_partial = any(each.category is UserWarning for each in caught)
    return dict(found) if found and not is_partial else None


@cache
def _subdivisions(country: str) -> tuple[str, ...]:
    import holidays

    try:
        return tuple(holidays.country_holidays(country).subdivisions)
    except NotImplementedError:
        return ()
