"""Booked rides say which town the traveller is in. Nobody goes back by road for a sight."""

from collections import defaultdict
from itertools import pairwise

import numpy as np

from tripsmith.model.day import NEVER
from tripsmith.model.trip import Trip
from tripsmith.model.windows import Away
from tripsmith.travel.clocks import clock_shifts
from tripsmith.travel.estimate import Floats, coordinates, distance_km
from tripsmith.travel.geography import TOWN_KM

_TIMES_AS_FAR = 3
OUTING_KM = 25
"""What is near the far end of a day trip is out of town from less far."""


def reach_km(spots: Floats, bases: Floats, least_km: Floats | float) -> Floats:
    """From further off, each is in another town. What lies between two is an outing from either."""
    km = np.maximum(_TIMES_AS_FAR * distance_km(spots[:, None], bases), least_km)
    return np.asarray(np.fmin.reduce(km, axis=1, initial=np.inf))


def km_out_of_the_way(here: Floats, there: Floats, spots: Floats) -> Floats:
    """Half the detour to each: from a single hotel, the distance to it."""
    return (distance_km(here, spots) + distance_km(spots, there) - distance_km(here, there)) / 2


def times_away(trip: Trip) -> dict[int, list[Away]]:
    """For each place that the traveller has given no day."""
    away: dict[int, list[Away]] = defaultdict(list)
    if not trip.rides or trip.hotels:
        return away
    points, spots = coordinates(trip.nodes), coordinates(trip.places)
    shifts = clock_shifts(trip)
    stations = {end.id for ride in trip.rides for end in (ride.origin, ride.to)}
    beds = [end for end in trip.ends if end.id not in stations]
    outings = [ride.to for ride, onward in pairwise(trip.rides) if ride.wakes_on == onward.day]
    least_km = np.array([TOWN_KM] * len(beds) + [OUTING_KM] * len(outings))
    reach = reach_km(spots, coordinates([*beds, *outings]), least_km)
    reach[[place.booked_day is not None for place in trip.places]] = np.inf
    for index, day in enumerate(trip.days):
        rides = ((node, trip.places[node].ride) for node in day.fixed)
        leaving = [ride.depart - int(shifts[index, node]) for node, ride in rides if ride]
        times = pairwise([0, *leaving, NEVER])
        for (here, there), (since, until) in zip(trip.stretches(day), times, strict=True):
            km = km_out_of_the_way(points[here], points[there], spots)
            for place in np.flatnonzero(km > reach).tolist():
                away[place].append(Away(index, since, until))
    return away
