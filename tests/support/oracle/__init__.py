"""The rules once more, the slow and obvious way, from a request alone.

Nothing here shares code with the planner. Places are ids, routes are tuples of them, and days are
counted from 0. `tests.support.rules.Rules` puts the parts together.
"""
