"""From a plan and a change to the next plan.

A revision is an ordinary request: the parent's, edited, with the parent's plan to start from.
"""
