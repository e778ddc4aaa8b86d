"""The service measured from outside, as real processes: `python -m benchmarks.service`."""
