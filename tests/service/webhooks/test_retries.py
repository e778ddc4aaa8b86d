from tripsmith.service.settings import Settings
from tripsmith.service.webhooks.retries import Failure, retry_delay_seconds

REFUSED = Failure("Could not connect.")


def test_retries_start_at_five_seconds_back_off_and_last_a_day():
    delays = []
    while (delay := retry_delay_seconds(REFUSED, len(delays), sum(delays), Settings())) is not None:
        delays.append(delay)
    assert 4 <= delays[0] <= 6
    assert delays[:7] == sorted(delays[:7])
    assert 86_399 < sum(delays) < 86_401
    assert 10 < len(delays) < 20


def test_delays_are_jittered():
    assert len({retry_delay_seconds(REFUSED, 3, 100, Settings()) for _ in range(5)}) == 5


def test_retry_after_lengthens_a_delay_but_not_without_end():
    def delay(asked):
        return retry_delay_seconds(Failure("", retry_after_seconds=asked), 0, 0, Settings())

    assert delay(1) >= 4
    assert (delay(120), delay(1e12)) == (120, 86_400)
