"""A revision's result: the search's, with what changed and with the part that is over."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from msgspec.structs import replace

from tripsmith.errors import PlanningError, RequestError
from tripsmith.exports.calendar_ids import next_calendar
from tripsmith.model.itinerary import Lineage, Remedy, Result, Skipped, Summary
from tripsmith.model.trip import Trip
from tripsmith.model.worth import worth
from tripsmith.planning.assumptions import Settled
from tripsmith.planning.planner import solve
from tripsmith.planning.reports import OnProgress
from tripsmith.planning.result import summary_of
from tripsmith.request.layout import lay_out
from tripsmith.request.spec import TripSpec
from tripsmith.revisions.basis import Basis
from tripsmith.revisions.changes import changes
from tripsmith.revisions.past import Past
from tripsmith.revisions.under_way import BOOKING_MISSED, given_way, unmet_demands
from tripsmith.shapes import from_json, to_json
from tripsmith.travel.osrm import Roads

_MISSED = "Its booking has passed or is out of reach."


def solve_spec(
    spec: TripSpec,
    basis: Basis | None,
    roads: Roads | None,
    on_progress: OnProgress | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Result:
    """Plan a stored spec. With a `basis`, every result is told as a revision's."""
    if basis is None:
        settled = Settled(spec, lay_out(spec))
        return solve(settled, on_progress=on_progress, should_stop=should_stop, roads=roads)
    if basis.standing:
        labelled = replace(basis.standing, title=spec.title or None, currency=spec.currency)
        return _with_lineage(labelled, basis)
    revised = partial(
        _revised, basis=basis, roads=roads, on_progress=on_progress, should_stop=should_stop
    )
    if not basis.placed:
        return revised(basis.searched(spec))
    try:
        placed = revised(basis.searched(spec, is_firm=True))
    except (PlanningError, RequestError):
        placed = revised(basis.searched(spec))
    toll = partial(_toll, spec, basis)
    if any(toll(placed)):  # The stops that it passes were not demanded, and may make way.
        with suppress(PlanningError, RequestError):
            loose = revised(replace(basis, placed=()).searched(spec))
            return min(placed, loose, key=toll)
    return placed


def _toll(spec: TripSpec, basis: Basis, result: Result) -> tuple[int, ...]:
    """Stops on the wrong side of a placed one, own stops that are lost, and days past the pace."""
    wanted, crossed = spec.initial_routes or (), 0
    for was, route in zip(wanted, result.routes, strict=False):
        kept = [id_ for id_ in route if id_ in was]
        for id_ in set(basis.placed).intersection(kept):
            ahead = set(was[: was.index(id_)]).intersection(kept)
            crossed += len(ahead.symmetric_difference(kept[: kept.index(id_)]))
    lost = sum(not each.suggested and each.id in basis.day_of for each in result.skipped)
    return crossed, lost, sum(each.code == "pace_exceeded" for each in result.warnings)


def _revised(
    spec: TripSpec,
    basis: Basis,
    roads: Roads | None,
    on_progress: OnProgress | None,
    should_stop: Callable[[], bool],
) -> Result:
    whole = lay_out(spec)

    def told(result: Result) -> Result:
        return _with_lineage(_with_past(result, basis.past, whole) if basis.past else result, basis)

    trip = basis.left_of(whole, roads)
    while True:  # Each round gives up a demand, or ends.
        try:
            result = solve(
                Settled(spec, trip),
                on_progress=on_progress
                and (lambda progress, so_far: on_progress(progress, told(so_far))),
                should_stop=should_stop,
                roads=roads,
                # The traveller did not write these routes, and `changes` tells what became of them.
                checks_initial_routes=False,
            )
            return told(result)
        except PlanningError as error:
            best = from_json(Result, error.result)
            if (eased := _eased(trip, error.code, best, basis)) is trip:
                best = to_json(told(best))
                raise PlanningError(error.code, error.message, error.places, best) from None
            trip = eased


def _eased(trip: Trip, code: str, best: Result, basis: Basis) -> Trip:
    """Real rides, or two demands together, can make a traveller late whom no check found to be.

    A revision that brings demands of its own is told of their clash, and loses no booking to it.
    """
    has_demands = basis.firm_places or basis.has_firm_groups
    if not basis.past or code == "invalid_plan" or (has_demands and code != "transfer_impossible"):
        return trip
    today = basis.past.now.day - 1
    return given_way(trip, unmet_demands(trip, code, best.day_of, today), today, ())


def _with_lineage(result: Result, basis: Basis) -> Result:
    return replace(
        result,
        changes=changes(basis.before, basis.day_of, result),
        revision=Lineage(basis.number, basis.declined, next_calendar(basis.calendar, result)),
    )


def _with_past(searched: Result, past: Past, whole: Trip) -> Result:
    today, *later = searched.days[len(past.earlier_days) :]
    stops = tuple(stop for stop in today.stops if stop.kind != "break" or stop.start != stop.end)
    days = (*past.earlier_days, replace(today, stops=stops, done=past.done), *later)
    missed = {each.ids[0] for each in searched.warnings if each.code == BOOKING_MISSED}

    def retold(place: Skipped) -> Skipped:
        if place.id in missed:
            return replace(place, reason="closed", message=_MISSED, cause=_MISSED)
        return replace(place, remedies=tuple(_for_whole_day(r, past) for r in place.remedies))

    done_ids = past.done_ids
    skipped = tuple(retold(place) for place in searched.skipped if place.id not in done_ids)
    result = replace(searched, days=days, skipped=skipped, now=past.now)
    return replace(result, summary=_whole_summary(result, past, whole))


def _for_whole_day(remedy: Remedy, past: Past) -> Remedy:
    """The search's busy limit is for what is left of today, and a request's for all of it."""
    if remedy.day != past.now.day or remedy.max_busy_minutes is None:
        return remedy
    seconds = round(remedy.max_busy_minutes * 60) + sum(stop.busy_seconds for stop in past.done)
    return replace(remedy, max_busy_minutes=math.ceil(seconds / 60))


def _whole_summary(result: Result, past: Past, whole: Trip) -> Summary:
    left, done_ids = result.summary, past.done_ids
    values = worth(whole.places, whole.interests or {})
    done_worth = values[[place.id in done_ids for place in whole.places]].sum()
    return summary_of(
        result.days,
        requested=left.requested,
        most_that_fit=(left.most_that_fit or 0) + len(past.visits),
        worth_share=(left.worth_share or 0) + float(done_worth / (values.sum() or 1)),
        duration_seconds=left.duration_seconds + sum(d.end - d.start for d in past.earlier_days),
        late_seconds=left.late_seconds,
    )
