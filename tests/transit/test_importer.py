from datetime import date

import numpy as np
import pytest

from tests.support.feeds import MONDAY, ZONE, Feed, clock, network_of, seconds, spot, write_zip
from tests.support.routing import router_of
from tripsmith.transit.network import FormatError, load_network
from tripsmith.transit.router import Reluctance
from tripsmith.transit.transfer_rules import MAX_TRIP_COPIES


def valley(zone=ZONE):
    feed = Feed(zone)
    for name, east_km in {"a": 0, "b": 5, "c": 20}.items():
        feed.stop(name, spot(east_km))
    return feed


def times(network, here_km=0, there_km=20, at="08:00", on=MONDAY):
    """When each ride leaves and arrives."""
    router = router_of(network, [spot(here_km), spot(there_km)], on, Reluctance(0, 0))
    journey = router.journey(0, 1, seconds(at), seconds(at) + 4 * 3600)
    return journey and [f"{clock(r.depart)[:5]}-{clock(r.arrive)[:5]}" for r in journey.rides]


@pytest.fixture
def imported(tmp_path):
    return lambda feed: network_of(feed.write(tmp_path / "feed.zip"))


def each_line(change):
    return lambda name, text: (name, "\r\n".join(map(change, text.splitlines())))


@pytest.mark.parametrize(
    "save",
    [
        lambda name, text: (f"export/gtfs/{name}", text),
        lambda name, text: (f"export\\{name.upper()}", text),
        lambda name, text: (name, "\ufeff" + text),
        lambda name, text: (name, text.encode("utf-16")),
        lambda name, text: (name, text.replace("\r\n", "\r")),
        lambda name, text: (name, f"\n{text}\n,,\n  \n\x1a"),
        lambda name, text: (name, text + text.split("\n", 1)[1]),
        lambda name, text: (name, text.replace("\r\n", ",unused\r\n", 1)),
        lambda name, text: (
            name,
            text.replace("09:00:00", "9:00").replace("20270101", "2027-01-01"),
        ),
        each_line(lambda line: line.replace(",", " , ")),
        each_line(lambda line: '"' + line.replace(",", '", "') + '"'),
        each_line(lambda line: line + ",,"),
    ],
)
def test_a_feed_reads_alike_however_it_was_saved(tmp_path, save):
    feed = valley()
    feed.trip([("a", "09:00:00"), ("c", "09:40:00")])
    files = dict(save(name, text) for name, text in feed.texts().items())
    path = write_zip(tmp_path / "feed.zip", files | {"__MACOSX/x/stops.txt": b"\x00\x05"})
    assert times(network_of(path)) == ["09:00-09:40"]


def test_a_feed_may_be_a_folder(tmp_path):
    feed = valley()
    feed.trip([("a", "09:00"), ("c", "09:40")])
    for name, text in feed.texts().items():
        (tmp_path / name).write_text(text)
    assert times(network_of(tmp_path)) == ["09:00-09:40"]


def test_a_blank_time_is_shared_out_by_distance(imported):
    feed = valley()
    feed.trip([("a", "09:00"), ("b", ""), ("c", "09:40:04")])
    assert times(imported(feed), there_km=5) == ["09:00-09:10"]


def test_a_trip_whose_times_start_again_at_midnight_goes_on(imported):
    feed = valley()
    feed.trip([("a", "23:50"), ("b", "00:05"), ("c", "00:30")])
    feed.trip([("c", "09:00"), ("a", "09:40")])
    network = imported(feed)
    assert times(network, at="23:00") == ["23:50-24:30"]
    assert times(network, 20, 0) == ["09:00-09:40"]


def test_last_nights_service_runs_into_the_morning(imported):
    feed = valley()
    feed.service("sunday", "0000001")
    feed.trip([("a", "25:10"), ("c", "25:50")], service="sunday")
    network = imported(feed)
    assert times(network, at="00:30") == ["01:10-01:50"]
    assert times(network, at="24:30") is None


