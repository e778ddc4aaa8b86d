"""Pasted hours that name dates: seasons, each with a week of its own, and dated closures."""

from tripsmith.hours.pasted import Run, weekly_expression


def has_seasons(runs: list[Run]) -> bool:
    """Whether it begins with a season that has several rules. In OpenStreetMap's syntax, only the
    first would keep the dates."""
    kinds = "".join(run.kind[:3] for run in runs)
    return kinds.startswith("dat") and "spadayspa" in kinds and kinds.count("dat") > 1


def dated_expression(runs: list[Run]) -> str | None:
    """None unless every run is understood."""
    runs, closed = _without_closed_dates(runs)
    seasons = _seasons(runs)
    everywhere = _closure_for_all(seasons)
    rules = []
    for dates, week in seasons:
        expression = weekly_expression(week)
        if expression is None:
            return None
        rules.append(_within(dates, expression) if dates else expression)
    rules += filter(None, [weekly_expression(everywhere)])
    return "; ".join([*rules, *(f"{dates} off" for dates in closed)]) or None


def _without_closed_dates(runs: list[Run]) -> tuple[list[Run], list[str]]:
    """Takes out "closed 25 Dec", "25 Dec closed" and the date of "closed Mondays and 25 Dec"."""
    kinds = [run.kind for run in runs] + ["", ""]
    kept: list[Run] = []
    closed = []
    index = 0
    while index < len(runs):
        run, before = runs[index], [each.kind for each in kept[-2:]]
        index += 1
        then = kinds[index : index + 2]
        opens_season = then[0] == "spans" or then == ["days", "spans"]
        if run.kind != "dates":
            kept.append(run)
        elif then[0] == "off" and (then[1] != "days" or runs[index + 1].follows_gap):
            closed.append(",".join(run.tokens))
            # "Mondays and 25 Dec closed" needs the word for its days too.
            index += not (before[-1:] == ["days"] and before != ["off", "days"])
        elif before[-1:] == ["off"] and not run.follows_gap:
            closed.append(",".join(run.tokens))
            if then[0] != "days" or opens_season:
                kept.pop()
        elif before == ["off", "days"] and not opens_season:
            closed.append(",".join(run.tokens))
        else:
            kept.append(run)
    return kept, closed


def _seasons(runs: list[Run]) -> list[tuple[str, list[Run]]]:
    """Dates stand before their hours, unless the text ends with some."""
    dates_follow = bool(runs) and runs[-1].kind == "dates"
    seasons: list[tuple[str, list[Run]]] = [("", [])]
    for run in runs:
        if run.kind != "dates":
            seasons[-1][1].append(run)
        elif dates_follow:
            seasons[-1:] = [(",".join(run.tokens), seasons[-1][1]), ("", [])]
        else:
            seasons.append((",".join(run.tokens), []))
    return [(dates, week) for dates, week in seasons if dates or week]


def _closure_for_all(seasons: list[tuple[str, list[Run]]]) -> list[Run]:
    """Takes a final "closed Mondays" from the last season, unless another has its own."""
    if len(seasons) < 2 or any(run.kind == "off" for _, week in seasons[:-1] for run in week):
        return []
    last = seasons[-1][1]
    if len(last) < 3 or {run.kind for run in last[-2:]} != {"days", "off"}:
        return []
    closure, last[-2:] = last[-2:], []
    return closure


def _within(dates: str, week: str) -> str:
    parts = (", ".join(f"{dates} {rule}" for rule in part.split(", ")) for part in week.split("; "))
    return "; ".join(parts)
