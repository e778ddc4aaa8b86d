"""Before a search: all the journeys from each point through the day, or a sample of them."""

from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np

from tripsmith.deadline import Deadline
from tripsmith.model.legs import LegTable
from tripsmith.model.problem import NEVER
from tripsmith.rules.rides import MIN_SAVING_SECONDS, SURVEY_SLOTS
from tripsmith.transit.departures import Journeys
from tripsmith.transit.lines import Ints, Schedule, ints
from tripsmith.transit.raptor import ARRIVE, METERS, READY, SET_OUT, Ends, bounds_to, sweep
from tripsmith.travel.estimate import MODES

POINT_WORK = 2_500
"""For the searches from each point, counted like `departures.RATION`."""
LEAST_SAMPLES, SERVICE_SAMPLES, MOST_SAMPLES = 2, 4, 24
"""Of a day whose journeys cannot all be found. Each further service needs the second."""
FEW_SAMPLES, MANY_POINTS = 4, 100
"""With so many points, or with days to keep, more samples make no better plan."""
MOST_KEPT = 2_000_000
"""Journeys. Of more, only each leg's usual time is kept."""
SPARSE_SECONDS = 15 * 60
"""A leg with such a wait has few journeys."""
GAP_SECONDS = 90 * 60
"""A departure that takes this much longer than the quickest falls in a gap of the service."""
USUAL_WALK_METERS = 800
"""To and from the stops of a journey that is only estimated."""
BOUND_OF_SAMPLES, BOUND_OF_ESTIMATE = 0.7, 0.4
"""The shares of their times that no journey is expected to beat."""


