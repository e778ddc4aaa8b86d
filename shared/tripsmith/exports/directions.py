"""Links that open a ride in a navigation app."""

from urllib.parse import urlencode

from tripsmith.exports.steps import Step

_TRAVEL_MODES = {"car": "driving", "bicycle": "bicycling", "foot": "walking", "transit": "transit"}


def directions_url(ride: Step) -> str | None:
    """Built from coordinates alone: a name could match a namesake in another country."""
    if not ride.spot.position:
        return None
    query = {"api": "1", "travelmode": _TRAVEL_MODES[ride.mode]}
    for end, spot in (("origin", ride.origin), ("destination", ride.spot)):
        if spot and spot.position:
            query[end] = "{:.6f},{:.6f}".format(*spot.position)
    return f"https://www.google.com/maps/dir/?{urlencode(query)}"
