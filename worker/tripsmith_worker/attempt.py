"""One attempt at a job: the solve, and beside it the heartbeat that keeps its lease."""

import logging
import threading
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from contextvars import copy_context

from redis import RedisError

from tripsmith.environment import catalogs_folder
from tripsmith.errors import PlanningError, RequestError
from tripsmith.model.itinerary import Itinerary, Result
from tripsmith.revisions.report import solve_spec
from tripsmith.service.jobs.job import Fault, JobError, Progress
from tripsmith.service.jobs.leases import Lease, LeaseState, Report
from tripsmith.service.jobs.record import Status
from tripsmith.service.jobs.road_cache import operator_roads
from tripsmith.service.logs import logging_with
from tripsmith.service.trips.edits import with_inputs
from tripsmith.service.trips.trip import label_of
from tripsmith.shapes import from_json, shaped

BEAT_SECONDS = 0.2
"""It bounds how stale progress is and how long a cancel goes unseen."""
SHUTDOWN_GRACE_SECONDS = 2

log = logging.getLogger(__name__)


class Attempt:
    def __init__(self, lease: Lease, is_shutting_down: Callable[[], bool]) -> None:
        self._lease = lease
        self._is_shutting_down = is_shutting_down
        self._lease_state: LeaseState = "held"
        self._latest = Report()
        self._solved = threading.Event()

    def run(self) -> str | None:
        """The job's final status, or None if it is no longer this worker's."""
        job = self._lease.stored.record
        with logging_with(job_id=job.id, client=job.client, request_id=job.request_id):
            return self._run()

    def _run(self) -> str | None:
        log.info("Job started", extra={"attempt": self._lease.stored.record.attempts})
        started = time.monotonic()
        # A thread, because set-up can block for longer than a lease, as when OSRM is slow.
        heartbeat = threading.Thread(
            target=copy_context().run, args=[self._beat], name="heartbeat", daemon=True
        )
        heartbeat.start()
        try:
            status, report = self._solve()
        finally:
            self._solved.set()
            heartbeat.join()
        if not self._store(status, report):
            log.warning("Result dropped: the job was handed back, taken over, cancelled or deleted")
            return None
        seconds = round(time.monotonic() - started, 3)
        log.info("Job finished", extra={"status": status, "seconds": seconds})
        return status

    def _solve(self) -> tuple[Status, Report]:
        result, error = None, None
        try:
            if not self._has_inputs():
                return "cancelled", Report()
            result = solve_spec(
                self._lease.inputs.spec,
                self._lease.inputs.basis,
                on_progress=self._note_progress,
                should_stop=lambda: self._lease_state != "held",
                roads=operator_roads(self._lease.redis),
            )
        except PlanningError as conflict:
            result = from_json(Result, conflict.result)
            error = JobError(conflict.code, conflict.message, tuple(conflict.places))
        except RequestError as invalid:
            faults = tuple(shaped(Fault, fault) for fault in invalid.errors)
            error = JobError(invalid.code, str(invalid), errors=faults, cause=faults[0].cause)
        except Exception:
            log.exception("Solve crashed")
            error = JobError("internal_error", "The planner failed. Its log says why.")
        is_of_trip = result and self._lease.stored.record.trip_id
        label = label_of(self._lease.inputs.spec, result) if is_of_trip else None
        if self._lease_state == "cancelled":
            fraction = (self._latest.progress or Progress()).fraction
            return "cancelled", Report(_progress(result, fraction), result, label=label)
        report = Report(_progress(result, 1.0), result, error, label)
        return "failed" if error else "succeeded", report

    def _has_inputs(self) -> bool:
        """An edit that waited gets them now, however long Redis is away. False if it has ended."""
        if not self._lease.stored.record.trip_id:
            return True
        while self._lease_state == "held" and not self._lease.inputs.are_kept:
            try:
                if ready := with_inputs(self._lease, catalogs_folder()):
                    self._lease = ready
                else:
                    self._lease_state = "lost"
            except RedisError:
                time.sleep(0.5)
        return self._lease.inputs.are_kept

    def _note_progress(self, progress: Mapping[str, float], result: Result) -> None:
        self._latest = Report(_progress(result, progress["fraction"]), result)

    def _beat(self) -> None:
        stored, grace_seconds = self._latest, float(SHUTDOWN_GRACE_SECONDS)
        while self._lease_state != "lost" and not self._solved.wait(BEAT_SECONDS):
            grace_seconds -= BEAT_SECONDS if self._is_shutting_down() else 0
            latest = self._latest
            # The solve goes on through an outage: its lease holds until someone else takes it.
            with suppress(RedisError):
                if grace_seconds <= 0:
                    self._hand_back()
                else:
                    self._lease_state = self._lease.renew(_news(stored, latest))
                    stored = latest

    def _hand_back(self) -> None:
        self._lease_state = "lost"
        if self._lease.hand_back():
            log.info("Job handed back")

    def _store(self, status: Status, report: Report) -> bool:
        """Hold on to the result for as long as Redis is away."""
        while self._lease_state != "lost":
            try:
                return self._lease.finish(status, report)
            except RedisError as error:
                log.warning("Cannot store the result yet", extra={"error": str(error)})
                if self._is_shutting_down():
                    break
                time.sleep(0.5)
        return False


def _news(stored: Report, latest: Report) -> Report:
    """A search soon stops improving, and its plan is by far the largest thing that it writes."""
    if latest is stored:
        return Report()
    plans = [report.result and shaped(Itinerary, report.result) for report in (stored, latest)]
    return Report(latest.progress) if plans[0] == plans[1] else latest


def _progress(result: Result | None, fraction: float) -> Progress | None:
    return Progress(fraction, result.fitness, result.solver.iterations) if result else None
