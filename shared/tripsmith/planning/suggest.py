"""`suggest`: the catalog's places that a trip is filled with."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from weakref import WeakKeyDictionary

import numpy as np
from numpy.typing import NDArray

from tripsmith.errors import refusal
from tripsmith.limits import MAX_PLACES
from tripsmith.model.catalog import Catalog
from tripsmith.model.tags import CHILDREN, FAMILY, GATEWAYS, OUTSIDE_ONLY, kind_of, tag_key
from tripsmith.model.travelers import Travelers
from tripsmith.model.trip import Location, Notice, Place, Trip, road_mode
from tripsmith.model.worth import interest, worth
from tripsmith.planning.open_times import open_times
from tripsmith.planning.outside import fits_a_day
from tripsmith.planning.twins import twins_of
from tripsmith.regions.as_read import lacks_its_price
from tripsmith.regions.region import STEP_FREE
from tripsmith.regions.search import index_of
from tripsmith.request.defaults import suggestion_count, suggestions_wanted
from tripsmith.request.spec import TripSpec
from tripsmith.travel.estimate import Floats, coordinates
from tripsmith.travel.whereabouts import km_out_of_the_way
from tripsmith.types import CatalogPlace

_REACH_KM = {"foot": 3, "bicycle": 8, "transit": 10, "taxi": 10, "car": 30}
"""A place this far out of a day's way counts half. At three times that it is out of reach."""
_KM_WALKED_PER_KM_AWAY = 2.5
_REPEAT_FACTORS = {10: 0.7, 35: 0.85, 60: 0.92}
"""What a visit of so many minutes leaves of the worth of the next of its kind. Statues are much
alike, and museums are not."""
_FAME_POWER = 0.45
_BEST_COUNT = 15
_COMMON = ("religion", "monument", "zoo", "theme park", "library", "hike", "sculpture")
"""Every town has some of these, often with an article. So it has of facades, shops and old inns."""
_BAR_SHARE, _BAR_LIMITS = 2 / 3, (150, 2_000)
"""One of those needs this share of the popularity that the trip's best begin at."""
_UNCOMMON_SHARE, _LEAST_POPULARITY = 1 / 8, 60
"""Any other needs this share of that. Below it, a map has little evidence that anybody goes."""
_ENOUGH_SHARE, _BETWEEN_MINUTES, _REAL_VISIT_MINUTES = 0.5, 10, 30
"""The obscure only fill so much of the days' busy time, and only with real visits."""
_FEWEST, _WANTED_A_DAY = 4, 2
"""So many are suggested however obscure: in all, and of what the traveller is interested in."""
_MINUTES_A_STOP = (40, 65)
"""Of the days' busy time, for each place that is suggested: without a child, and with one."""
_GREAT_COUNT = 6
_WITH_A_CHILD = {
    **dict.fromkeys(("religion", "art", "museum", "memorial", "library", "wine", "mall"), 0.35),
    **dict.fromkeys(("theatre", "building", "town hall", "hike", "baths", "cemetery"), 0.35),
    **dict.fromkeys(("park", "castle", "viewpoint", "tower", "market", "waterfall"), 1.3),
}
"""Factors for what is not made for families, beneath the traveller's own interests."""
_CHILDS_PATIENCE_MINUTES, _CHILDS_LONGEST_MINUTES = 35, 50
"""A day and at a time, for those with a factor below 1. Only the very best are worth it."""
_CHILDS_WALK_KM = 1
"""Further out, likewise, only the very best of short stops are worth a ride."""
_CHILDS_AGE = 8
_LOOKED_AHEAD = 20
_COLD_SEA_LATITUDE, _COLD_BEACH_FACTOR = 35, 0.2
_CONDITIONS = "of interest, within reach and open on these days"

Mask = NDArray[np.bool_]

_pools: WeakKeyDictionary[Catalog, "_Pool"] = WeakKeyDictionary()


