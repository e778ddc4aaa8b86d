"""The map seldom has a price."""

from tripsmith.model.catalog import Place

_USUALLY_CHARGED = frozenset(
    ("fee", "museum", "zoo", "aquarium", "theme_park", "planetarium", "baths", "castle", "cave")
)


def lacks_its_price(row: Place) -> bool:
    """Whether a region's row has no `cost`, though it probably charges."""
    tags = row.get("tags", ())
    return "cost" not in row and "free" not in tags and not _USUALLY_CHARGED.isdisjoint(tags)
