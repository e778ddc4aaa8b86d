"""A calendar (RFC 5545): an event for each visit and break, in the time zone where it happens."""

import datetime as dt
import re
import uuid
from collections.abc import Iterator
from zoneinfo import ZoneInfo

from icalendar import Calendar, Event, Timezone, TimezoneDaylight, TimezoneStandard, vText

from tripsmith.exports.calendar_ids import cancelled, occasions, sequence, trip_identity
from tripsmith.exports.days import Day
from tripsmith.exports.directions import directions_url
from tripsmith.exports.options import ExportError, Options
from tripsmith.exports.steps import Step
from tripsmith.exports.text import clock
from tripsmith.exports.timeline import Timeline
from tripsmith.exports.zones import clock_changes, moment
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
    calendar.add("x-wr-calname", _Text(timeline.title))
    if about := " ".join(filter(None, [timeline.hotel_advice, timeline.attribution])):
        calendar.add("x-wr-caldesc", _Text(about))
    for zone in timeline.timezones:
        calendar.add_component(_timezone(zone_info(zone), dated[0][1], dated[-1][1]))
    trip = trip_identity(timeline)
    for key, event in _events(timeline, dated[0][1]):
        event.add("uid", str(uuid.uuid5(trip, key)))
        event.add("dtstamp", options.planned_at.astimezone(dt.UTC))
        if sequence(timeline):
            event.add("sequence", sequence(timeline))
        calendar.add_component(event)
    written: bytes = calendar.to_ical()
    return written


def _events(timeline: Timeline, first_date: dt.date) -> Iterator[tuple[str, Event]]:
    for key, day, step in occasions(timeline):
        event = _event(timeline, day, step)
        _add_times(event, first_date + dt.timedelta(day.number - 1), step)
        yield key, event
    # An import never removes an event, so one that has left the plan is cancelled.
    zone = zone_info(timeline.timezone) if timeline.timezone else None
    for key, (number, start) in cancelled(timeline).items():
        event = Event()
        event.add("summary", "No longer in the plan")
        event.add("status", "CANCELLED")
        event.add("dtstart", moment(first_date + dt.timedelta(number - 1), start, zone))
        yield key, event


def _event(timeline: Timeline, day: Day, step: Step) -> Event:
    event = Event()
    name = step.spot.name
    event.add("summary", _Text(f"{step.verb} to {name}" if step.kind == "ride" else name))
    event.add("description", _Text("\n".join(filter(None, _notes(timeline, day, step)))))
    if step.spot.url:
        event.add("url", step.spot.url)
    if step.kind != "break":
        event.add("location", _Text(name))
        if step.spot.position:
            event["geo"] = _Geo("{:.6f};{:.6f}".format(*step.spot.position))
    return event


def _notes(timeline: Timeline, day: Day, step: Step) -> Iterator[str]:
    yield f"Day {day.number}" + (f", stop {step.number}" if step.number else "")
    if step.kind != "ride":
        marks = ", ".join(step.marks)
        yield marks[:1].upper() + marks[1:]
    yield day.caveat
    if day.holiday:
        yield f"Public holiday: {day.holiday}"
    if step.cost:
        yield f"Cost: {timeline.price(step.cost)}"
    if step.rating is not None:
        yield f"Rating: {step.rating:g}"
    yield from step.spot.remarks
    yield step.spot.url or ""  # Some calendars do not show an event's own URL.
    for eatery in step.nearby:
        yield f"Nearby: {eatery.spot.name} ({eatery.facts})"
    for ride in _rides_around(day, step):
        yield (
            f"{ride.verb} from {(ride.origin or day.origin).name} to {ride.spot.name} "
            f"at {clock(ride.start)} ({', '.join([ride.extent, *ride.marks])})"
        )
        yield from map(str, ride.legs)
        yield directions_url(ride) or ""
    yield timeline.attribution


def _rides_around(day: Day, step: Step) -> list[Step]:
    """The ride to a visit and, from the day's last visit, the ride home."""
    if step.kind != "visit":
        return [step] if step.kind == "ride" else []
    is_last = step is day.visits[-1]
    return [r for r in day.rides if r.spot == step.spot or (is_last and r.origin == step.spot)]


def _add_times(event: Event, date: dt.date, step: Step) -> None:
    """Without a zone the times float: every viewer shows them unchanged."""
    zone = zone_info(step.timezone) if step.timezone else None
    # A ride into another zone starts by the clock that it leaves.
    start = moment(date, step.start + step.clock_shift_seconds, zone)
    end = moment(date, step.end, zone)
    if zone and step.start_at and step.end_at:
        start, end = step.start_at.astimezone(zone), step.end_at.astimezone(zone)
    if end <= start:
        # The step began in the hour that a clock change skips, or takes no time.
        end = start + dt.timedelta(seconds=step.seconds + step.break_seconds)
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
