"""The one home of every rule and of the objective.

These are kernels: the search runs them compiled, and the api runs the same source as it stands.
"""
