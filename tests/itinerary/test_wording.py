import ast
from pathlib import Path
from string import Formatter

import pytest

import tripsmith
from tests.support.outcomes import evaluated, skipped
from tests.support.trips import even_trip
from tripsmith.itinerary import sentences, wording
from tripsmith.itinerary.sentences import SENTENCES

SOURCE = Path(tripsmith.__file__).parent


def test_no_kind_has_two_sentences_and_every_form_is_known():
    tables = [each for each in vars(sentences).values() if isinstance(each, dict)]
    tables = [each for each in tables if each is not SENTENCES and "__name__" not in each]
    assert sum(map(len, tables)) == len(SENTENCES)
    assert all(wording._parts(kind, is_plain) for kind in SENTENCES for is_plain in (False, True))


def facts_made_by_name():
    for path in [*SOURCE.glob("itinerary/*.py"), *SOURCE.glob("planning/*.py")]:
        for call in ast.walk(ast.parse(path.read_text("utf-8"))):
            match call:
                case ast.Call(ast.Name("Fact" | "reason" | "fault"), [ast.Constant(kind)]):
                    yield kind, {each.arg for each in call.keywords}


def test_a_fact_has_every_amount_that_its_sentence_names():
    made = list(facts_made_by_name())
    assert len(made) > 80
    for kind, amounts in made:
        named = {name for _, name, _, _ in Formatter().parse(SENTENCES[kind]) if name}
        assert named - {"place"} <= amounts, kind


def test_a_cause_is_the_particular_one_without_ids_or_the_names_of_fields():
    places = [{"id": "a", "name": 'The "Old" Inn', "meal": "Lunch"}, {"id": "x", "meal": "Lunch"}]
    lunch = {"name": "Lunch", "minutes": 60, "from": "12:00", "to": "14:00"}
    entry = skipped(evaluated(even_trip(places, pace="packed", breaks=[lunch]), "a"), "x")
    assert entry["cause"] == 'Every "Lunch" is taken, by The "Old" Inn.'
    late = even_trip(["a", "x"], pace="packed", end_time="10:30")
    assert skipped(evaluated(late, "a"), "x")["cause"].endswith("(its end time is 10:30).")


@pytest.mark.parametrize(
    ("name", "shown"),
    [("Joe`s Bar_B.Q and Bob`s", None), ('Gasthof "Zum Löwen"', "Gasthof 'Zum Löwen'")],
)
def test_a_name_comes_whole_through_a_warning_for_travellers(name, shown):
    place = {"id": "a", "name": name, "tags": ["no_wheelchair"]}
    result = evaluated(even_trip([place], travelers={"wheelchair": True}), "a")
    (text,) = (each["text"] for each in result["warnings"] if each["code"] == "cannot_enter")
    assert text == f"{shown or name}: a wheelchair cannot get in."
