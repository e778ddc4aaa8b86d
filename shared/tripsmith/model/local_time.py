"""A time at a place whose clocks differ from those that the day is planned on."""

from tripsmith.model.day import DAY_SECONDS


def shifted(seconds: int, shift: int) -> int:
    local = seconds + shift
    return local if local >= 0 else local % DAY_SECONDS
