import numpy as np
import pytest

from tests.support.files import notes, read, refusal, workbook

PLACES = "id,name\na,Fort\nb,Park"
CLEAN = "from,a,b\na,0,1200\nb,,0\n"


@pytest.mark.parametrize(
    "matrix",
    [
        CLEAN,
        CLEAN.encode("utf-16"),
        f"```csv\n{CLEAN}```\n",
        "Driving, in seconds\n\n;a;b;\nb;n/a;0,0;\na;0;1.200;\n;;;",
        'from,a,b\na, 0.0,"1,200"\nb,-,0',
        workbook(Times=[[None, "a", "b"], ["a", 0, 1200], ["b", None, 0]]),
    ],
    ids=["clean", "utf-16", "fenced", "european", "thousands", "xlsx"],
)
def test_rows_are_origins_and_a_blank_is_an_unknown_leg(matrix):
    catalog = read(PLACES, matrix)
    assert catalog.matrix_ids == {"a": 0, "b": 1}
    np.testing.assert_array_equal(catalog.travel_seconds, [[0, 1200], [np.nan, 0]])


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ("from,a,b\na,0,-5\nb,1,0", 'row 2, column "b": "-5" is not between'),
        ("from,a,b\na,0,soon\nb,1,0", 'row 2, column "b": "soon" is not a number'),
        ("from,a,b\na,0\nb,1,0", "row 2: does not have one cell for each of the 2 ids"),
        ("from,a,b\na,0,1,2\nb,1,0", "row 2: does not have one cell for each of the 2 ids"),
        ("from,a,b\na,0,1\na,1,0", 'row 3: the id "a" is there twice'),
        ("from,to,seconds\na,b,60", "is not a matrix"),
        ("minutes,a,b\na,0,5\nb,6,0", 'is headed "minutes"'),
        ("Distances (km)\n,a,b\na,0,5\nb,6,0", "must be in seconds"),
        ("0,60\n90,0", "is not a matrix"),
    ],
)
def test_a_bad_matrix_is_refused_at_its_cell(matrix, cause):
    assert cause in refusal(PLACES, matrix=matrix)


def test_a_place_needs_coordinates_or_a_row_in_the_matrix():
    assert 'row 4: "Zoo" has no coordinates' in notes(read(PLACES + "\nc,Zoo", CLEAN))
    catalog = read("id,lat,lon\na,,\nc,48.1,2.3", CLEAN)
    assert 'has no times for "c"' in notes(catalog)
    assert 'no place or hotel has these ids: "b"' in notes(catalog)


def test_a_hotel_may_not_share_an_id_in_the_matrix_with_another_place():
    assert "cannot tell them apart" in refusal(PLACES, matrix=CLEAN, hotels="id,name\na,Inn")
