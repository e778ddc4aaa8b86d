"""Before a search: all the journeys from each point through the day, or a sample of them."""

from collections import Counter
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from tripsmith.deadline import Deadline
from tripsmith.model.legs import LegTable
from tripsmith.model.problem import NEVER
from tripsmith.rules.rides import SURVEY_SLOTS
from tripsmith.transit.departures import ARRIVE, METERS, READY, SET_OUT, Journeys
from tripsmith.transit.raptor import Ints, Targets
from tripsmith.transit.service_day import ints
from tripsmith.travel.estimate import coordinates, estimate_seconds, straight_km

SURVEY_WORK = 400_000
"""Of `Ways.search_work`."""
LEAST_SAMPLES = 4
MOST_KEPT = 2_000_000
"""Journeys. Of more, only each leg's usual time is kept."""
GAP_SECONDS = 90 * 60
"""A departure that takes this much longer than the quickest falls in a gap of the service."""
USUAL_WALK_METERS = 800
"""To and from the stops of a journey that is only estimated."""
BOUND_OF_SAMPLES, BOUND_OF_ESTIMATE = 0.8, 0.4
"""The shares of their times that no journey is expected to beat."""
_GOLDEN_RATIO = (5**0.5 - 1) / 2


class Survey:
    """Until it is `run`, rides are guessed from their distance."""

    def __init__(self, journeys: Journeys) -> None:
        self._journeys, self._ways = journeys, journeys.ways
        trip = self._ways.trip
        seconds = estimate_seconds(straight_km(coordinates(trip.nodes)), "transit")
        self._usual = ints(np.where(self._ways.may_ride, seconds + trip.extra_seconds, 0))
        self._meters = np.full_like(self._usual, USUAL_WALK_METERS)
        self._least = ints(self._usual * BOUND_OF_ESTIMATE)
        self._least_meters = np.zeros_like(self._usual)

    def table(self) -> LegTable:
        """Of lower bounds. It also gives the kernels their guesses."""
        known, walks, may_ride = self._journeys.known, self._ways.unridden, self._ways.may_ride
        nodes = (slice(len(may_ride)),) * 2
        known.usual_seconds[nodes], known.usual_meters[nodes] = self._usual, self._meters
        is_ridden = may_ride & (self._least < walks.seconds)

        def or_walked(cells: Ints, on_foot: Ints) -> Ints:
            is_only_way = walks.seconds >= NEVER
            return np.where(is_ridden & (is_only_way | (cells < on_foot)), cells, on_foot)

        return replace(
            walks,
            seconds=or_walked(self._least, walks.seconds),
            walk_meters=or_walked(self._least_meters, walks.walk_meters),
            usual=or_walked(self._usual, walks.seconds),
            is_scheduled=True,
        )

    def run(self, deadline: Deadline) -> None:
        ways, known, count = self._ways, self._journeys.known, len(self._usual)
        work = count * ways.search_work(ways.ridden_days[0], targets=count)
        samples = min(SURVEY_WORK // work, MOST_KEPT // count**2)
        services = Counter(ways.services[day] for day in ways.ridden_days)
        most = min(max(samples // LEAST_SAMPLES, 1), SURVEY_SLOTS)
        models = [service for service, _ in services.most_common(most)]
        is_kept = count**2 * LEAST_SAMPLES <= MOST_KEPT
        for day in ways.ridden_days:
            own = ways.services[day]
            model = own if own in models else ways.most_alike(day, models)
            known.survey[day] = models.index(model)
            known.is_surveyed[day] = is_kept and model == own
        samples = max(samples // len(models), LEAST_SAMPLES)
        is_complete = all(known.is_surveyed[ways.ridden_days])
        targets = ways.router(models[0]).targets(np.arange(count))
        # The days' ends come last among the nodes, and matter most.
        for here in np.flatnonzero(ways.may_ride.any(axis=1))[::-1].tolist():
            if deadline.has_passed():
                return
            found = []
            for slot, model in enumerate(models):
                rows, is_new, is_whole = self._sweep(model, here, targets, samples)
                is_complete &= is_whole
                if is_kept:
                    by_leg, counts = rows.swapaxes(0, 1)[is_new.T], is_new.sum(axis=0)
                    known.surveyed[slot, here, :count] = self._journeys.store(by_leg, counts)
                found.append(rows[:-1])
            self._sum_up(here, np.concatenate(found), is_complete)
        self._journeys.is_complete = is_complete

    def _sweep(
        self, service: int, here: int, targets: Targets, samples: int
    ) -> tuple[Ints, NDArray[np.bool_], bool]:
        """[search, to]: a journey, and whether it is a new one. Also whether none was skipped."""
        ways, may_ride = self._ways, self._ways.may_ride[here]
        days = [ways.days[day] for day in ways.ridden_days]
        first = ready = min(day.start for day in days)
        last = max(ways.last_arrival if day.may_return_late else day.end for day in days)
        targets.deadline[:] = ways.last_arrival * may_ride
        rows, is_new, is_whole = [], [], True
        covered, spare = np.where(may_ride, -1, NEVER), samples // 8
        while ready < last:
            rows.append(ways.search(ways.router(service), ways.trip.exit_of(here), targets, ready))
            is_new.append(covered < ready)
            covered = np.where(is_new[-1], rows[-1][:, SET_OUT], covered)
            # Uneven steps keep time with no bus.
            step = len(rows) - spare + (len(rows) + here) * _GOLDEN_RATIO % 1 - 0.5
            ready = max(covered.min() + 1, int(first + (last - first) * step / (samples - spare)))
            is_whole &= ready == covered.min() + 1 or covered.min() >= last
        rows.append(np.tile(self._journeys.last, (len(covered), 1)))
        is_new.append((covered < NEVER) | ~may_ride)
        return np.array(rows), np.array(is_new), is_whole

    def _sum_up(self, here: int, rows: Ints, is_complete: bool) -> None:
        """Of the [search, to] journeys from `here`."""
        is_way = rows[..., ARRIVE] < NEVER
        rides, waited = (rows[..., ARRIVE] - rows[..., start] for start in (SET_OUT, READY))
        least = rides.min(axis=0, where=is_way, initial=NEVER)
        is_usual = is_way & (waited <= waited.min(axis=0) + GAP_SECONDS)
        seen = np.flatnonzero(is_way.any(axis=0))
        for means, cells in ((self._usual, waited), (self._meters, rows[..., METERS])):
            means[here, seen] = cells[:, seen].mean(axis=0, where=is_usual[:, seen])
        self._least[here, seen] = least[seen] * (1 if is_complete else BOUND_OF_SAMPLES)
        if is_complete:
            self._least[here] = least
            self._least_meters[here] = rows[..., METERS].min(axis=0, where=is_way, initial=NEVER)
