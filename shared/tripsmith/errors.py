"""What planning can raise, and how the faults of a request are gathered."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field, replace
from itertools import islice
from typing import Literal

from tripsmith.text import for_travellers, printable
from tripsmith.types import Result

MOST_FAULTS = 50

FaultCode = Literal[
    "invalid_value",
    "required",
    "unknown_field",
    "unknown_name",
    "duplicate",
    "over_limit",
    "beyond_trip",
    "conflicting_fields",
    "contradiction",
    "impossible",
    "no_travel_time",
    "in_the_past",
    "unreadable",
]


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a request. `pointer` is a JSON Pointer such as `/places/3/lat`."""

    pointer: str
    detail: str
    code: FaultCode = "invalid_value"
    cause: str = field(default="", compare=False)
    """The detail for a traveller."""
    request_pointer: str | None = field(default=None, compare=False)
    """Of a revision's fault: where it is in the revised request, and the place that is there."""
    id: str | None = field(default=None, compare=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "cause", self.cause or for_travellers(self.detail))

    @property
    def path(self) -> list[str]:
        return self.pointer.split("/")[1:]

    def at(self, pointer: str, preface: str = "") -> "Fault":
        """The same fault, as it is told of another document."""
        return replace(self, pointer=pointer, detail=preface + self.detail)


class RequestError(ValueError):
    """The request cannot be planned as it stands. `code` is stable; `errors` says where and why."""

    def __init__(self, errors: Iterable[Fault], code: str = "invalid_request") -> None:
        self.errors = list(errors)
        self.code = code
        super().__init__(self.errors, code)

    def __str__(self) -> str:
        return "\n".join(
            f"{fault.pointer}: {fault.detail}" if fault.pointer else fault.detail
            for fault in self.errors
        )


class CellError(ValueError):
    """One value cannot be read; the caller knows where it stands."""


class PlanningError(Exception):
    """No plan keeps every hard rule, as with the code `must_visit_conflict`.

    `places` are the ids at fault and `result` is the best plan found.
    """

    def __init__(self, code: str, message: str, places: list[str], result: Result) -> None:
        super().__init__(code, message, places, result)
        self.code = code
        self.message = message
        self.places = places
        self.result = result

    def __str__(self) -> str:
        return self.message


class ServiceError(Exception):
    """A server could not be reached, or refused for a cause that is not in the request.

    `code` is stable. `status` is the reply's, if there was one.
    """

    def __init__(
        self,
        code: str,
        message: str,
        status: int | None = None,
        retry_after_seconds: float | None = None,
    ) -> None:
        super().__init__(code, message, status, retry_after_seconds)
        self.code = code
        self.message = message
        self.status = status
        self.retry_after_seconds = retry_after_seconds

    def __str__(self) -> str:
        return self.message


class WebhookError(ValueError):
    """A webhook's signature is missing, wrong or too old."""


def child_pointer(pointer: str, key: object) -> str:
    """Extend a JSON Pointer (RFC 6901)."""
    return f"{pointer}/{printable(str(key)).replace('~', '~0').replace('/', '~1')}"


def refusal(pointer: str, detail: str, code: FaultCode = "invalid_value") -> RequestError:
    return RequestError([Fault(pointer, detail, code)])


def refuse_any(faults: Iterable[Fault]) -> None:
    if found := list(islice(faults, MOST_FAULTS)):
        raise RequestError(found)


@contextmanager
def faults_told_as(retell: Callable[[Fault], Fault]) -> Iterator[None]:
    try:
        yield
    except RequestError as error:
        raise RequestError(map(retell, error.errors), error.code) from None


def faults_under(pointer: str) -> AbstractContextManager[None]:
    return faults_told_as(lambda fault: fault.at(pointer + fault.pointer))


class Faults:
    """Gathers faults, so that a client can mend many in one go."""

    def __init__(self) -> None:
        self._found: list[Fault] = []

    def add(self, pointer: str, detail: str, code: FaultCode = "invalid_value") -> None:
        self._found.append(Fault(pointer, detail, code))
        if len(self._found) >= MOST_FAULTS:
            self.raise_any()

    def raise_any(self) -> None:
        if self._found:
            raise RequestError(self._found)
