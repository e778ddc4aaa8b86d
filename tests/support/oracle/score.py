"""The paper's score."""

from tests.support.oracle.request import DAY


def norm(x, low, high):
    return 0 if low == high else (x - low) / (high - low)


def _ratings(rules):
    rated = [rules.points[p]["rating"] for p in rules.places if "rating" in rules.points[p]] or [0]
    usual = rated[0] if len(set(rated)) == 1 else sum(rated) / len(rated)
    return {p: rules.points[p].get("rating", usual) for p in rules.places}


def utilities(rules, routes_by_day):
    """For a dict of some or all of the days' valid routes."""
    visited = [place for route in routes_by_day.values() for place in route]
    ends = [(rules.days[day], rules.end_of(day, route)) for day, route in routes_by_day.items()]
    allowed = sum(day.end - day.start for day in rules.days)
    rating, costs, priority = _ratings(rules), rules.cost.values(), rules.priority
    mean = sum(rating[place] for place in visited) / (len(visited) or 1)
    left_out = sum(priority[place] for place in rules.places if place not in visited)
    late = sum(max(0, end - day.end) for day, end in ends)
    return {
        "rating": norm(mean, min(rating.values()), max(rating.values())) if visited else 0,
        "cost": 1 - norm(rules.spent([visited]), min(costs), sum(costs)),
        "duration": 1 - sum(end - day.start for day, end in ends) / allowed,
        "places": sum(priority[place] for place in visited) / sum(priority.values()),
        "place_penalty": 1 - left_out / sum(priority.values()),
        "time_penalty": 1 - late / (len(rules.days) * DAY + allowed),
    }


def weighted_mean(rules, routes_by_day, count):
    """Of the first `count` utilities."""
    if not any(routes_by_day.values()):
        return 0
    chosen = list(utilities(rules, routes_by_day).items())[:count]
    weights = [rules.request.get("weights", {}).get(name, 1) for name, _ in chosen]
    return sum(w * u for w, (_, u) in zip(weights, chosen, strict=True)) / sum(weights)
