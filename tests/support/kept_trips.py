"""Trips on an api in this process."""

from icalendar import Calendar

from tests.support.jobs import solve_next

PLACES = b"id,name,lat,lon\na,Abbey,48.85,2.34\nb,Bridge,48.86,2.35\nc,Castle,48.85,2.36\n"
HOTEL = {"name": "Inn", "lat": 48.855, "lon": 2.35}


class Trips:
    """An api whose jobs run when a test says so."""

    def __init__(self, api, redis):
        self.api, self.redis = api, redis

    def make(self, body):
        reply = self.api.post("/v1/trips", json=body)
        assert reply.status_code == 201, reply.json
        return self.settled(reply.json)

    def send(self, trip, body, status=202, **headers):
        route = "restore" if "version" in body else "edits"
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        reply = self.api.post(f"{path(trip)}/{route}", json=body, headers=headers)
        assert reply.status_code == status, reply.json
        return reply.json

    def edit(self, trip, **body):
        trip = self.settled(self.send(trip, body))
        assert trip["edits"][-1]["status"] == "applied", trip["edits"][-1]
        return trip

    def read(self, trip):
        return self.api.get(path(trip)).json

    def settled(self, trip):
        while (trip := self.read(trip))["pending"]:
            solve_next(self.redis)
        return trip

    def calendar(self, trip):
        events = Calendar.from_ical(self.api.get(f"{path(trip)}/itinerary.ics").data).events
        return {str(event["uid"]): event for event in events}


def path(trip):
    return f"/v1/trips/{trip['id']}"
