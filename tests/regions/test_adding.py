"""Adding a region again, and failing to."""

import csv
import json

import openpyxl
import pytest

from tests.support.maps import Map
from tests.support.town import needs_osrm, rows_of
from tripsmith.catalogs.folder import CatalogFolder
from tripsmith.regions import staging
from tripsmith.regions.adding import add_region, remove_region
from tripsmith.regions.edits import Edits, merged_rows, read_rows
from tripsmith.regions.osm import places
from tripsmith.regions.region import RegionError, open_region

pytestmark = [needs_osrm, pytest.mark.slow]


def village(first_id=1, hours="10:00-16:00", names=("Alpha", "Beta", "Gamma", "Delta")):
    made = Map(first_id).grid(columns=4, rows=4)
    for number, name in enumerate(names):
        tags = {"tourism": "museum", "name": name, "opening_hours": hours}
        made.node(10 + 70 * number, 10, **tags if name else {})
    return made


@pytest.fixture
def add(tmp_path):
    def add(made, **options):
        source = made.write(tmp_path / "map.osm.pbf") if isinstance(made, Map) else made
        return add_region("village", source, tmp_path / "catalogs", modes=["foot"], **options)

    return add


@pytest.fixture
def folder(add):
    return add(village()).region.folder


def contents(folder):
    return {path: path.read_bytes() for path in folder.parent.rglob("*") if path.is_file()}


def save(rows, path, **dialect):
    columns = list({key: None for row in rows.values() for key in row})
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, columns, **dialect)
        writer.writeheader()
        writer.writerows(rows.values())


def test_ids_outlive_a_new_name_and_a_redrawing_and_are_never_used_again(add, folder):
    add(village(names=("Alpha Centre", "Beta", "Gamma", "Delta")))
    assert rows_of(folder / "places.csv")["alpha"]["name"] == "Alpha Centre"
    redrawn = village(first_id=500, names=("Alpha Centre", "Beta", "Gamma"))
    redrawn.node(10, 290, tourism="museum", name="Delta")
    add(redrawn)
    assert set(rows_of(folder / "places.csv")) == {"alpha", "beta", "gamma", "delta-2"}


def test_edits_are_kept_cell_by_cell_and_clashes_are_told(add, folder):
    rows = rows_of(folder / "places.csv")
    rows["alpha"] |= {"visit_minutes": "99", "priority": "3"}
    rows["beta"]["opening_hours"] = "11:00-12:00"
    rows["delta"]["cost"] = "7"
    del rows["gamma"]
    rows["mine"] = {"id": "mine", "name": "Aunt's flat", "lat": "48.201", "lon": "16.301"}
    save(rows, folder / "places.csv")
    (folder / "photos").mkdir()
    (folder / "photos" / "a.txt").write_text("mine")
    (folder / "README.md").write_text("Our village")

    edits = add(village(hours="09:00-17:00", names=("Alpha", "Beta", "Gamma", "", "Mine"))).edits

    after = CatalogFolder(folder.parent).find("village")
    assert set(after.places) == {"alpha", "beta", "delta", "mine", "mine-2"}
    alpha = after.places["alpha"]
    assert (alpha["visit_minutes"], alpha["priority"]) == (99, 3)
    assert (alpha["opening_hours"], after.places["beta"]["opening_hours"]) == (
        "09:00-17:00",
        "11:00-12:00",
    )
    assert (after.places["mine"]["name"], after.description) == ("Aunt's flat", "Our village")
    assert (folder / "photos" / "a.txt").read_text() == "mine"
    assert (edits.added, edits.deleted) == (["mine"], ["gamma"])
    assert edits.conflicts == [
        'beta: your opening_hours "11:00-12:00" is kept; the map now has "09:00-17:00"',
        "delta: no longer on the map, but kept, as you edited it",
    ]
    add(village(hours="09:00-17:00"))
    again = rows_of(folder / "places.csv")
    assert "gamma" not in again
    assert (again["alpha"]["visit_minutes"], again["delta"]["cost"]) == ("99", "7")


def as_a_german_csv(rows, folder):
    for row in rows.values():
        row |= {key: str(float(row[key])).replace(".", ",") for key in ("lat", "lon")}
    save(rows, folder / "places.csv", delimiter=";")


def as_a_workbook(rows, folder):
    book = openpyxl.Workbook()
    book.active.append([key.replace("_", " ").title() for key in rows["alpha"]])
    for row in rows.values():
        book.active.append([float(v) if v.replace(".", "").isdigit() else v for v in row.values()])
    book.save(folder / "places.xlsx")
    (folder / "places.csv").unlink()


@pytest.mark.parametrize("resave", [as_a_german_csv, as_a_workbook])
def test_saving_in_a_spreadsheet_is_no_edit(add, folder, resave):
    rows = rows_of(folder / "places.csv")
    rows["beta"]["visit_minutes"] = "55"
    resave(rows, folder)
    assert add(village()).edits.changed == ["beta"]
    assert rows_of(folder / "places.csv")["beta"]["visit_minutes"] == "55"


