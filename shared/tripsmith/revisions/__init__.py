"""From a plan and a change to the next plan.

An edit is a function from one `TripSpec` to the next, whose search starts from the parent's plan.
"""
