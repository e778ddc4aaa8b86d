"""What a `route_type` is called in a result. Many European feeds use those from 100 up."""

NOT_FOR_VISITORS = (712, 715, *range(1100, 1200), 1500, *range(1502, 1600))
"""School buses, rides on demand, flights and taxis."""

_TYPES = {
    "tram": (0, 5, *range(900, 1000)),
    "monorail": (12, 405),
    "metro": (1, *range(400, 700)),
    "train": (2, *range(100, 200), *range(300, 400)),
    "coach": tuple(range(200, 300)),
    "bus": (3, *range(700, 800)),
    "trolleybus": (11, *range(800, 900)),
    "ferry": (4, *range(1000, 1100), *range(1200, 1300)),
    "cable_car": (6, *range(1300, 1400)),
    "funicular": (7, *range(1400, 1500)),
}


def mode_of(route_type: int) -> str:
    return next((mode for mode, types in _TYPES.items() if route_type in types), "transit")
