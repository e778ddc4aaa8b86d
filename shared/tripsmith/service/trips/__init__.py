"""Trips, which last until they are deleted. jobs/lua/library/trips.lua says how they are kept."""
