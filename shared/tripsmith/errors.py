"""What planning can raise."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Fault:
    """One thing wrong with a request. `pointer` is a JSON Pointer such as `/places/3/lat`."""

    pointer: str
    detail: str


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


class PlanningError(Exception):
    """No plan keeps every hard rule, as with the code `must_visit_conflict`.

    `places` are the ids at fault and `result` is the best plan found.
    """

    def __init__(self, code: str, message: str, places: list[str], result: dict[str, Any]) -> None:
        super().__init__(code, message, places, result)
        self.code = code
        self.message = message
        self.places = places
        self.result = result

    def __str__(self) -> str:
        return self.message
