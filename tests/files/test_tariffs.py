import pytest

from tests.support.files import column, notes, read, unread, with_column


@pytest.mark.parametrize(
    ("cell", "wanted"),
    [
        ("21 EUR, under 18 free", 21),
        ("Free for children, 10 EUR for adults", 10),
        ("Child 5, Adult 10", 10),
        ("Children, 5; Adults, 10", 10),
        ("395 adults / 345 children", 395),
        ("Adult $27 ($30 weekends), youth free", 27),
        ("12 € (8 € reduced)", 12),
        ("Free (donations welcome)", 0),
        ("25 one way", 25),
        ("35 per person including tea", 35),
        ("₹50 (Indians), ₹600 (foreigners)", 600),
        ("Gratuit pour les moins de 26 ans, 12 €", 12),
        ("ermäßigt 8 €, Erwachsene 12 €", 12),
        ("小中学生100円、一般200円", 200),
        ("성인 3,000원", 3000),
    ],
)
def test_a_price_with_a_remark_is_the_full_price_for_an_adult(cell, wanted):
    catalog = read(with_column("Price", [cell]))
    assert column(catalog, "cost") == [wanted]
    assert "the full price for an adult" in notes(catalog)


@pytest.mark.parametrize("cell", ["children 5", "free for members", "call 555 0100", "varies"])
def test_a_remark_without_an_adults_price_is_not_read(cell):
    assert "is not a price" in unread(with_column("Price", [cell]))
