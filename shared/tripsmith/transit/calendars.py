"""Which services run on a date."""

from collections.abc import Iterable
from datetime import date

import numpy as np
from numpy.typing import NDArray

from tripsmith.transit.network import Records


def running(services: Records, exceptions: Records, day: int) -> NDArray[np.bool_]:
    """[service], on the date with the ordinal `day`."""
    runs: NDArray[np.bool_] = (services["weekdays"] >> (day - 1) % 7 & 1).astype(np.bool_)
    runs &= (services["first_day"] <= day) & (day <= services["last_day"])
    that_day = exceptions[exceptions["day"] == day]
    runs[that_day["service"]] = that_day["runs"]
    return runs


def service_dates(
    services: Records, exceptions: Records, used: NDArray[np.int32]
) -> tuple[date, date] | None:
    """The first and the last date on which any of the `used` services runs."""
    exceptions = exceptions[np.isin(exceptions["service"], used)]
    days = exceptions["day"][exceptions["runs"] == 1].tolist()
    removed = set(exceptions[exceptions["runs"] == 0][["service", "day"]].tolist())

    def first_run(service: int, weekdays: int, among: Iterable[int]) -> list[int]:
        runs = (d for d in among if weekdays >> (d - 1) % 7 & 1 and (service, d) not in removed)
        return [day] if (day := next(runs, None)) else []

    for service in np.unique(used).tolist():
        _, weekdays, first, last = services[service].tolist()
        if weekdays:
            days += first_run(service, weekdays, range(first, last + 1))
            days += first_run(service, weekdays, range(last, first - 1, -1))
    return (date.fromordinal(min(days)), date.fromordinal(max(days))) if days else None
