"""`tripsmith jobs`"""

import json
import time
from pathlib import Path

import click
from redis import Redis

from tripsmith.service.jobs.job import STATUSES, Job
from tripsmith.service.jobs.overview import newest_jobs, read_jobs, stored_clients
from tripsmith.service.jobs.store import JobStore
from tripsmith.shapes import encode
from tripsmith_cli.operating import data_dir_option, echo_table, service_redis

CANCEL_GRACE_SECONDS = 2


@click.group()
def jobs() -> None:
    """List, show and cancel the jobs of all clients."""


@jobs.command("list")
@click.option("--client", help="Only this client's.")
@click.option("--status", type=click.Choice(STATUSES))
@click.option("--limit", type=click.IntRange(1, 100_000), default=50, show_default=True)
@click.option("--json", "as_json", is_flag=True, help="One JSON object a line.")
@data_dir_option
def list_jobs(
    client: str | None, status: str | None, limit: int, as_json: bool, data_dir: Path
) -> None:
    """List jobs, newest first."""
    with service_redis(data_dir) as redis:
        found = newest_jobs(redis, [client] if client else stored_clients(redis), status, limit)
    if as_json:
        for each in found:
            click.echo(json.dumps(_described(each)))
    else:
        header = ("ID", "CLIENT", "STATUS", "CREATED (UTC)", "PROGRESS", "ATTEMPTS", "ERROR")
        echo_table(header, [_row(each) for each in found])


@jobs.command()
@click.argument("job_id")
@click.option("--result", "with_result", is_flag=True, help="Add the plan.")
@click.option("--request", "with_request", is_flag=True, help="Add the request as it was sent.")
@data_dir_option
def show(job_id: str, with_result: bool, with_request: bool, data_dir: Path) -> None:
    """Print a job as JSON, with its client and its worker."""
    with service_redis(data_dir) as redis:
        owned = _find(redis, job_id)
        described, store = _described(owned), JobStore(redis, owned.client)
        if with_request:
            inputs, _ = store.inputs(job_id)
            described["request"] = inputs.request if inputs.are_kept else None
        if with_result:
            job = store.get(job_id)
            described["result"] = json.loads(job.result_json) if job and job.result_json else None
    click.echo(json.dumps(described, indent=2))


@jobs.command()
@click.argument("job_ids", nargs=-1, required=True)
@data_dir_option
def cancel(job_ids: tuple[str, ...], data_dir: Path) -> None:
    """Stop jobs as their clients could. Each keeps its best plan, and its webhook is sent."""
    with service_redis(data_dir) as redis:
        found = [_find(redis, job_id) for job_id in job_ids]
        # The newest first, or the queued ones would start as the running ones end.
        for owned in sorted(found, key=lambda each: -each.position):
            store, job_id = JobStore(redis, owned.client), owned.id
            job: Job | None = store.cancel(job_id)
            deadline = time.monotonic() + CANCEL_GRACE_SECONDS
            while job and not job.is_finished:
                time.sleep(0.05)
                job = store.get(job_id) if time.monotonic() < deadline else store.force_cancel(job)
            already = " (already)" if owned.is_finished else ""
            click.echo(f"{job_id} {job.status if job else 'deleted'}{already}")


def _find(redis: Redis, job_id: str) -> Job:
    for owned in read_jobs(redis, [job_id]):
        return owned
    raise click.ClickException(f"There is no job {job_id}. It may have expired.")


def _described(job: Job) -> dict[str, object]:
    return {"client": job.client, "worker": job.worker, **json.loads(encode(job.summary()))}


def _row(job: Job) -> tuple[object, ...]:
    created, progress = f"{job.created_at:%Y-%m-%dT%H:%M:%S}", f"{job.progress.fraction:.0%}"
    error = job.error.code if job.error else ""
    return job.id, job.client, job.status, created, progress, job.attempts, error
