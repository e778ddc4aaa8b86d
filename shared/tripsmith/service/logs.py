"""Logs as one JSON object a line, on standard error."""

import json
import logging
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime

_fields: ContextVar[dict[str, str]] = ContextVar("log_fields")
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
        entry |= log_fields()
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


def log_fields() -> dict[str, str]:
    """What is put on everything that this thread logs."""
    return _fields.get({})


def set_log_fields(**fields: str | None) -> None:
    _fields.set({name: value for name, value in fields.items() if value})


@contextmanager
def logging_with(**fields: str | None) -> Iterator[None]:
    before = log_fields()
    set_log_fields(**before | fields)
    try:
        yield
    finally:
        _fields.set(before)
