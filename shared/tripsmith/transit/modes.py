"""What a `route_type` is called in a result."""

_BASIC = {
    0: "tram",
    1: "metro",
    2: "train",
    3: "bus",
    4: "ferry",
    5: "tram",
    6: "cable_car",
    7: "funicular",
    11: "trolleybus",
    12: "monorail",
    405: "monorail",
}
_BY_HUNDRED = {
    1: "train",
    2: "coach",
    3: "train",
    4: "metro",
    5: "metro",
    6: "metro",
    7: "bus",
    8: "trolleybus",
    9: "tram",
    10: "ferry",
    12: "ferry",
    13: "cable_car",
    14: "funicular",
}
"""The extended route types, which many European feeds use."""


def mode_of(route_type: int) -> str:
    return _BASIC.get(route_type) or _BY_HUNDRED.get(route_type // 100, "transit")


NOT_FOR_VISITORS = (712, 715, *range(1100, 1200), 1500, *range(1502, 1600))
"""School buses, rides on demand, flights and taxis."""
