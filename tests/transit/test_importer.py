import shutil
from datetime import date
from pathlib import Path

import numpy as np
import pytest
from msgspec.structs import astuple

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
    route = router_of(network, [spot(here_km), spot(there_km)], on, Reluctance(0, 0))
    journey = route(0, 1, seconds(at), seconds(at) + 4 * 3600)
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


def test_a_blank_time_is_shared_out_by_distance_and_allowed_for(imported):
    feed = valley()
    feed.trip([("a", "09:00"), ("b", ""), ("c", "09:40:04")])
    network = imported(feed)
    assert times(network, there_km=5) == ["09:00-09:13"]
    assert times(network, 5) == ["09:06-09:40"]
    assert times(network, 5, at="09:07") is None


def test_a_frequency_allows_for_a_whole_headway_and_for_missing_the_last(imported):
    feed = valley()
    trip = feed.trip([("a", "00:00"), ("c", "00:40")])
    feed.add("frequencies", trip_id=trip, start_time="09:00", end_time="10:00", headway_secs=1200)
    network = imported(feed)
    assert times(network, at="09:10") == ["09:20-10:20"]
    assert times(network, at="09:30") is None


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
    assert astuple(imported(feed).feeds[0])[2:] == (date(2027, 6, 13), date(2027, 7, 14))


def test_stops_far_from_the_map_go_and_frequencies_keep_their_times(imported):
    feed = valley()
    feed.stop("far", spot(-200))
    trip = feed.trip([("far", "00:00"), ("a", "02:05"), ("c", "02:45")])
    hourly = {"headway_secs": 3600, "exact_times": 1}
    feed.add("frequencies", trip_id=trip, start_time="07:00", end_time="09:00", **hourly)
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


@pytest.mark.parametrize("window", [{"start_pickup_dropoff_window": "08:00:00"}, {}])
def test_a_zone_of_the_older_flex_draft_costs_only_its_row(tmp_path, window):
    feed = valley()
    feed.trip(
        [("zone", "", window), ("b", ""), ("a", "09:00"), ("zone", "", window), ("c", "9:40")]
    )
    path = write_zip(tmp_path / "feed.zip", feed.texts() | {"locations.geojson": "{}"})
    assert times(network_of(path)) == ["09:00-09:40"]


@pytest.mark.parametrize("route_type", [712, 715, 1100])
def test_a_school_bus_a_ride_on_demand_and_a_flight_are_left_out(imported, route_type):
    feed = valley()
    feed.add("routes", route_id="x", route_short_name="x", route_type=route_type)
    feed.trip([("a", "09:00"), ("c", "09:10")], line="x")
    feed.trip([("a", "09:00"), ("c", "09:40")])
    assert times(imported(feed)) == ["09:00-09:40"]


def test_nothing_runs_outside_the_dates_of_feed_info(imported):
    feed = valley()
    feed.trip([("a", "09:00"), ("c", "09:40")])
    feed.add("calendar_dates", service_id="daily", date="20280101", exception_type=1)
    feed.add("feed_info", feed_start_date="", feed_end_date="20270606")
    network = imported(feed)
    assert astuple(network.feeds[0])[2:] == (date(2027, 1, 1), date(2027, 6, 6))
    assert times(network) is None


@pytest.mark.parametrize("said", ["pathways", 0, 1])
def test_a_change_takes_as_long_as_the_operator_says(imported, said):
    feed = valley()
    feed.stop("b2", spot(5.05))
    feed.trip([("a", "09:00"), ("b", "09:10")])
    feed.shuttle({"b2": 0, "c": 10}, [seconds("09:15"), seconds("09:20")], line="2")
    if said == "pathways":
        feed.add("stops", stop_id="hall", location_type=3)
        feed.add("stops", stop_id="front", location_type=4, parent_station="b2")
        feed.add("pathways", from_stop_id="b", to_stop_id="hall", traversal_time=200)
        feed.add("pathways", from_stop_id="front", to_stop_id="hall", is_bidirectional=1, length=99)
    else:
        ends = {"from_stop_id": "b", "to_stop_id": "b2"}
        feed.add("transfers", **ends, transfer_type=said, min_transfer_time=400)
    assert times(imported(feed)) == ["09:00-09:10", "09:20-09:30"]


@pytest.mark.parametrize("said", ["block", "transfers"])
@pytest.mark.parametrize("layover", [0, 12])
def test_a_traveller_stays_on_board_where_nobody_may_get_on_or_off(imported, said, layover):
    feed = valley()
    for start in range(seconds("06:00"), seconds("16:00"), 300):
        at = [clock(start + 60 * minutes) for minutes in (0, 10, 10 + layover, 40)]
        block = {"block_id": start} if said == "block" else {}
        first = feed.trip([("a", at[0]), ("b", at[1], {"drop_off_type": 1})], **block)
        second = feed.trip([("b", at[2], {"pickup_type": 1}), ("c", at[3])], "2", **block)
        if not block:
            feed.add("transfers", from_trip_id=first, to_trip_id=second, transfer_type=4)
    network = imported(feed)
    assert times(network, at="13:57") == ["14:00-14:10", f"14:{10 + layover}-14:40"]
    assert times(network, there_km=5) is None
    assert times(network, 5) is None


def test_staying_on_board_may_name_the_station_and_not_its_platform(imported):
    feed = valley()
    feed.stop("hall", spot(5), location_type=1)
    feed.rows["stops"][1]["parent_station"] = "hall"
    first = feed.trip([("a", "09:00"), ("b", "09:10")])
    second = feed.trip([("b", "09:10"), ("c", "09:40")], "2")
    ends = {"from_stop_id": "hall", "to_stop_id": "hall"}
    feed.add("transfers", **ends, from_trip_id=first, to_trip_id=second, transfer_type=4)
    assert times(imported(feed)) == ["09:00-09:10", "09:10-09:40"]


def test_a_block_is_not_stayed_on_against_the_operators_word(imported):
    feed = valley()
    first = feed.trip([("a", "09:00"), ("b", "09:10")], block_id="x")
    second = feed.trip([("b", "09:10"), ("c", "09:40")], "2", block_id="x")
    assert times(imported(feed)) == ["09:00-09:10", "09:10-09:40"]
    feed.add("transfers", from_trip_id=first, to_trip_id=second, transfer_type=5)
    assert times(imported(feed)) is None


def test_timetables_of_the_first_format_open(tmp_path):
    shutil.unpack_archive(Path(__file__).parent / "samples" / "timetables-1.zip", tmp_path)
    assert times(load_network(tmp_path)) == ["09:00-09:10", "09:20-10:00"]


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
