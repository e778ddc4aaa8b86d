"""Measures public transport: importing, routing and planning."""
