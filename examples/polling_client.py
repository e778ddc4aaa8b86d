"""Submit a trip, show the search's progress, and print the plan.

    python examples/polling_client.py examples/trip.json --calendar trip.ics

Set TRIPSMITH_API_KEY if the server needs a key. Ctrl-C cancels and prints the best plan so far.
"""

import argparse
import json
import os
import sys
import uuid
from pathlib import Path
from typing import Any

import requests
from requests.adapters import HTTPAdapter, Retry

Json = dict[str, Any]


class Client:
    def __init__(self, url: str, key: str | None) -> None:
        self.url = url.rstrip("/")
        self.session = requests.Session()
        if key:
            self.session.headers["Authorization"] = f"Bearer {key}"
        # Retry honours Retry-After. Repeating a POST is safe, thanks to the Idempotency-Key.
        retry = Retry(5, backoff_factor=0.2, status_forcelist=[429, 503], allowed_methods=None)
        self.session.mount(self.url, HTTPAdapter(max_retries=retry))

    def send(self, method: str, path: str, **options: Any) -> requests.Response:
        reply = self.session.request(method, self.url + path, timeout=30, **options)
        if reply.headers.get("Content-Type", "").startswith("application/problem+json"):
            problem = reply.json()
            faults = [f"{each['pointer']}: {each['detail']}" for each in problem.get("errors", [])]
            sys.exit("\n".join([f"{problem['code']}: {problem['detail']}", *faults]))
        reply.raise_for_status()
        return reply

    def submit(self, trip: Json) -> Json:
        headers = {"Idempotency-Key": str(uuid.uuid4())}
        return self.send("POST", "/v1/jobs", json=trip, headers=headers).json()

    def follow(self, job: Json) -> Json:
        while job["status"] in ("queued", "running"):
            print(f"{job['status']} {job['progress']['fraction']:.0%}", file=sys.stderr)
            # The server answers as soon as the job ends, or else after a second.
            job = self.send("GET", f"/v1/jobs/{job['id']}", headers={"Prefer": "wait=1"}).json()
        return job


def printable(name: str) -> str:
    """A name is a user's text, and could hold commands for the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in name)


def print_plan(result: Json) -> None:
    for day in result["days"]:
        print(f"Day {day['day']} {day['date'] or ''}")
        for stop in day["stops"]:
            print(f"  {stop['start'][:5]}-{stop['end'][:5]} {printable(stop['name'])}")
    for place in result["skipped"]:
        print(f"Left out: {printable(place['name'])}. {place['message']}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("trip", type=Path, help="a request, as JSON")
    parser.add_argument("--url", default="http://127.0.0.1:8000")
    parser.add_argument("--calendar", type=Path, help="also save the plan to this .ics file")
    parser.add_argument("--webhook", help="also have this URL called, signed with WEBHOOK_SECRET")
    arguments = parser.parse_args()

    try:
        trip = json.loads(arguments.trip.read_bytes())
    except ValueError as error:
        sys.exit(f"{arguments.trip} is not JSON in UTF-8 or UTF-16: {error}")
    if arguments.webhook:
        if "WEBHOOK_SECRET" not in os.environ:
            parser.error("--webhook needs WEBHOOK_SECRET, as webhook_receiver.py prints it")
        trip["webhook"] = {"url": arguments.webhook, "secret": os.environ["WEBHOOK_SECRET"]}
    client = Client(arguments.url, os.environ.get("TRIPSMITH_API_KEY"))
    job = client.submit(trip)
    path = f"/v1/jobs/{job['id']}"
    try:
        job = client.follow(job)
    except KeyboardInterrupt:
        job = client.follow(client.send("POST", f"{path}/cancel").json())

    if job["status"] == "failed" or not job["result"]:
        sys.exit(job["error"]["message"] if job["error"] else "Cancelled before there was a plan.")
    print_plan(job["result"])
    if arguments.calendar:
        arguments.calendar.write_bytes(client.send("GET", f"{path}/itinerary.ics").content)


if __name__ == "__main__":
    try:
        main()
    except OSError as error:
        sys.exit(str(error))
