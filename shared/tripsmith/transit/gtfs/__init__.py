"""Reads and checks one GTFS feed."""
