"""Seeded damage to sound files and hours: each is read or refused, and what is read is usable."""

import json
import os
import random
from contextlib import suppress
from datetime import date

import pytest

from tests.support.files import (
    CLEAN,
    ITINERARIES,
    SERVICE_FILES,
    clean_places_as_saved,
    read,
    source,
    unzipped,
    zipped,
)
from tests.support.hours import random_expression
from tripsmith.catalogs.record import from_record, to_record
from tripsmith.files.report import FileError
from tripsmith.hours import HoursError, read_closures, read_hours
from tripsmith.hours.expression import Setting, entry_spans, needs
from tripsmith.hours.outline import spans_of
from tripsmith.request.schema import PlaceSchema
from tripsmith.request.validation import load

pytestmark = pytest.mark.slow

MONDAY = date(2027, 1, 4)
ROUNDS = int(os.environ.get("FUZZ_ROUNDS", "1"))
PIECES = [
    *",;:|-/.()[]{}\"'\\\n\t 0%&<>+\0\ue000",
    *("99", "1e999", "-1", "9" * 30, "٣", "²", "½", "24:00", "pm", " to ", "off", "PH", "Dec 31"),
    *("last entry ", "except ", "free", "adult", "€", "月", "時", "휴무", "POINT (", "{{", "}}"),
]
VALUES = [None, True, 0, -1, 1e308, 10**30, "", "x", [], {}, [[]], [None], {"text": {}}, [{"a": 1}]]
HOURS = [
    "Tue-Sun 10am-6pm (last entry 5:15pm), Thu until 9pm, closed 24-26 Dec",
    "Apr-Sep 9am-7pm, Oct-Mar 10am-sunset, closed Mondays (except holidays)",
    "Monday (Labor Day): 9 AM-5 PM Holiday hours\nTuesday: 11:30 AM-2 PM, 5-9 PM",
    "Du mardi au dimanche de 10h à 18h. Fermé le 1er mai",
    "Di-So 10-18 Uhr, letzter Einlass 30 Minuten vor Schluss",
    "3月-9月 午前9時-午後5時30分(入館は16:30まで) 月曜休館・12/28-1/1",
    "화~일 오전 10:00 ~ 오후 6:00",
    "Summer (Apr-Sep) 9am-7pm daily, closed Good Friday and 1st Monday",
    "M-Th 17:00-late, F Sa 0900-2300",
]
RULES = """name,lat,lon,reviews,meal,when,entry times,last entry,on days,after,url,closed on,price
A,1.5,2.5,"1,203",Lunch,sunset,10:00;2pm,45 min,1-2,,www.example.org,Mon,"21 EUR, under 18 free"
B,1.6,2.5,1.2k,Dinner,9am-1pm,11:00,17:00,3,A,https://example.org,25 Dec,Adult 5 / child 2
"""
FILES = {
    **ITINERARIES,
    "rules.csv": RULES,
    "clean.csv": CLEAN,
    **clean_places_as_saved(),
    **SERVICE_FILES,
}


def damaged_text(text, rng):
    for _ in range(rng.randint(1, 3)):
        start, other = rng.randrange(len(text) + 1), rng.randrange(len(text) + 1)
        piece = rng.choice(["", rng.choice(PIECES), text[other : other + rng.randrange(12)]])
        text = text[:start] + piece + text[start + rng.choice([0, 0, 1, 4]) :]
    return text


def damaged_json(value, rng):
    if isinstance(value, dict | list) and value and rng.random() < 0.9:
        key = rng.choice(list(value) if isinstance(value, dict) else range(len(value)))
        value[key] = damaged_json(value[key], rng)
        return value
    is_text = isinstance(value, str) and rng.random() < 0.5
    return damaged_text(value, rng) if is_text else json.loads(json.dumps(rng.choice(VALUES)))


def damaged(data, rng):
    if data.startswith(b"PK"):
        members = unzipped(data)
        name = rng.choice([each for each in members if "sheet" in each or "kml" in each])
        return zipped(members | {name: damaged(members[name], rng)})
    if data.startswith((b"{", b"[")):
        return json.dumps(damaged_json(json.loads(data), rng)).encode()
    try:
        return damaged_text(data.decode(), rng).encode()
    except UnicodeDecodeError:
        return damaged_text(data.decode("latin-1"), rng).encode("latin-1", "replace")


@pytest.mark.parametrize("name", FILES)
def test_a_damaged_file_is_refused_or_gives_places_that_a_request_takes(name):
    rng, loaded = random.Random(name), 0
    for _ in range(40 * ROUNDS):
        data = damaged(source(FILES[name]).data, rng)
        try:
            catalog = read(data, skip_invalid=rng.random() < 0.5, match=rng.choice([None, "a"]))
        except FileError:
            continue
        except Exception as error:
            pytest.fail(f"{error!r} from {data!r}")
        loaded += 1
        stored = from_record("test", to_record(catalog))
        unplaced = (each.place for each in stored.matches)
        for place in (*stored.places.values(), *stored.hotels.values(), *unplaced):
            load(PlaceSchema(), place)
    assert loaded


@pytest.mark.parametrize("sound", [*HOURS, None])
def test_damaged_hours_are_refused_or_can_be_worked_out_and_read_again(sound):
    rng, accepted = random.Random(sound or 0), 0
    for _ in range(200 * ROUNDS):
        text = damaged_text(sound or random_expression(rng), rng)
        with suppress(HoursError):
            read_closures(text)
        try:
            expression = read_hours(text)
        except HoursError:
            continue
        accepted += 1
        assert read_hours(expression) == expression, text
        needs(expression)
        with suppress(HoursError):
            setting = Setting(frozenset([MONDAY]))
            entry_spans(expression, setting, MONDAY, 3)
            edges = spans_of(expression, setting, MONDAY, 3).ravel().tolist()
            assert edges == sorted(set(edges)), text
    assert accepted
