"""Whether a region's timetables cover a trip."""

from collections.abc import Iterator, Sequence
from datetime import date

from tripsmith.errors import Fault, RequestError
from tripsmith.model.trip import Notice, Trip
from tripsmith.text import listed, quoted
from tripsmith.transit.network import FeedSummary


def dates_of(trip: Trip) -> dict[int, date]:
    """Of the days by transit. Empty without a `start_date`."""
    days = (day for day in range(len(trip.days)) if trip.mode_on(day) == "transit")
    return {day: on for day in days if (on := trip.date_of(day))}


def check_dates(trip: Trip, feeds: Sequence[FeedSummary]) -> None:
    """Raise RequestError unless some feed covers each day."""
    spans = listed(sorted({_span(feed) for feed in feeds}))
    if not (dates := dates_of(trip)):
        cause = "Transit follows each date's own timetable, so it needs a `start_date`."
    elif outside := [day for day in dates if not any(_covers(feed, dates[day]) for feed in feeds)]:
        cause = f"There is no timetable for day {outside[0] + 1}, {dates[outside[0]]}."
    else:
        return
    detail = f"{cause} The region's timetables cover {spans}."
    raise RequestError([Fault("/start_date", detail, "no_travel_time")])


def lapsed_feed_notices(trip: Trip, feeds: Sequence[FeedSummary]) -> Iterator[Notice]:
    for feed in feeds:
        if outside := [str(on) for on in dates_of(trip).values() if not _covers(feed, on)]:
            message = (
                f"The timetable {quoted(feed.name)} covers {_span(feed)}, so its lines are not "
                f"used on {listed(outside)}."
            )
            yield Notice("timetable_out_of_date", message)


def _covers(feed: FeedSummary, on: date) -> bool:
    return feed.first_date <= on <= feed.last_date


def _span(feed: FeedSummary) -> str:
    if feed.first_date == feed.last_date:
        return f"only {feed.first_date}"
    return f"{feed.first_date} to {feed.last_date}"