class Survey:
    """Gives the kernels their guesses. Until it is `run`, those go by distance."""

    def __init__(self, journeys: Journeys) -> None:
        self._journeys, self._known, self._ways = journeys, journeys.known, journeys.ways
        paths, is_served = self._ways.footpaths, self._ways.is_served
        may_ride = paths.is_routed & is_served & is_served[paths.starts, None]
        self._legs = legs = (slice(len(is_served)),) * 2
        self._usual, self._meters = self._known.usual_seconds[legs], self._known.usual_meters[legs]
        seconds = MODES["transit"](paths.straight.meters / 1000) + self._ways.trip.extra_seconds
        self._usual[:], self._meters[:] = seconds * may_ride, USUAL_WALK_METERS
        self._least = ints(self._usual * BOUND_OF_ESTIMATE)
        self._most, self._waits = ints(1.5 * self._usual), np.zeros_like(self._least)

    def table(self) -> LegTable:
        """Of lower bounds."""
        known, paths, legs = self._known, self._ways.footpaths, self._legs
        is_ridden, walks = self._usual > 0, known.walk_seconds[legs]
        is_measured = known.unmeasured_seconds[legs] >= NEVER
        seconds = np.minimum(walks, known.unmeasured_seconds[legs])
        meters = np.where(is_measured, known.walk_meters[legs], paths.straight.meters)
        return replace(
            paths.table,
            seconds=np.minimum(seconds, self._least, out=seconds, where=is_ridden),
            walk_meters=meters * ~is_ridden,
            usual=np.where(is_ridden, np.minimum(self._usual, walks), walks),
            is_scheduled=True,
        )

    def run(self, deadline: Deadline) -> None:
        """With many points, it is on estimated walks to stops, and good only for guesses."""
        ways, known, count = self._ways, self._known, len(self._usual)
        router = ways.router if ways.has_all_walks else ways.new_router(on_streets=False)
        (models, samples), goal = self._choose_models(), router.ends()
        bounds = bounds_to(router.lines, goal)
        if ways.has_all_walks:
            self._least = router.least_seconds()[ways.footpaths.starts]
            if count > MANY_POINTS:
                self._measure_walks()  # By guessed rides, so that fewer legs are searched.
        is_complete = all(known.is_surveyed[list(ways.schedules)])
        most = FEW_SAMPLES if ways.trip.keep_days or count > MANY_POINTS else MOST_SAMPLES
        days = [ways.days[day] for day in ways.schedules]
        first = min(day.start for day in days)
        last = max(ways.last_arrival if day.may_return_late else day.end for day in days)
        # The days' ends come last among the nodes, and matter most.
        for here in np.flatnonzero(self._usual.any(axis=1))[::-1].tolist():
            if deadline.has_passed():
                return
            start, found = router.start(ways.footpaths.starts.item(here)), []
            is_wanted = (self._usual[here] > 0) & (self._least[here] < NEVER)
            wanted = Ends(*(each[is_wanted[goal.point]] for each in goal))
            times = ints([first, last, 3 * self._usual[here].max(), ways.last_arrival, here])
            for slot, schedule in enumerate(models):
                rows = np.tile(self._journeys.last, (samples + 2, count, 1))
                search = router.lines, schedule, router.labels(schedule), start, wanted, bounds
                searches, is_whole = sweep(*search, rows.ravel(), times, samples)
                is_complete &= is_whole
                samples = samples if is_whole else min(samples, most)
                if count**2 * LEAST_SAMPLES <= MOST_KEPT:
                    known.surveyed[slot, here, :count] = self._journeys.store(rows[: searches + 1])
                found.append(rows[:searches])
            self._sum_up(here, np.concatenate(found))
        if ways.has_all_walks and count <= MANY_POINTS:
            self._measure_walks()
        if ways.has_all_walks and not is_complete:
            self._fill_sparse_legs(first, last, deadline)
        self._journeys.is_complete = is_complete

    def _choose_models(self) -> tuple[list[Schedule], int]:
        """The commonest services stand for the rest. Returns them, and the searches of each."""
        ways, known, count = self._ways, self._known, len(self._usual)
        work = 2 + count // 4 + len(next(iter(ways.schedules.values())).boarding_call) // 25
        samples = min(POINT_WORK // work, MOST_KEPT // count**2)
        services = Counter(ways.services[day] for day in ways.schedules)
        most = min(max(samples // SERVICE_SAMPLES, 1), SURVEY_SLOTS)
        models = [service for service, _ in services.most_common(most)]
        trips = np.array([len(ways.schedules[model].trip) for model in models])
        for day, schedule in ways.schedules.items():
            own, most_alike = ways.services[day], np.abs(trips - len(schedule.trip)).argmin()
            known.survey[day] = models.index(own) if own in models else most_alike
            known.is_surveyed[day] = ways.has_all_walks and own in models
        return [ways.schedules[each] for each in models], max(samples // len(models), LEAST_SAMPLES)

    def _sum_up(self, here: int, rows: Ints) -> None:
        """Of the [search, to] journeys from `here`."""
        is_way = rows[..., ARRIVE] < NEVER
        rides, waited = (rows[..., ARRIVE] - rows[..., start] for start in (SET_OUT, READY))
        is_usual = is_way & (waited <= waited.min(axis=0) + GAP_SECONDS)
        seen, self._most[here] = np.flatnonzero(is_way.any(axis=0)), waited.max(axis=0)
        for means, cells in ((self._usual, waited), (self._meters, rows[..., METERS])):
            means[here, seen] = cells[:, seen].mean(axis=0, where=is_usual[:, seen])
        self._waits[here] = (waited - rides).max(axis=0, where=is_way, initial=0)
        least = rides.min(axis=0, where=is_way, initial=NEVER)
        if not self._ways.has_all_walks:
            self._least[here, seen] = least[seen] * BOUND_OF_SAMPLES

    def _measure_walks(self) -> None:
        """At once, those that the search would ask for one by one. Some then need no ride."""
        known = self._known
        straight, walks = known.unmeasured_seconds[self._legs], known.walk_seconds[self._legs]
        is_beaten = (self._usual > 0) & (self._most < straight - MIN_SAVING_SECONDS)
        is_needed = (straight < NEVER) & (~is_beaten | (straight <= known.longest_walked))
        self._journeys.measure(*np.nonzero(is_needed))
        longest = np.maximum(self._least + MIN_SAVING_SECONDS, known.longest_walked)
        self._usual[is_needed & (walks <= longest)] = 0

    def _fill_sparse_legs(self, first: int, last: int, deadline: Deadline) -> None:
        """A sample says little of an hourly bus, and one from or to a day's end matters most."""
        ways, places = self._ways, len(self._ways.trip.places)
        waits = self._waits * (self._usual > 0)
        waits[:places, :places] = 0
        legs = sorted(np.argwhere(waits > SPARSE_SECONDS).tolist(), key=lambda leg: -waits[*leg])
        with self._journeys.rationed(0.4, deadline) as rationed:
            for (here, there), day in product(legs, {ways.services[day] for day in ways.schedules}):
                ready = first
                while ready < last and not rationed.has_passed():
                    ready = self._journeys.find(day, here, there, ready) + 1
