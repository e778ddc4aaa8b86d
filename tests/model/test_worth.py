import pytest

from tripsmith.model.trip import Place
from tripsmith.model.worth import worth


def factors(field, values, interests=None):
    """Each place's worth, as a multiple of a plain one's."""
    places = [Place("id", "name", visit_seconds=3000, **{field: value}) for value in values]
    return pytest.approx((worth(places, interests or {}) / 180).tolist())


@pytest.mark.parametrize(
    ("field", "values", "expected"),
    [
        ("priority", [1, 2.5], [1, 2.5]),
        ("priority", [0.1, 0.2, 0.6], [0.5, 1, 3]),
        ("rating", [4, 4.5, 5, None], [0.5, 1, 2, 1]),
        ("rating", [1, 8, 9], [0.25, 1, 2]),
        ("rating", [50, 60, 100], [0.5, 1, 4]),
        ("rating", [0, 500_000, 1_000_000], [0.25, 1, 4]),
        ("popularity", [0, 125, 1_000, 8_000, 10**9, None], [0.25, 0.5, 1, 2, 4, 1]),
        ("popularity", [0, 0, 7], [1, 1, 2]),
        ("suggested", [False, True], [1, 1 / 3]),
    ],
)
def test_worth_is_measured_against_the_median_place(field, values, expected):
    assert factors(field, values) == expected


def test_the_highest_interest_that_is_named_applies():
    tags = [("Art", "shop"), ("shop", "other"), ("other",)]
    assert factors("tags", tags, {"art": 0.5, "shop": 0}) == [0.5, 0, 1]