def suggestions(spec: TripSpec, bare: Trip, catalog: Catalog) -> tuple[list[str], list[Notice]]:
    """Their ids, the best first. `bare` is the trip with only the places that are listed.

    Listed places that are marked as suggested count toward the number. A region's great sights are
    among them even if shut, so that they are seen from outside or the plan says why not.
    """
    marked = sum(bool(place.suggested) for place in spec.places)
    taken = len(bare.nodes) if bare.sights != bare.places else len(spec.places)
    count = max(min(suggestions_wanted(spec) - marked, MAX_PLACES - taken), 0)
    if not count:
        return [], []
    # An earlier plan's suggestions stay, even if others would be chosen now.
    listed = {place.id for place in bare.sights}
    routed = (id_ for route in spec.named_routes for id_ in route if id_ in catalog.places)
    chosen = [id_ for id_ in dict.fromkeys(routed) if id_ not in listed][:count]
    ranking = _Ranking(_pool(catalog), bare, {*chosen, *twins_of(spec.places, catalog)})
    undated, shut = [], []
    is_choosy = catalog.region and count + marked <= suggestion_count(len(bare.days))
    offers = ranking.offers(bool(is_choosy))
    while len(chosen) < count and (index := next(offers, None)) is not None:
        row = ranking.pool.rows[index]
        spans = open_times(bare, row, ranking.best(min(count - len(chosen), _LOOKED_AHEAD)))
        if spans is None and not (bare.start_date or bare.weekday):
            raise refusal(
                "/start_date",
                "Suggestions need `start_date` or `weekday`, as the catalog's hours differ by day.",
                "required",
            )
        if spans is None:
            undated.append(Location(row["id"], row.get("name", row["id"])))
        elif fits_a_day(bare, spans, ranking.pool.minutes[index] * 60):
            chosen.append(row["id"])
            ranking.count_in(index)
        elif catalog.region and index in ranking.great and not ranking.room.is_obscure[index]:
            shut.append(row["id"])
    if not chosen and not bare.sights:
        raise refusal("/suggest", f"The catalog has no place that is {_CONDITIONS}.", "impossible")
    found = len(chosen) + len(ranking.passed_over)
    count = count if spec.suggest or 2 * found < count else found  # Nobody asked for a number.
    notices = _notices(found, count, [] if bare.start_date else undated)
    return [*chosen, *shut][: MAX_PLACES - taken], list(notices)


def _notices(found: int, count: int, undated: list[Location]) -> Iterator[Notice]:
    if undated:
        message = "not suggested, as the hours change with the date. Give `start_date`."
        yield Notice.about(undated, "hours_need_date", message)
    if found < count:
        message = f"Only {found} of {count} places are suggested: no other is {_CONDITIONS}."
        yield Notice("few_suggestions", message)


