"""`tripsmith serve --demo`: the example trip, planned over HTTP as any client would."""

from typing import Any

import click
import requests
from rich.console import Console

from tripsmith_cli.supervisor import Supervisor

TIMEOUT_SECONDS = 10


def run_demo(session: requests.Session, url: str, supervisor: Supervisor) -> None:
    """A demo that fails is no reason to stop serving."""
    from tripsmith.example import example_request
    from tripsmith.exports.table import timetable

    job: dict[str, Any] = {}

    def ask(method: str, path: str, body: Any = None) -> bool:
        reply = session.request(
            method, url + path, json=body, headers={"Prefer": "wait=1"}, timeout=TIMEOUT_SECONDS
        )
        reply.raise_for_status()
        job.update(reply.json())
        return job["finished_at"] is not None

    try:
        ask("POST", "/v1/jobs", example_request())
        supervisor.watch(lambda: ask("GET", f"/v1/jobs/{job['id']}"))
    except requests.RequestException as error:
        click.echo(f"The example trip was not planned: {error}", err=True)
        return
    if job["status"] != "succeeded":
        click.echo(f"The example trip was not planned: see {url}/v1/jobs/{job['id']}", err=True)
        return
    click.echo(f"\n{job['metadata']['note']}")
    Console().print(timetable(job["result"]))
    click.echo(f"\nThe same plan as JSON: {url}/v1/jobs/{job['id']}")
    click.echo(f"On a map:              {url}/v1/jobs/{job['id']}/itinerary.html\n")