def test_times_count_from_noon_when_the_clocks_change(imported):
    feed = valley()
    feed.service("saturday", "0000010")
    feed.trip([("a", "27:00"), ("c", "27:40")], service="saturday")
    feed.trip([("a", "09:00"), ("c", "09:40")])
    network, spring = imported(feed), date(2027, 3, 28)
    assert times(network, at="03:00", on=spring) == ["04:00-04:40"]
    assert times(network, on=spring) == ["09:00-09:40"]


def test_times_are_in_the_agencys_zone(imported):
    feed = valley("Europe/London")
    feed.trip([("a", "09:00"), ("c", "09:40")])
    assert times(imported(feed)) == ["10:00-10:40"]


def test_two_feeds_with_the_same_ids_connect_and_stay_apart(tmp_path):
    bus, train = valley(), Feed()
    bus.trip([("a", "09:00"), ("b", "09:10")])
    train.stop("a", spot(5.2))
    train.stop("b", spot(20))
    train.shuttle({"a": 0, "b": 10}, [seconds("09:13"), seconds("09:15")])
    network = network_of(bus.write(tmp_path / "bus.zip"), train.write(tmp_path / "train.zip"))
    assert times(network) == ["09:00-09:10", "09:15-09:25"]


def test_the_dates_are_those_on_which_something_runs(imported):
    feed = valley()
    feed.service("sunday", "0000001", "20270601", "20270630")
    feed.add("calendar_dates", service_id="sunday", date="20270606", exception_type=2)
    feed.add("calendar_dates", service_id="sunday", date="20270714", exception_type=1)
    feed.trip([("a", "09:00"), ("c", "09:40")], service="sunday")
    assert imported(feed).feeds[0][2:] == (date(2027, 6, 13), date(2027, 7, 14))


def test_stops_far_from_the_map_go_and_frequencies_keep_their_times(imported):
    feed = valley()
    feed.stop("far", spot(-200))
    trip = feed.trip([("far", "00:00"), ("a", "02:05"), ("c", "02:45")])
    feed.add("frequencies", trip_id=trip, start_time="07:00", end_time="09:00", headway_secs=3600)
    network = imported(feed)
    assert len(network.stops) == 2
    assert [times(network, at=at) for at in ("08:00", "10:00", "10:30")] == [
        ["09:05-09:45"],
        ["10:05-10:45"],
        None,
    ]


def test_a_trip_on_demand_is_left_out(imported):
    feed = valley()
    feed.trip([("a", "09:00"), ("c", "09:40")])
    window = {"start_pickup_drop_off_window": "08:00:00"}
    feed.trip([("", "", window | {"location_id": "zone"}), ("c", "", window)])
    assert len(imported(feed).trips) == 1


def test_rules_for_very_many_trips_at_a_stop_stay_small_and_safe(imported):
    feed = valley()
    for minute in range(MAX_TRIP_COPIES):
        start = seconds("09:00") + 60 * minute
        first = feed.trip([("a", clock(start)), ("b", clock(start + 600))])
        second = feed.trip([("b", clock(start + 720)), ("c", clock(start + 1800))], line="2")
        trips = {"from_trip_id": first, "to_trip_id": second, "min_transfer_time": 300}
        feed.add("transfers", from_stop_id="b", to_stop_id="b", transfer_type=2, **trips)
    network = imported(feed)
    assert len(network.stops) == 4
    assert times(network) == ["09:00-09:10", "09:15-09:33"]


def test_a_saved_network_loads_whole_or_says_what_is_wrong(tmp_path, imported):
    feed = valley()
    feed.trip([("a", "09:00"), ("c", "09:40")])
    network = imported(feed)
    network.save(tmp_path)
    for name, value in vars(load_network(tmp_path)).items():
        assert np.array_equal(value, getattr(network, name))
    (tmp_path / "trips.npy").write_bytes((tmp_path / "trips.npy").read_bytes()[:-4])
    with pytest.raises(FormatError, match="damaged"):
        load_network(tmp_path)
    (tmp_path / "network.json").write_text('{"format": 0}')
    with pytest.raises(FormatError, match="another version"):
        load_network(tmp_path)