def best_spots(bare: Trip, catalog: Catalog) -> Floats:
    """Where the best places are of those that a car would reach.

    One that the trip is made for, and that is a ride across town, counts as a third of them.
    """
    pool = _pool(catalog)
    km = _km_out_of_the_way(bare, pool.spots)
    merit = pool.appeal * _reach(km, "car")
    best = [n for n in np.argsort(-merit)[:_BEST_COUNT] if merit[n] > 0]
    wanted = merit * (pool.interests(bare) > 1)
    musts = best[: 2 + len(bare.days)] + ([wanted.argmax()] if wanted.any() else [])
    walk_km = min(_REACH_KM["foot"], furthest_km_on_foot(bare))
    rides = [n for n in musts if walk_km < km[n] <= _REACH_KM["taxi"]]
    best += [n for n in rides if pool.popularity[n] >= _BAR_LIMITS[0]][:1] * (len(best) // 2)
    return pool.spots[best]


class _Pool:
    """A catalog's places that may be suggested: not its eateries and stations, nor its bookings."""

    def __init__(self, catalog: Catalog) -> None:
        index = index_of(catalog)
        is_eatery = index.has_tag(["food"]) & ~index.has_tag(["market"]) & bool(catalog.region)
        is_a_service = (is_eatery | index.has_tag(GATEWAYS)) & ~index.has_tag(["attraction"])
        kept = [
            n
            for n in np.flatnonzero(~index.is_hotel & ~is_a_service)
            if index.rows[n].keys().isdisjoint(("meal", "day", "date", "at"))
        ]
        self.rows = [index.rows[n] for n in kept]
        self.spots = index.spots[kept]
        self.is_off_streets = {
            mode: np.array(
                [index.is_off_streets(row["id"], road_mode(mode)) for row in self.rows], np.bool_
            )
            for mode in (*_REACH_KM, STEP_FREE)
        }
        self.is_remote_hike = index.has_tag(["hike", "lake"])[kept] & self.is_off_streets["car"]
        self.is_beach = index.has_tag(["beach"])[kept]
        self.minutes = np.array([row.get("visit_minutes", 60) for row in self.rows], np.float64)
        self.places = [
            Place(
                row["id"],
                row["id"],
                row.get("lat"),
                row.get("lon"),
                visit_seconds=0,
                tags=tuple(row.get("tags", ())),
                rating=row.get("rating"),
                cost=row.get("cost", Place.cost),
                priority=row.get("priority", Place.priority),
            )
            for row in self.rows
        ]
        self.costs = np.array([place.cost for place in self.places], np.float64)
        self.lacks_price = np.array(
            [bool(catalog.region) and lacks_its_price(row) for row in self.rows], np.bool_
        )
        self.kinds = np.array([kind_of(place.tags) for place in self.places], np.str_)
        self.is_childrens = index.has_tag([CHILDREN])[kept]
        self.is_for_play = index.has_tag(["playground", "beach"])[kept]
        self.is_common = index.has_tag([*_COMMON, OUTSIDE_ONLY])[kept] | np.isin(
            self.kinds, ("attraction", "shopping")
        )
        self.popularity = index.popularity[kept]
        self.appeal = self._appeal(self.popularity) if kept else np.zeros(0)
        self._index, self._kept = index, kept
        self._interests = lru_cache(maxsize=8)(self._find_interests)

    def welcomes(self, travelers: Travelers) -> Mask:
        return self._index.welcomes(travelers)[self._kept]

    def interests(self, trip: Trip) -> Floats:
        return self._interests(tuple((trip.interests or {}).items()))

    def _find_interests(self, items: tuple[tuple[str, float], ...]) -> Floats:
        return np.array([interest(place.tags, dict(items)) for place in self.places])

    def _appeal(self, popularity: Floats) -> Floats:
        """Worth, but with fame unbounded and steeper, and length under a root.

        A suggestion takes one place in the list however long it lasts, and in a whole city most of
        what is worth seeing is beyond the bound.
        """
        known = popularity[~np.isnan(popularity)]
        counts = np.nan_to_num(popularity, nan=float(np.median(known)) if len(known) else 1)
        return worth(self.places, {}) * (1 + counts) ** _FAME_POWER * (self.minutes + 10) ** 0.25


def _pool(catalog: Catalog) -> _Pool:
    if catalog not in _pools:
        _pools[catalog] = _Pool(catalog)
    return _pools[catalog]


class _Ranking:
    """Hands out a pool's places, the best first, each kind growing less welcome as it is taken."""

    def __init__(self, pool: _Pool, bare: Trip, taken_ids: set[str]) -> None:
        self.pool, self.passed_over = pool, list[int]()
        interests = bare.interests or {}
        self._interests = pool.interests(bare)
        km = _km_out_of_the_way(bare, pool.spots)
        self._merit = pool.appeal * self._interests * _reach(km, bare.travel_mode)
        if on := bare.date_of(0):
            latitude = pool.spots[:, 0] * (1 if on.month in (11, 12, 1, 2, 3) else -1)
            is_cold = (latitude > _COLD_SEA_LATITUDE) & (on.month not in (4, 10))
            self._merit[pool.is_beach & is_cold] *= _COLD_BEACH_FACTOR
        travelers, factors = bare.travelers, np.ones(len(pool.rows))
        if interests.get(FAMILY, 1) > 1:
            factors = np.array([_with_a_child(place, interests) for place in pool.places])
            if travelers.youngest_age is None:
                travelers = replace(travelers, youngest_age=_CHILDS_AGE)
        elif interests.get(CHILDREN, 1) <= 1:
            self._merit[pool.is_childrens] = 0
        self._merit *= factors * (self._is_possible(bare, km) & pool.welcomes(travelers))
        self.great = np.argsort(-self._merit)[: _GREAT_COUNT + 2 * len(bare.days)].tolist()
        self.room = _Room(pool, bare, km, is_possible=self._merit > 0, is_dull=factors < 1)
        self._merit[self._is_listed(bare, taken_ids)] = 0
        for place in bare.places:
            minutes = place.visit_seconds / 60
            self._tire_of(kind_of(place.tags), minutes, interest(place.tags, interests))

    def offers(self, is_choosy: bool) -> Iterator[int]:
        while self._merit.any():
            best = int(self._merit.argmax())
            self._merit[best] = 0
            if not is_choosy or self.room.takes(best):
                yield best
            else:
                self.passed_over.append(best)
        yield from filter(self.room.takes_for_want_of_better, self.passed_over)

    def best(self, count: int) -> Iterator[CatalogPlace]:
        """Of those that are left, as they rank now."""
        yield from (self.pool.rows[n] for n in np.argsort(-self._merit)[:count] if self._merit[n])

    def count_in(self, index: int) -> None:
        self.room.count_in(index)
        self._tire_of(self.pool.kinds[index], self.pool.minutes[index], self._interests[index])

    def _tire_of(self, kind: str, minutes: float, interest_factor: float) -> None:
        if kind:
            factor = np.interp(minutes, list(_REPEAT_FACTORS), list(_REPEAT_FACTORS.values()))
            self._merit[self.pool.kinds == kind] *= factor ** (1 / max(interest_factor, 1))

    def _is_possible(self, bare: Trip, km: Floats) -> Mask:
        pool, mode = self.pool, bare.travel_mode
        budget = np.inf if bare.budget is None else bare.budget
        is_too_dear = (pool.costs > budget) | (pool.lacks_price & (budget == 0))
        # A summit far from any road is a day's climb, and only for those who ask.
        is_too_hard = pool.is_remote_hike & (self._interests <= 1)
        is_too_far = km > (furthest_km_on_foot(bare) if mode == "foot" else np.inf)
        if bare.travelers.wheelchair:
            is_too_hard = pool.is_remote_hike | pool.is_off_streets[STEP_FREE]
        if all(day.avoid for day in bare.days):
            is_too_hard = is_too_hard | [
                len(bare.days_avoiding(each)) == len(bare.days) for each in pool.places
            ]
        return np.asarray(~(is_too_dear | is_too_hard | is_too_far | pool.is_off_streets[mode]))

    def _is_listed(self, bare: Trip, taken_ids: set[str]) -> Mask:
        ids = {*taken_ids, *(place.id for place in bare.places)}
        ends = {(end.id, end.spot) for end in bare.ends}
        return np.array([p.id in ids or (p.id, p.spot) in ends for p in self.pool.places], np.bool_)


class _Room:
    """What the days have room for, since they would better end early than be padded."""

    def __init__(
        self, pool: _Pool, bare: Trip, km: Floats, is_possible: Mask, is_dull: Mask
    ) -> None:
        interests, family = pool.interests(bare), (bare.interests or {}).get(FAMILY, 1)
        busy_minutes = sum(day.max_busy_seconds for day in bare.days) / 60
        listed_minutes = sum(each.visit_seconds / 60 + _BETWEEN_MINUTES for each in bare.places)
        self._minutes, self._is_dull = pool.minutes, is_dull
        self._is_for_play = pool.is_for_play & (interests == family) & (family > 1)
        bars = _bars(pool, is_possible, len(bare.days)) / np.maximum(interests, 1)
        is_a_hop = (pool.minutes <= _REAL_VISIT_MINUTES) & (km > _CHILDS_WALK_KM)
        self._is_a_chore = is_dull | (is_a_hop & (family > 1) & (bare.travel_mode != "car"))
        bars[self._is_a_chore] = _least_of_the_best(pool, is_possible, 2 + len(bare.days))
        self.is_obscure = (pool.popularity < bars) & (self._is_a_chore | ~self._is_for_play)
        is_humdrum = (pool.is_common | pool.is_for_play) & (interests <= 1)
        self._may_fill = (pool.minutes >= _REAL_VISIT_MINUTES) & ~is_humdrum
        self._stops = sum(each.suggested for each in bare.places)
        self._most_stops = busy_minutes / _MINUTES_A_STOP[family > 1]
        self._empty_minutes = _ENOUGH_SHARE * busy_minutes - listed_minutes
        self._bare_minutes = _ENOUGH_SHARE * busy_minutes / len(bare.days)
        self._patience_minutes = _CHILDS_PATIENCE_MINUTES * len(bare.days)
        self._plays_left = len(bare.days)
        self._is_wanted, self._wanted_left = interests > 1, _WANTED_A_DAY * len(bare.days)

    def takes(self, index: int) -> bool:
        may_fill = self._stops < _FEWEST or (self._may_fill[index] and self._empty_minutes > 0)
        may_fill |= self._is_wanted[index] and self._wanted_left > 0
        patience = min(self._patience_minutes, _CHILDS_LONGEST_MINUTES)
        return bool(
            self._stops < self._most_stops
            and ((may_fill and not self._is_a_chore[index]) or not self.is_obscure[index])
            and (self._minutes[index] <= patience or not self._is_dull[index])
            and (self._plays_left > 0 or not self._is_for_play[index])
        )

    def takes_for_want_of_better(self, index: int) -> bool:
        """Even a child would rather see a small museum than have a whole day with nothing to do."""
        suits = self._minutes[index] <= 2 * _CHILDS_LONGEST_MINUTES and not self._is_for_play[index]
        return bool(self._empty_minutes > self._bare_minutes and self._may_fill[index] and suits)

    def count_in(self, index: int) -> None:
        self._stops += 1
        self._empty_minutes -= self._minutes[index] + _BETWEEN_MINUTES
        self._patience_minutes -= self._is_dull[index] * self._minutes[index]
        self._wanted_left -= self._is_wanted[index]
        self._plays_left -= self._is_for_play[index]


def _bars(pool: _Pool, is_possible: Mask, day_count: int) -> Floats:
    """The popularity below which each is obscure, beside the best that the trip could have."""
    least = _least_of_the_best(pool, is_possible, min(2 + 4 * day_count, _BEST_COUNT))
    bar = np.clip(_BAR_SHARE * least, *_BAR_LIMITS)
    return np.where(pool.is_common, bar, max(_UNCOMMON_SHARE * bar, _LEAST_POPULARITY))


def _least_of_the_best(pool: _Pool, is_possible: Mask, count: int) -> float:
    return float(np.sort(np.nan_to_num(pool.popularity)[is_possible])[-count:].min(initial=np.inf))


def _with_a_child(place: Place, interests: Mapping[str, float]) -> float:
    is_asked_for = not interests.keys().isdisjoint(map(tag_key, place.tags))
    factors = [_WITH_A_CHILD[tag] for tag in map(tag_key, place.tags) if tag in _WITH_A_CHILD]
    return 1 if is_asked_for else min(factors, default=1)


def _km_out_of_the_way(trip: Trip, spots: Floats) -> Floats:
    """Of the day that passes nearest."""
    points = coordinates(trip.nodes)
    ways = {(hotel, hotel) for hotel in trip.hotels}
    ways |= {way for day in trip.days for way in trip.stretches(day)}
    least = np.fmin.reduce([km_out_of_the_way(points[a], points[b], spots) for a, b in ways])
    return np.asarray(np.nan_to_num(least))  # A catalog with a matrix may have no coordinates.


def furthest_km_on_foot(trip: Trip) -> float:
    return max(day.max_walk_meters for day in trip.days) / 1000 / _KM_WALKED_PER_KM_AWAY


def _reach(km: Floats, mode: str) -> Floats:
    share = km / _REACH_KM[mode]
    return np.where(share <= 3, 1 / (1 + share**2), 0)
