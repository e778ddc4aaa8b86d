from tests.support.maps import spot
from tripsmith.model.catalog import Catalog
from tripsmith.model.travelers import Travelers
from tripsmith.regions.hotels import likely_hotels


def test_the_hotels_by_the_famous_and_the_wanted_places_come_first():
    places = [{"id": f"sight-{n}", "popularity": 500, **spot(n, 0)} for n in range(25)]
    places.append({"id": "aunt", "popularity": 1, **spot(9_000, 0)})
    easts = {"airport": 20_000, "suburb": 9_100, "ring": 2_000, "centre": 100}
    hotels = {id_: {"id": id_, **spot(east, 0)} for id_, east in easts.items()}
    catalog = Catalog("c", {each["id"]: each for each in places}, hotels)
    assert likely_hotels(catalog, "car", (), Travelers()) == ["centre", "ring", "suburb", "airport"]
    assert set(likely_hotels(catalog, "car", {"aunt"}, Travelers())[:2]) == {"centre", "suburb"}
