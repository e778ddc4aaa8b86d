"""Reads places and travel times from the files that people have: one module for each format."""
