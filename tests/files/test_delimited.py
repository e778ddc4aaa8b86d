import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.support.files import CLEAN, FIELDS, PLACES, ROWS, column, notes, read, refusal

HEADER, *LINES = CLEAN.splitlines()


def written(rows, **dialect):
    text = io.StringIO()
    csv.writer(text, **dialect).writerows(rows)
    return text.getvalue()


def with_decimal_commas(row):
    return [str(cell).replace(".", ",") if isinstance(cell, float) else cell for cell in row]


SAVED = {
    "windows line ends": CLEAN.replace("\n", "\r\n"),
    "old mac line ends": CLEAN.replace("\n", "\r"),
    "tabs": written([FIELDS, *ROWS], delimiter="\t"),
    "bars": written([FIELDS, *ROWS], delimiter="|"),
    "all quoted": written([FIELDS, *ROWS], quoting=csv.QUOTE_ALL),
    "semicolons": written([FIELDS, *map(with_decimal_commas, ROWS)], delimiter=";"),
    "quoted decimal commas": written([FIELDS, *map(with_decimal_commas, ROWS)]),
    "a sep line": "sep=;\n" + written([FIELDS, *ROWS], delimiter=";"),
    "a title": "Paris; spring, 2027\n\nName,Our trip\n" + CLEAN,
    "empty rows": "\n,,,\n   \n".join([HEADER, *LINES]) + "\n,,,,,,,\n" * 3,
    "unnamed columns": "\n".join(line + ",," for line in [HEADER, *LINES]),
    "headers as words": CLEAN.replace(
        HEADER,
        " ID ,Place Name,LATITUDE,Longitude,Rating (1-5),Price (€),Visit Minutes,OpeningHours",
    ),
    "reversed columns": written([row[::-1] for row in [FIELDS, *ROWS]]),
    "a row of units": "\n".join([HEADER, ",,deg,deg,,EUR,min,", *LINES]),
    "a totals row": CLEAN + "Total,,,,,1266.5,255,\n",
    "every column summed": CLEAN + "Total,Total,146.6008,7.0023,13.6,1266.5,255,\n",
    "two files pasted together": "\n".join([HEADER, LINES[0], HEADER, *LINES[1:]]),
    "ids as floats": "\n".join([HEADER, *(line.replace(",", ".0,", 1) for line in LINES)]),
    "each row saved as one cell": HEADER + "\n" + written([line] for line in LINES),
    "a code fence": f"```csv\n{CLEAN}```\n",
}


def test_a_clean_file_needs_no_assumption():
    catalog = read(CLEAN)
    assert (catalog.places, catalog.notes) == (PLACES, ())


@pytest.mark.parametrize("how", SAVED)
def test_a_file_as_people_save_it_gives_the_clean_places(how):
    assert read(SAVED[how]).places == PLACES


def test_rows_that_are_not_places_are_named_in_notes():
    assert "rows 1 and 3: above the header" in notes(read(SAVED["a title"]))
    assert "row 5: a total" in notes(read(SAVED["a totals row"]))


def test_a_filling_station_called_total_is_a_place():
    assert column(read("name,lat,lon\nTotal,48.1,2.3"), "name") == ["Total"]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    message = notes(read('Trip\n\nname,lat,lon\n"Two\nlines",48.1,2.3\nFort,north,2.3'))
    assert 'row 5, column "lat": kept in its note: "north" is not a number' in message


def test_an_unquoted_comma_with_a_space_after_it_is_part_of_its_cell():
    assert column(read("name,lat,lon\nFort, Old Town,48.1,2.3"), "name") == ["Fort, Old Town"]


def test_an_unquoted_comma_is_refused_instead_of_shifting_the_row():
    assert "row 2: has 5 cells but the header has 4" in refusal(
        "name,lat,lon,cost\nFort,48.1,2.3,15,000"
    )


def test_a_row_that_may_have_slipped_into_a_blank_cell_gets_a_note():
    rows = "name,lat,lon,cost,note\nA,48.1,2.3,5,\nB,48.1,2.3,6,\nC,48.1,2.3,15,000,"
    assert "row 4: not as many cells as the header" in notes(read(rows))


@pytest.mark.parametrize("last", ["Park,48.2,2.3", '"Park",48.2,2.3'])
def test_an_unclosed_quote_does_not_swallow_the_rows_below(last):
    assert "row 2 opens a quotation mark" in refusal(f'lat,lon,name\n48.1,2.3,"Fort\n{last}')


def test_a_column_that_is_not_used_is_named():
    catalog = read("name,lat,lon,Price,price,Min Price\nFort,48.1,2.3,5,6,1")
    assert column(catalog, "cost") == [5]
    assert 'not used: "price" and "Min Price"' in notes(catalog)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (HEADER, "has no places"),
        ("name,x,y\nFort,430000,9138000", "must be in degrees"),
        ("name,lat\nFort,48.1", "no values for lon"),
        (
            "name,address\nFort,1 High Street",
            'no coordinates in its columns ("name" and "address")',
        ),
    ],
)
def test_a_file_without_the_essentials_says_what_is_missing(content, cause):
    assert cause in refusal(content)


@settings(max_examples=60)
@given(
    names=st.lists(st.from_regex(r'[A-Z][a-zé,;|"\' ]{3,12}[xyz]', fullmatch=True), min_size=1),
    separator=st.sampled_from(",;\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16"]),
)
def test_any_names_survive_any_dialect(names, separator, encoding):
    rows = [[number, name, 48.1, 2.3] for number, name in enumerate(names)]
    text = written([FIELDS[:4], *rows], delimiter=separator)
    assert column(read(text.encode(encoding)), "name") == [" ".join(n.split()) for n in names]
