"""An evaluation's work is bounded. How long it takes is for `benchmarks.evaluation`."""

from itertools import count

import pytest

import tripsmith
from benchmarks.evaluation import overfull_days
from tests.support.outcomes import reasons
from tripsmith import deadline
from tripsmith.kernels.loading import load_kernels
from tripsmith.rules.day import check_day
from tripsmith.rules.insertion import fit_in


def with_cpu_for(checks, monkeypatch):
    """The thread's time runs out once it has been read so often."""
    calls = count()
    monkeypatch.setattr(deadline.time, "thread_time", lambda: 0 if next(calls) < checks else 1e9)


def test_overfull_days_are_not_tried_with_every_place_at_every_position(monkeypatch):
    checked = []
    load_kernels()
    monkeypatch.setattr(fit_in, "run", fit_in.function)
    monkeypatch.setattr(
        check_day, "run", lambda *day: checked.append(1) or check_day.function(*day)
    )
    with_cpu_for(10**9, monkeypatch)
    result = tripsmith.evaluate(overfull_days(100, days=2, stops=20))
    assert set(reasons(result).values()) == {"no_room"}
    assert sum(bool(each["remedies"]) for each in result["skipped"]) == 20
    assert len(checked) < 2 * 60 * 20 / 2


def test_routes_that_cannot_be_timed_in_time_are_refused(monkeypatch):
    with_cpu_for(10, monkeypatch)
    with pytest.raises(tripsmith.RequestError, match="/routes: They take too long"):
        tripsmith.evaluate(overfull_days(100, days=2, stops=20))


def test_a_place_that_there_was_no_time_for_gets_no_reason_that_may_be_false(monkeypatch):
    with_cpu_for(100, monkeypatch)
    result = tripsmith.evaluate(overfull_days(100, days=2, stops=20))
    assert result["summary"]["visited"] == 40
    last = result["skipped"][-1]
    assert (last["reason"], last["remedies"]) == ("not_chosen", [])
    assert "no time to see if it fits" in last["message"]
