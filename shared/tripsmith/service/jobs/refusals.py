"""What the scripts refuse, and how a client is told. A refused call has changed nothing."""

from tripsmith.errors import ServiceError

MEGABYTE = 2**20

_REFUSALS = {
    "job_not_found": (404, "There is no such job. It may have expired."),
    "trip_not_found": (404, "There is no such trip."),
    "share_not_found": (404, "You have no link to a job or trip of this id."),
    "already_shared": (409, "It has a link of its own. Revoke that first."),
    "catalog_quota": (
        409,
        "A client may keep {most} catalogs, of {megabytes} MB in all. Delete one first.",
    ),
    "version_mismatch": (
        412,
        "The trip is not at version {expected}, or an edit is pending. Read it again.",
    ),
    "idempotency_key_reused": (422, "This Idempotency-Key was already used with a different body."),
    "too_many_edits": (429, "The trip has {most_waiting} edits pending, which is the limit."),
    "too_many_jobs": (
        429,
        "You have {limit} unfinished jobs, which is the limit. Wait, or cancel some.",
    ),
}
_RETRY_SECONDS = {"too_many_edits": 2, "too_many_jobs": 5, "quota_exceeded": 60}


def refused(code: str, /, *amounts: int, **arguments: object) -> ServiceError:
    """The script replies with `amounts`, and was given `arguments`."""
    status, words = (429, _over_quota(*amounts)) if code == "quota_exceeded" else _REFUSALS[code]
    return ServiceError(code, words.format_map(arguments), status, _RETRY_SECONDS.get(code))


def _over_quota(used_bytes: int, needed_bytes: int, quota_bytes: int) -> str:
    advice = "Delete some, or wait until they expire."
    if needed_bytes > quota_bytes:
        advice = "The operator can raise TRIPSMITH_QUOTA_MEGABYTES."
    return (
        f"Your jobs, trips and links take {_size(used_bytes)} of your quota of "
        f"{_size(quota_bytes)}, and this needs {_size(needed_bytes)}. {advice}"
    )


def _size(count: int) -> str:
    return f"{count / MEGABYTE:,.1f} MB" if count >= MEGABYTE else f"{count / 1024:,.1f} kB"
