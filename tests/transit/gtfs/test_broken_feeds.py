import zipfile

import pytest

from tests.support.feeds import Feed, network_of, spot, write_zip
from tripsmith.files.report import FileError
from tripsmith.transit.importer import open_feeds


def sound_feed():
    feed = Feed()
    for name, east_km in {"a": 0, "b": 5, "c": 10}.items():
        feed.stop(name, spot(east_km))
    feed.trip([("a", "09:00:00"), ("b", "09:10:00"), ("c", "09:20:00")])
    trip = feed.trip([("c", "10:00:00"), ("b", "10:10:00"), ("a", "10:20:00")], line="2")
    feed.add("frequencies", trip_id=trip, start_time="10:00", end_time="23:00", headway_secs=600)
    feed.add("calendar_dates", service_id="daily", date="20270714", exception_type=2)
    feed.add("transfers", from_stop_id="b", to_stop_id="b", transfer_type=2, min_transfer_time=9)
    return feed


def refusal(path):
    with pytest.raises(FileError) as caught:
        network_of(path)
    return str(caught.value)


@pytest.mark.parametrize(
    ("file", "row", "cells", "cause"),
    [
        ("agency", 2, {"agency_timezone": "Paris"}, 'agency_timezone "Paris" is not a time zone'),
        ("stops", 3, {"stop_lat": "48,1"}, 'stop_lat "48,1" is not a number from -90 to 90'),
        ("stops", 3, {"stop_lon": "nan"}, 'stop_lon "nan" is not a number'),
        ("stops", 4, {"stop_lon": ""}, "a stop needs its stop_lat and stop_lon"),
        ("stops", 4, {"stop_id": ""}, "stop_id is empty"),
        ("stops", 4, {"stop_id": "a"}, "has the stop_id of an earlier row, with other values"),
        ("stops", 2, {"stop_name": "x" * 501}, "is longer than the limit of 500 characters"),
        ("routes", 3, {"route_type": "bus"}, 'route_type "bus" is not a whole number'),
        ("routes", 3, {"route_short_name": ""}, "needs a route_short_name or a route_long_name"),
        ("trips", 3, {"route_id": "9"}, 'route_id "9" is not in routes.txt'),
        ("trips", 2, {"service_id": "x"}, "is not in calendar.txt or calendar_dates.txt"),
        ("calendar", 2, {"start_date": "20270230"}, 'start_date "20270230" is not a date'),
        ("calendar", 2, {"end_date": "20260101"}, "end_date is before start_date"),
        ("calendar", 2, {"sunday": "2"}, 'sunday "2" is not a whole number from 0 to 1'),
        ("calendar_dates", 2, {"exception_type": "0"}, "is not a whole number from 1 to 2"),
        ("stop_times", 6, {"stop_id": "z"}, 'stop_id "z" is not in stops.txt'),
        ("stop_times", 6, {"stop_id": ""}, "stop_id is missing"),
        ("stop_times", 7, {"trip_id": "z"}, 'trip_id "z" is not in trips.txt'),
        ("stop_times", 3, {"arrival_time": "9:61:00"}, 'arrival_time "9:61:00" is not a time'),
        ("stop_times", 3, {"arrival_time": "08:59:00"}, "earlier than the trip's time before it"),
        ("stop_times", 3, {"departure_time": "09:09:00"}, "earlier than the trip's time before"),
        ("stop_times", 4, {"arrival_time": "", "departure_time": ""}, "last stop of a trip need"),
        ("stop_times", 4, {"stop_sequence": "5"}, "trip_id and stop_sequence of an earlier row"),
        ("frequencies", 2, {"headway_secs": "0"}, "is not a whole number from 1"),
        ("frequencies", 2, {"end_time": "09:00:00"}, "end_time is before start_time"),
        ("transfers", 2, {"to_stop_id": ""}, "needs a from_stop_id and a to_stop_id"),
        ("transfers", 2, {"transfer_type": "4"}, "needs a from_trip_id and a to_trip_id"),
    ],
)
def test_a_wrong_value_is_refused_with_its_file_and_row(tmp_path, file, row, cells, cause):
    feed = sound_feed()
    feed.rows[file][row - 2] |= cells
    message = refusal(feed.write(tmp_path / "bus.zip"))
    assert message.startswith(f"bus.zip, {file}.txt, row {row}: ")
    assert cause in message


