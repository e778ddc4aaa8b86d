import pytest

from tests.support.files import column, notes, read, refusal, source
from tripsmith.catalogs.loading import read_catalog
from tripsmith.files.hours import UNKNOWN_HOURS
from tripsmith.files.report import FileError

FLAWED = """id,name,lat,lon,rating,opening_hours
1,Sound,48.85,2.35,4.5,10:00-18:00
2,Bad cells,48.86,2.35,great,ask at the door
3,Nowhere,,,4,
4,Cafe,48,87,2.35,4,24/7
5,Off the globe,148.87,2.35,4,
1,Same id,48.88,2.35,-3,
"""


def test_a_bad_row_refuses_the_file_and_names_the_option():
    assert "--skip-invalid to the command or ?skip_invalid=true" in refusal(FLAWED)


def test_the_option_is_not_named_where_it_cannot_be_given_or_would_not_help():
    assert "skip" not in refusal("name,town\nA,B")
    with pytest.raises(FileError) as caught:
        read_catalog("folder", source(FLAWED))
    assert "skip" not in str(caught.value)


def test_the_option_leaves_bad_cells_blank_and_bad_rows_out_each_with_a_note():
    catalog = read(FLAWED, skip_invalid=True)
    assert column(catalog, "name") == ["Sound", "Bad cells", "Same id"]
    assert column(catalog, "rating") == [4.5, None, None]
    assert column(catalog, "opening_hours") == ["10:00-18:00", UNKNOWN_HOURS, None]
    for told in (
        'row 3, column "rating": kept in its note',
        'row 3, column "opening_hours": kept in its note',
        'row 4: "Nowhere" has no coordinates',
        "row 5: left out",
        'row 6: "Off the globe" has no coordinates',
        "row 7: its id is also",
    ):
        assert told in notes(catalog)


def test_every_row_that_is_left_out_is_named_however_many_there_are():
    rows = "".join(f"Lost {number},,\n" for number in range(200))
    told = notes(read(f"name,lat,lon\nA,1.5,2.5\n{rows}", skip_invalid=True))
    assert all(f'"Lost {number}"' in told for number in range(200))


def test_the_option_makes_no_catalog_out_of_nothing():
    assert "no coordinates" in refusal("name,lat,lon\nA,x,y", skip_invalid=True)


FORT = {"name": "Fort", "lat": 48.86, "lon": 2.34}
TWO_DATES = [FORT, FORT | {"name": "Mill", "date": "06/07/2099"}]


@pytest.mark.parametrize(
    ("content", "pointer"),
    [
        ({"places": TWO_DATES}, "/places/1/date"),
        (TWO_DATES, "/1/date"),
        ({"places": [FORT], "hotels": TWO_DATES}, "/hotels/1/date"),
        ({"results": [FORT | {"lat": 148.8}]}, "/results/0/lat"),
        ("name,lat,lon\nFort,148.8,2.34", ""),
    ],
)
def test_a_fault_in_a_json_list_has_a_pointer(content, pointer):
    with pytest.raises(FileError) as caught:
        read(content)
    assert [fault.pointer for fault in caught.value.errors] == [pointer]
