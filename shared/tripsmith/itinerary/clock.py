"""Times as text. After midnight the hours go on counting: 25:30 is half past one."""


def clock(seconds: int) -> str:
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"


def brief_clock(seconds: int) -> str:
    return clock(seconds).removesuffix(":00")


def brief_duration(seconds: int) -> str:
    parts = ((seconds // 3600, "h"), (seconds // 60 % 60, "min"), (seconds % 60, "s"))
    return " ".join(f"{count} {unit}" for count, unit in parts if count) or "0 min"
