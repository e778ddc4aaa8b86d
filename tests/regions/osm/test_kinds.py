import re
from pathlib import Path

import pytest

from tripsmith.regions.osm import kinds

TRANSLATED = {f"name:{code}": code for code in ("en", "fr", "ja")}


def test_every_sign_and_pattern_that_a_match_names_is_there():
    """One that only another country's map reaches would otherwise fail there first."""
    text = " ".join(path.read_text() for path in Path(kinds.__file__).parent.glob("*.[pc][ys]*"))
    assert set(re.findall(r'[&"!, ]@(\w+)', text)) - {"property"} == set(kinds._SIGNS)
    assert set(kinds._WORDS) >= set(re.findall(r"~([a-z]+_[a-z]+)", text))


@pytest.mark.parametrize(
    ("tags", "wanted"),
    [
        ({"railway": "station", "station": "subway", "tourism": "attraction"}, None),
        ({"railway": "station", "wikipedia": "pt:A", "architect": "B"}, "architecture"),
        ({"railway": "station", "wikipedia": "pt:A"}, "station"),
        ({"amenity": "cafe", "wikipedia": "pt:A"}, "attraction"),
        ({"amenity": "cafe", "wikipedia": "pt:A", "brand": "B"}, "food"),
        ({"place": "quarter", "name": "Cais da Ribeira"}, "waterfront"),
        ({"place": "suburb", "name": "Centro Histórico", "wikidata": "Q1"}, "history"),
        ({"place": "quarter", "wikipedia": "pt:A", **TRANSLATED}, "district"),
        ({"place": "quarter", "wikipedia": "pt:A"}, None),
        ({"natural": "hot_spring", "fee": "yes"}, "wellness"),
        ({"natural": "hot_spring"}, "nature"),
        ({"highway": "primary", "bridge": "yes", "wikipedia": "pt:A"}, None),
    ],
)
def test_a_second_tag_decides_the_kind(tags, wanted):
    kind = kinds.kind_of({"name": "Alto"} | tags)
    assert (kind and kind.tags.split()[0]) == wanted
