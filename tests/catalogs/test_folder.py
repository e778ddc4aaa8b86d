import csv
import os

import numpy as np
import pytest

from tests.support.files import CLEAN, FIELDS, PLACES, ROWS, notes, workbook
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.errors import RequestError


@pytest.fixture
def root(tmp_path):
    (tmp_path / "root" / "city").mkdir(parents=True)
    (tmp_path / "root" / "city" / "places.csv").write_bytes(CLEAN.encode())
    return tmp_path / "root"


def test_only_the_places_file_is_required(root):
    catalog = CatalogFolder(root).find("city")
    assert (catalog.places, catalog.hotels, catalog.travel_seconds) == (PLACES, {}, None)


def test_the_example_is_always_there_and_says_that_it_is_illustrative(root):
    assert CatalogFolder(root).names() == ["city", "paris"]
    assert CatalogFolder(root / "missing").names() == ["paris"]
    assert "illustrative" in CatalogFolder(None).find("paris").description.lower()


def test_a_catalog_is_read_once_and_again_after_an_edit(root):
    folder = CatalogFolder(root)
    assert folder.find("city") is folder.find("city")
    (root / "city" / "hotels.tsv").write_text("id\tlat\tlon\ninn\t48.8\t2.3")
    assert list(folder.find("city").hotels) == ["inn"]
    (root / "city" / "places.csv").write_text("name,lat,lon\nFort,48.1,2.3")
    assert list(folder.find("city").places) == ["Fort"]


def test_a_broken_catalog_spoils_no_other_and_recovers_once_mended(root):
    (root / "bad").mkdir()
    (root / "bad" / "places.csv").write_text("name,lat,lon\nFort,north,2.3")
    folder = CatalogFolder(root)
    with pytest.raises(RequestError) as caught:
        folder.find("bad")
    assert caught.value.code == "catalog_broken"
    assert str(caught.value).startswith("/catalog: bad/places.csv: has no coordinates that can")
    assert folder.find("city").places == PLACES
    (root / "bad" / "places.csv").write_text("name,lat,lon\nFort,48.1,2.3")
    assert list(folder.find("bad").places) == ["Fort"]


def test_no_name_leads_out_of_the_root(root):
    (root.parent / "places.csv").write_bytes(CLEAN.encode())
    folder = CatalogFolder(root)
    for name in ("..", "../root/city", str(root / "city"), "city/", ".", "", "city\0"):
        assert folder.find(name) is None


def test_two_places_files_are_one_too_many(root):
    (root / "city" / "Places.XLSX").write_bytes(workbook(Trip=[FIELDS, *ROWS]))
    with pytest.raises(RequestError, match="keep one"):
        CatalogFolder(root).find("city")
    (root / "city" / "places.csv").unlink()
    assert CatalogFolder(root).find("city").places == PLACES


def test_a_misnamed_file_gets_a_note_and_a_lock_file_none(root):
    for name in ("hotel.csv", "~$places.xlsx", ".DS_Store"):
        (root / "city" / name).write_text("x")
    assert notes(CatalogFolder(root).find("city")).endswith(': "hotel.csv"')


def test_a_pipe_in_place_of_a_file_is_refused_and_not_waited_for(root):
    os.mkfifo(root / "city" / "hotels.csv")
    with pytest.raises(RequestError, match="is not a plain file"):
        CatalogFolder(root).find("city")


def test_the_yogyakarta_catalog_is_read_cell_for_cell_and_with_no_assumption(reference_data):
    def rows(name):
        text = (reference_data / "catalogs" / "yogyakarta" / name).read_text("utf-8")
        return list(csv.DictReader(text.splitlines()))

    def typed(row):
        numbers = row.keys() & {"lat", "lon", "rating", "cost", "visit_minutes"}
        tags = {"tags": row["tags"].split("|")} if row.get("tags") else {}
        return {
            key: float(cell) if key in numbers else cell for key, cell in row.items() if cell
        } | tags

    catalog = CatalogFolder(reference_data / "catalogs").find("yogyakarta")
    assert (len(catalog.places), len(catalog.hotels), catalog.notes) == (99, 88, ())
    assert list(catalog.places.values()) == list(map(typed, rows("places.csv")))
    assert list(catalog.hotels.values()) == list(map(typed, rows("hotels.csv")))
    legs = {row["from"]: row for row in rows("travel_seconds.csv")}
    ids = catalog.matrix_ids
    seconds = [[float(legs[origin][to] or "nan") for to in ids] for origin in ids]
    assert len(ids) == 187
    np.testing.assert_array_equal(catalog.travel_seconds, seconds)