def test_edits_that_cannot_be_read_stop_it_until_they_are_discarded(add, folder):
    text = (folder / "places.csv").read_text() + "alpha,Twice,48.2,16.3\n"
    (folder / "places.csv").write_text(text)
    with pytest.raises(RegionError, match=r"(?s)row 6, needs an id of its own.*--discard-edits"):
        add(village())
    add(village(), keeps_edits=False)
    assert len(rows_of(folder / "places.csv")) == 4
    assert (folder / "region" / "previous" / "places.csv").read_text() == text


def test_a_bad_file_is_named_with_its_cause_and_leaves_the_region_as_it_was(add, folder, tmp_path):
    before, whole = contents(folder), (tmp_path / "map.osm.pbf").read_bytes()
    no_streets = Map()
    no_streets.node(0, 0, tourism="museum", name="Alone")
    damaged = whole[:-60] + bytes(30) + whole[-30:]
    bad = {"is empty": b"", "not an OpenStreetMap file": b"<osm/>", "cut short": whole[:-20]}
    bad |= {"damaged": damaged, "no streets": no_streets.write(tmp_path / "a.pbf").read_bytes()}
    bad["not sorted"] = village().write(tmp_path / "b.pbf", is_sorted=False).read_bytes()
    bad["negative ids"] = village(first_id=-900).write(tmp_path / "c.pbf").read_bytes()
    for cause, data in bad.items():
        (tmp_path / "bad.pbf").write_bytes(data)
        with pytest.raises(RegionError, match=f"bad.pbf .*{cause}"):
            add(tmp_path / "bad.pbf")
    with pytest.raises(RegionError, match="No such file"):
        add(tmp_path / "missing.pbf")
    assert contents(folder) == before
    assert [path.name for path in folder.parent.iterdir()] == ["village"]


def test_nothing_changes_until_the_last_step_and_a_second_command_is_turned_away(add, folder):
    before, steps = contents(folder), []

    def look(step):
        steps.append(step)
        assert before.items() <= contents(folder).items()
        with pytest.raises(RegionError, match="Another command"):
            remove_region("village", folder.parent)

    add(village(hours="09:00-17:00"), report=look)
    assert len(steps) == 4
    assert rows_of(folder / "places.csv")["alpha"]["opening_hours"] == "09:00-17:00"


def test_a_file_system_that_cannot_exchange_folders_gets_two_renames(add, folder, monkeypatch):
    monkeypatch.setattr(staging, "_exchange", lambda *_: False)
    add(village(names=["Alpha"]))
    assert list(rows_of(folder / "places.csv")) == ["alpha"]
    assert [path.name for path in folder.parent.iterdir()] == ["village"]


@pytest.mark.parametrize("name", ["../up", ".hidden", "a b", "", "x" * 65])
def test_a_name_that_is_no_plain_folder_name_is_refused(tmp_path, name):
    with pytest.raises(RegionError, match="A name is"):
        add_region(name, tmp_path / "map.pbf", tmp_path)


def test_a_catalog_that_is_no_region_is_neither_replaced_nor_removed(add, tmp_path):
    (tmp_path / "catalogs" / "village").mkdir(parents=True)
    (tmp_path / "catalogs" / "village" / "places.csv").write_text("name\nMine\n")
    with pytest.raises(RegionError, match="is not a region"):
        add(village())
    with pytest.raises(RegionError, match="no region named"):
        remove_region("village", tmp_path / "catalogs")
    assert (tmp_path / "catalogs" / "village" / "places.csv").read_text() == "name\nMine\n"


def test_a_map_of_footpaths_alone_is_a_region_with_no_places_and_no_car(tmp_path):
    source = Map().grid(3, 3, highway="footway").write(tmp_path / "paths.pbf")
    assert add_region("paths", source, tmp_path, modes=["foot", "car"]).region.modes == ["foot"]
    assert CatalogFolder(tmp_path).find("paths").places == {}


def test_past_a_files_limit_the_places_to_eat_near_the_sights_are_kept(add, monkeypatch):
    monkeypatch.setattr(places, "MOST_ROWS", 2)
    made = village(names=["Alpha"])
    made.node(290, 290, amenity="cafe", name="Distant")
    made.node(20, 20, amenity="cafe", name="Close")
    added = add(made)
    assert list(rows_of(added.region.folder / "places.csv")) == ["alpha", "close"]
    assert added.left_out_count == 1


def test_a_region_of_a_newer_format_says_how_to_rebuild_it_and_can_be(add, folder):
    manifest = folder / "region" / "region.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"format": 2}))
    with pytest.raises(RegionError, match=r"newer Tripsmith.*tripsmith region add village"):
        open_region(folder)
    assert add(village()).region.counts == {"sight": 4}


@pytest.mark.parametrize("written", ["12,345", "12.345", "12 345", "1.2345E+04"])
def test_a_popularity_in_a_spreadsheets_format_is_no_edit(tmp_path, written):
    (tmp_path / "places.csv").write_text(f'id,name,popularity\na,A,"{written}"\n')
    old, edits = {"a": {"name": "A", "popularity": "12345"}}, Edits()
    merged_rows(old, read_rows(tmp_path / "places.csv"), old, edits)
    assert not edits
