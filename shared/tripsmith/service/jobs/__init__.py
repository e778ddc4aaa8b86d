"""The job store that the api and the workers share.

The record in Redis is the truth. Only the scripts in `lua/` change it, each in one atomic step and
by Redis's own clock. A Celery message is no more than a wake-up call.
"""
