"""Logs as one JSON object a line, on standard error."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

_job_id: ContextVar[str | None] = ContextVar("job_id", default=None)
_BUILT_IN_FIELDS = {*vars(logging.makeLogRecord({})), "message", "asctime"}


class JsonFormatter(logging.Formatter):
    def __init__(self, part: str) -> None:
        super().__init__()
        self._part = part

    def format(self, record: logging.LogRecord) -> str:
        entry = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "part": self._part,
            "pid": record.process,
            "logger": record.name,
            "message": record.getMessage(),
        }
        if job_id := _job_id.get():
            entry["job_id"] = job_id
        # Only our own extras are known to hold no secret.
        if record.name.startswith("tripsmith"):
            entry |= {k: v for k, v in vars(record).items() if k not in _BUILT_IN_FIELDS}
        if record.exc_info:
            entry["exception"] = self.formatException(record.exc_info)
        return json.dumps(entry, default=str)


def configure_logs(part: str, level: str) -> None:
    """`level` applies to Tripsmith; libraries, whose detail may quote URLs, only ever warn."""
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter(part))
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.captureWarnings(True)
    for package in ("tripsmith", "tripsmith_api", "tripsmith_worker", "tripsmith_cli"):
        logging.getLogger(package).setLevel(level)


@contextmanager
def about_job(job_id: str) -> Iterator[None]:
    """Put the job's id on everything that this thread logs meanwhile."""
    token = _job_id.set(job_id)
    try:
        yield
    finally:
        _job_id.reset(token)
