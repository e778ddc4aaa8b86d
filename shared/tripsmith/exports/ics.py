"""A calendar (RFC 5545): an event for each visit and break, in the time zone where it happens."""

import datetime as dt
import re
import uuid
from collections.abc import Iterator
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone, TimezoneDaylight, TimezoneStandard, vText

from tripsmith.exports.calendar_ids import cancelled, occasions, trip_identity
from tripsmith.exports.days import Day
from tripsmith.exports.options import ExportError, Options
from tripsmith.exports.steps import Ride, Stay, nearby_named, remarks
from tripsmith.exports.timeline import Timeline
from tripsmith.exports.zones import clock_changes, moment
from tripsmith.text import watch
from tripsmith.travel.zones import zone_info


def write(timeline: Timeline, options: Options) -> bytes:
    dated = [(day, day.date) for day in timeline.days if day.date]
    if not dated:
        raise ExportError(
            "dates_required",
            "A calendar needs dates and this trip has none. Give a start_date such as 2027-05-10.",
        )
    calendar = Calendar()
    calendar.add("version", "2.0")
    calendar.add("prodid", "-//Tripsmith//Itinerary//EN")
    calendar.add("x-wr-calname", _Text(timeline.heading))
    if about := " ".join(filter(None, [timeline.hotel_advice, timeline.attribution])):
        calendar.add("x-wr-caldesc", _Text(about))
    for zone in timeline.timezones:
        calendar.add_component(_timezone(zone_info(zone), dated[0][1], dated[-1][1]))
    trip = trip_identity(timeline)
    for key, event in _events(timeline, dated[0][1]):
        event.add("uid", str(uuid.uuid5(trip, key)))
        event.add("dtstamp", options.planned_at.astimezone(dt.UTC))
        if timeline.revision:  # Calendars ignore an event that they have unless this has risen.
            event.add("sequence", timeline.revision.number)
        calendar.add_component(event)
    written: bytes = calendar.to_ical()
    return written


def _events(timeline: Timeline, first_date: dt.date) -> Iterator[tuple[str, Event]]:
    for key, number, index in occasions(timeline):
        day, step = timeline.days[number], timeline.days[number].timeline[index]
        event = _event(timeline, day, step)
        _add_times(event, first_date + dt.timedelta(day.day - 1), day, step)
        yield key, event
    # An import never removes an event, so one that has left the plan is cancelled.
    zone = zone_info(timeline.timezone) if timeline.timezone else None
    for key, (number, start) in cancelled(timeline).items():
        event = Event()
        event.add("summary", "No longer in the plan")
        event.add("status", "CANCELLED")
        event.add("dtstart", moment(first_date + dt.timedelta(number - 1), start, zone))
        yield key, event


def _event(timeline: Timeline, day: Day, step: Ride | Stay) -> Event:
    event = Event()
    point = step.to if isinstance(step, Ride) else step.at
    summary = f"{step.verb} to {point.name}" if isinstance(step, Ride) else point.name
    event.add("summary", _Text(summary))
    event.add("description", _Text("\n".join(filter(None, _notes(timeline, day, step)))))
    if isinstance(step, Stay) and step.at.url:
        event.add("url", step.at.url)
    if step.kind != "break":
        event.add("location", _Text(step.where if isinstance(step, Stay) else point.name))
        if point.position:
            event["geo"] = _Geo("{:.6f};{:.6f}".format(*point.position))
    return event


def _notes(timeline: Timeline, day: Day, step: Ride | Stay) -> Iterator[str | None]:
    stay = step if isinstance(step, Stay) else None
    yield f"Day {day.day}" + (f", stop {stay.number}" if stay and stay.number else "")
    marks = ", ".join(stay.marks) if stay else ""
    yield marks[:1].upper() + marks[1:]
    yield day.caveat
    yield day.holiday and f"Public holiday: {day.holiday}"
    if stay:
        stop = stay.at
        yield f"Cost: {timeline.price(stop.cost)}" if stop.cost else None
        yield None if stop.rating is None else f"Rating: {stop.rating:g}"
        yield from remarks(stop)
        yield stop.url  # Some calendars do not show an event's own URL.
        yield from (f"Nearby: {eatery}" for eatery in nearby_named(stop))
    for ride in day.rides:
        # A visit tells of the ride to it, and the day's last of the ride home too.
        if ride.stop == step.stop or (stay and ride.stop is None and ride.from_stop == stay.stop):
            yield (
                f"{ride.verb} from {ride.origin.name} to {ride.to.name} "
                f"at {watch(ride.start)} ({', '.join([ride.extent, *ride.marks])})"
            )
            yield from map(str, ride.legs)
            yield ride.directions_url
    yield timeline.attribution


def _add_times(event: Event, date: dt.date, day: Day, step: Ride | Stay) -> None:
    """Without a zone the times float: every viewer shows them unchanged."""
    if isinstance(step, Ride):
        name, start_at, end_at = step.to.timezone, step.start_at, day.end_at
    else:
        name = (step.at.ride.to if step.at.ride else step.at).timezone
        start_at, end_at = step.at.start_at, step.at.end_at
    zone = zone_info(name) if name else None
    # A ride into another zone starts by the clock that it leaves.
    begins = step.start + step.clock_shift_seconds
    start, end = moment(date, begins, zone), moment(date, step.end, zone)
    if zone and start_at and end_at:
        start, end = start_at.astimezone(zone), end_at.astimezone(zone)
    if end <= start:
        # The step began in the hour that a clock change skips, or takes no time.
        end = start + dt.timedelta(seconds=step.end - begins)
    if isinstance(step, Stay) and step.at.timezone and zone:
        start = start.astimezone(zone_info(step.at.timezone))
    event.add("dtstart", start)
    if end > start:
        event.add("dtend", end)


def _timezone(zone: ZoneInfo, first: dt.date, last: dt.date) -> Timezone:
    """The zone's offsets from a year before the trip to a year after.

    icalendar's own `Timezone.from_tzinfo` starts summer time an hour late.
    """
    begin = dt.datetime(first.year - 1, 1, 1, tzinfo=dt.UTC)
    end = dt.datetime(last.year + 1, 12, 31, tzinfo=dt.UTC)
    component = Timezone()
    component.add("tzid", zone.key)
    for onset in (begin, *clock_changes(zone, begin, end)):
        before = (onset - dt.timedelta(seconds=1)).astimezone(zone).utcoffset() or dt.timedelta()
        after = onset.astimezone(zone)
        observance = TimezoneDaylight() if after.dst() else TimezoneStandard()
        observance.add("dtstart", (onset + before).replace(tzinfo=None))
        observance.add("tzoffsetfrom", before)
        observance.add("tzoffsetto", after.utcoffset())
        observance.add("tzname", after.tzname())
        component.add_component(observance)
    return component


class _Text(vText):
    r"""icalendar would turn the `\N` in a name such as `A\North` into a line break."""

    def to_ical(self) -> bytes:
        return re.sub(r"[\\;,]", r"\\\g<0>", self).replace("\n", r"\n").encode()


class _Geo(vText):
    """icalendar would write a longitude in Greenwich as `1e-05`, which calendars refuse."""

    def to_ical(self) -> bytes:
        return self.encode()
