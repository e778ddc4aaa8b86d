"""When a failed webhook is tried again."""

import random
from dataclasses import dataclass

from tripsmith.service.settings import Settings

GROWTH = 3
JITTER = 0.2
LONGEST_DELAY_SECONDS = 4 * 3_600


@dataclass(frozen=True)
class Failure:
    """`reason` is shown to the client and logged, so it never quotes the URL or the reply."""

    reason: str
    is_permanent: bool = False
    retry_after_seconds: float = 0


def retry_delay_seconds(
    failure: Failure, earlier_failures: int, age_seconds: float, settings: Settings
) -> float | None:
    """None means give up, which takes a failure after the whole retry period has passed."""
    if failure.is_permanent or age_seconds >= settings.webhook_give_up_seconds:
        return None
    backoff: float = settings.webhook_retry_seconds * GROWTH ** min(earlier_failures, 32)
    jittered = min(backoff, LONGEST_DELAY_SECONDS) * random.uniform(1 - JITTER, 1 + JITTER)
    asked = min(failure.retry_after_seconds, settings.webhook_give_up_seconds)
    return max(min(jittered, settings.webhook_give_up_seconds - age_seconds), asked)
