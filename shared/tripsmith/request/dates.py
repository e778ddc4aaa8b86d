"""A trip's dates, and the day or the date on which something is booked."""

from datetime import date, timedelta

from tripsmith.errors import Faults, refusal
from tripsmith.limits import MAX_DAYS
from tripsmith.request.spec import TripSpec
from tripsmith.text import counted, quoted


def check_dates(spec: TripSpec) -> None:
    if not spec.end_date:
        return
    if (count := spec.day_on(spec.end_date)) is None:
        raise refusal("/start_date", "Required with `end_date`.", "required")
    if count < 1:
        detail = f"{spec.end_date} is before the `start_date`, {spec.start_date}."
        raise refusal("/end_date", detail, "contradiction")
    span = f"From {spec.start_date} to {spec.end_date} is {counted(count, 'day')}"
    if count > MAX_DAYS:
        raise refusal("/end_date", f"{span}, and a trip may have {MAX_DAYS}.", "over_limit")
    if count != len(spec.each_day):
        detail = f"{span}, but `days` has {len(spec.each_day)}."
        raise refusal("/end_date", detail, "conflicting_fields")


def check_day(day: int, day_count: int, pointer: str, faults: Faults) -> None:
    if day > day_count:
        faults.add(pointer, f"The trip's last day is day {day_count}.", "beyond_trip")


def check_booked_day(
    spec: TripSpec, name: str, day: int | None, on: date | None, pointer: str, faults: Faults
) -> None:
    """`pointer` is that of whatever, called `name`, has this `day` or `date`."""
    count, first = len(spec.each_day), spec.start_date
    check_day(day or 1, count, f"{pointer}/day", faults)
    if not on:
        return
    if day:
        faults.add(f"{pointer}/date", "Give either `day` or `date`.", "conflicting_fields")
    elif not first:
        faults.add(f"{pointer}/date", "This needs the trip's `start_date`.", "required")
    elif not first <= on <= first + timedelta(count - 1):
        last = first + timedelta(count - 1)
        detail = f"{quoted(name)} is booked for {on}, but the trip is from {first} to {last}."
        faults.add(f"{pointer}/date", detail, "beyond_trip")
