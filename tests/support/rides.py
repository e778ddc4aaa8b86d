"""Short ways to write rides, and to read a day that has them."""


def at(id_, lat, lon, **fields):
    return {"id": id_, "lat": lat, "lon": lon, **fields}


def ride(mode, origin, to, day, depart, arrive, **fields):
    times = {"day" if isinstance(day, int) else "date": day, "depart": depart, "arrive": arrive}
    return {"mode": mode, "from": origin, "to": to, **times, **fields}


def told(day):
    return [stop["purpose"] or stop["id"] or stop["name"] for stop in day["stops"]]


def ride_of(day):
    return next(stop for stop in day["stops"] if stop["kind"] == "ride")


def ends(plan):
    return [(day["from"]["id"], day["to"]["id"]) for day in plan["days"]]