def test_rows_are_counted_across_chunks_and_empty_lines(tmp_path):
    feed = sound_feed()
    feed.shuttle({"a": 0, "c": 20}, range(2_500))
    feed.rows["stop_times"][4_321]["stop_id"] = "z"
    files = feed.texts()
    files["stop_times.txt"] = files["stop_times.txt"].replace("\r\n", "\r\n\r\n", 1)
    assert "stop_times.txt, row 4324: " in refusal(write_zip(tmp_path / "bus.zip", files))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda text: text.replace("stop_id", "id"), "row 1: has no column stop_id"),
        (lambda text: text.replace(",", ";"), "GTFS separates its columns by commas"),
        (lambda text: text.replace("b,b", "b,Gare, Nord"), "row 3: has more cells than the header"),
        (lambda text: text.replace("b,b", "b,Opéra").encode("latin-1"), "row 3: stop_name"),
        (lambda text: text.replace("b,b", 'b,"b') + "\n" * 200_000, "a stray quotation mark"),
        (lambda text: text + "x" * 2_000_000, "has a line of over 1 MB"),
        (lambda text: "", "has no rows"),
    ],
)
def test_a_malformed_file_is_refused_with_the_cause(tmp_path, change, cause):
    files = sound_feed().texts()
    files["stops.txt"] = change(files["stops.txt"])
    message = refusal(write_zip(tmp_path / "bus.zip", files))
    assert message.startswith("bus.zip, stops.txt")
    assert cause in message


def test_what_is_not_one_whole_feed_is_refused_unread(tmp_path):
    files, path = sound_feed().texts(), tmp_path / "bus.zip"
    whole = write_zip(path, files).read_bytes()
    twice = {f"{folder}/{name}": text for folder in "ab" for name, text in files.items()}
    for write, cause in [
        (lambda: path.write_bytes(whole[:-30]), "is not a zip file, or is damaged"),
        (lambda: path.write_bytes(b""), "is not a zip file"),
        (lambda: write_zip(path, twice), "holds several feeds (a and b)"),
        (lambda: write_zip(path, {"inner.zip": whole}), "holds other zip files"),
        (lambda: write_zip(path, {"stops.txt": ""}), "lacks agency.txt, routes.txt, trips.txt"),
        (path.unlink, "cannot be read"),
    ]:
        write()
        with pytest.raises(FileError) as caught:
            open_feeds([path])
        assert cause in str(caught.value)


def test_a_damaged_member_is_named(tmp_path):
    path = tmp_path / "bus.zip"
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in sound_feed().texts().items():
            archive.writestr(name, text)
    path.write_bytes(path.read_bytes().replace(b"09:10:00", b"09:11:00"))
    assert refusal(path).startswith("bus.zip, stop_times.txt: is damaged")


def test_a_zip_bomb_is_refused_without_being_unpacked(tmp_path, monkeypatch):
    files = sound_feed().texts() | {"shapes.txt": "\n" * 20_000_000}
    path = write_zip(tmp_path / "bus.zip", files)
    monkeypatch.delattr(zipfile.ZipFile, "open")
    assert "shapes.txt: would unpack to 19 MB, over 200 times its size" in refusal(path)


def test_frequencies_cannot_multiply_without_limit(tmp_path):
    feed = sound_feed()
    for hour in range(7):
        times = {"start_time": f"{hour}:00:00", "end_time": "239:00:00"}
        feed.add("frequencies", trip_id="t0", **times, headway_secs=1)
    assert "limit of 5,000,000 departures" in refusal(feed.write(tmp_path / "bus.zip"))


def test_the_feed_of_another_city_is_refused(tmp_path):
    feed = sound_feed()
    for row in feed.rows["stops"]:
        row["stop_lat"] = "60"
    assert "is it another city's feed?" in refusal(feed.write(tmp_path / "bus.zip"))


def test_a_feed_whose_trips_never_run_is_refused(tmp_path):
    feed = sound_feed()
    feed.rows["calendar"].clear()
    assert "no date on which any of its trips runs" in refusal(feed.write(tmp_path / "bus.zip"))
