"""`tripsmith serve --demo`: the example trip, planned over HTTP as any client would."""

import os

import click
from rich.console import Console

from tripsmith import Client, PlanningError, RequestError, ServiceError
from tripsmith.example import example_request
from tripsmith.exports.table import timetable
from tripsmith.model.itinerary import Result
from tripsmith.model.migration import migrated
from tripsmith_cli.supervisor import Supervisor


def run_demo(url: str, key: str | None, supervisor: Supervisor) -> None:
    """A demo that fails is no reason to stop serving."""
    os.environ["no_proxy"] = "*"  # A proxy could not reach this machine's loopback.
    try:
        with Client(url, key, retries=0) as client:
            job = client.submit(example_request())
            supervisor.watch(lambda: client.status(job)["finished_at"] is not None)
            job = client.wait(job)
    except (PlanningError, RequestError, ServiceError) as error:
        click.echo(f"The example trip was not planned: {error}", err=True)
        return
    assert job["metadata"] and job["result"]
    click.echo(f"\n{job['metadata']['note']}")
    Console().print(timetable(migrated(Result, job["result"])))
    click.echo(f"\nThe same plan as JSON: {url}/v1/jobs/{job['id']}")
    click.echo(f"On a map:              {url}/v1/jobs/{job['id']}/itinerary.html\n")
