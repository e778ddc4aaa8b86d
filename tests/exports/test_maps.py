import math
from itertools import combinations

import pytest

from tests.support.results import HOTEL, day, read, result, visit, weekend
from tripsmith.exports import Tiles
from tripsmith.exports.maps import lay_out
from tripsmith.exports.pins import PIN_SPACING, Box
from tripsmith.exports.timeline import timeline_of


def map_of(plan):
    return lay_out(timeline_of(read(plan)).days, Tiles("http://tiles.test/{z}/{x}/{y}"), 420)


def tour(*positions):
    hotel = {**HOTEL, "lat": positions[0][0], "lon": positions[0][1]}
    stops = [visit(str(n), lat=lat, lon=lon) for n, (lat, lon) in enumerate(positions[1:])]
    return result(day(*stops, to=hotel, **{"from": hotel}))


def test_a_pin_lies_on_the_tile_that_shows_its_place():
    chart = map_of(weekend())
    (tower,) = (pin.place for pin in chart.pins if pin.name == "Tower")
    (address,) = (
        address
        for corner, address in chart.tiles
        if 0 <= tower.x - corner.x < chart.tile_size and 0 <= tower.y - corner.y < chart.tile_size
    )
    assert address == "http://tiles.test/13/4148/2818"


def test_the_scale_measures_the_map():
    chart = map_of(tour((60, 10), (60, 10.18)))  # 10 km apart
    hotel, place = (pin.place for pin in chart.pins)
    assert chart.scale_label == "2 km"
    assert math.dist(hotel, place) / chart.scale_width == pytest.approx(5, rel=0.01)


@pytest.mark.parametrize(
    "positions",
    [
        [(0, 0), (0, 0)],
        [(90, 0), (-90, 180)],
        [(48, 2), (2, 48)],
        [(-16.8, 179.9), (-16.9, -179.9)],
    ],
)
def test_any_trip_fits_the_map_with_a_few_tiles(positions):
    chart = map_of(tour(*positions))
    assert all(
        0 < pin.place.x < chart.width and 0 < pin.place.y < chart.height <= 420
        for pin in chart.pins
    )
    assert 0 < len(chart.tiles) <= 20


def test_a_trip_across_the_antimeridian_is_not_a_map_of_the_world():
    assert map_of(tour((-16.8, 179.9), (-16.9, -179.9))).scale_label == "5 km"


def test_pins_at_one_address_do_not_cover_each_other():
    pins = map_of(tour(*[(48, 2)] * 6)).pins
    assert min(math.dist(a.head, b.head) for a, b in combinations(pins, 2)) > PIN_SPACING - 1


def test_a_days_map_names_its_pins_and_no_name_covers_a_pin_or_another_name():
    chart = map_of(tour(*[(48 + n % 3 / 900, 2 + n / 700) for n in range(9)]))
    assert {name.text for name in chart.names} == {"Hôtel", *"01234567"}
    boxes = [name.box for name in chart.names] + [Box(pin.head, 20, 20) for pin in chart.pins]
    assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_map_of_several_days_has_no_names():
    assert map_of(weekend()).names == []


@pytest.mark.parametrize(
    "url", ["tiles", "ftp://a/{z}/{x}/{y}", "https://a/{z}/{x}", "https://a; b/{z}/{x}/{y}"]
)
def test_a_malformed_tile_url_is_refused_by_the_settings_name(url, monkeypatch):
    monkeypatch.setenv("TRIPSMITH_TILE_URL", url)
    with pytest.raises(ValueError, match="TRIPSMITH_TILE_URL"):
        Tiles.from_environment()


def test_a_template_written_for_leaflet_works():
    tiles = Tiles("https://{s}.tiles.test/{z}/{x}/{y}{r}.png?key=k")
    assert tiles.address(3, 4, 5) == "https://a.tiles.test/3/4/5.png?key=k"
    assert tiles.policy_source == "https://a.tiles.test"
