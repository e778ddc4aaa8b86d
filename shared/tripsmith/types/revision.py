"""A change to a plan. docs/revisions.md says what each part does."""

from collections.abc import Mapping, Sequence
from typing import Any, Required, TypedDict

from tripsmith.types.request import Clock, Id, Place, Request
from tripsmith.types.result import Result


class Move(TypedDict):
    id: Id
    day: int


class AppliedRemedy(Move, total=False):
    """A skipped place's `id`, with one of its `remedies`."""

    drop: Sequence[Id]
    add_minutes: float
    end_time: Clock
    max_busy_minutes: float


class Now(TypedDict, total=False):
    day: Required[int]
    time: Required[Clock]
    lat: float
    lon: float
    done: Sequence[Id]


class Revision(TypedDict, total=False):
    add: Sequence[Id | Place]
    remove: Sequence[Id]
    move: Sequence[Move]
    update: Sequence[Mapping[str, Any]]
    remedy: AppliedRemedy
    set: Mapping[str, Any]
    now: Now
    keep_webhook: bool


class RevisedResult(Result):
    """What `tripsmith.revise` returns."""

    request: Request
