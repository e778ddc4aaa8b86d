"""Timezones and countries, by name or from coordinates."""

from datetime import date, datetime, time, timedelta
from functools import cache, lru_cache
from importlib.resources import files
from zoneinfo import ZoneInfo

from tripsmith.text import quoted, suggestion


def canonical_timezone(name: str) -> str:
    if found := _timezones().get(name.strip().lower()):
        return found
    hint = suggestion(name, _timezones().values())
    raise ValueError(f'{quoted(name)} is not an IANA timezone such as "Europe/Paris".{hint}')


def canonical_country(code: str) -> str:
    names = dict(row[:2] for row in _table("iso3166.tab"))
    if code.strip().upper() in names:
        return code.strip().upper()
    by_name = {name.lower(): known for known, name in names.items()}
    hint = suggestion(by_name.get(code.strip().lower(), code), names)
    raise ValueError(f'{quoted(code)} is not a two-letter ISO 3166 code such as "FR".{hint}')


def timezone_at(lat: float, lon: float) -> str | None:
    from tzfpy import get_tz  # Its map takes a fifth of a second to load.

    return _timezones().get(get_tz(lon, lat).lower())


@cache
def zone_info(name: str) -> ZoneInfo:
    """From the pinned `tzdata`. `ZoneInfo(name)` would prefer the system's, which may be older."""
    with files("tzdata.zoneinfo").joinpath(canonical_timezone(name)).open("rb") as file:
        return ZoneInfo.from_file(file, key=name)


@lru_cache(maxsize=4096)
def noon_offset_seconds(name: str, on: date) -> int:
    """How far the zone's clocks are ahead of UTC."""
    offset = datetime.combine(on, time(12), zone_info(name)).utcoffset() or timedelta()
    return int(offset.total_seconds())


def load_timezone_map() -> None:
    """Pay for the first look-up now, rather than out of some request's time."""
    timezone_at(0, 0)


@lru_cache(maxsize=1024)
def country_of(timezone: str | None) -> str | None:
    return next((row[0] for row in _table("zone.tab") if row[2] == timezone), None)


@cache
def _timezones() -> dict[str, str]:
    names = files("tzdata").joinpath("zones").read_text("utf-8").split()
    return {name.lower(): name for name in names}


@cache
def _table(name: str) -> list[list[str]]:
    lines = files("tzdata.zoneinfo").joinpath(name).read_text("utf-8").splitlines()
    return [line.split("\t") for line in lines if not line.startswith("#")]
