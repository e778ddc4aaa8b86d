"""Regions: what a build takes, how quick a warm one is, and whether it knows the sights."""
