"""A client of the HTTP API. It imports nothing of the planner, so it loads quickly."""
