"""Regions: catalogs read from an OpenStreetMap file, with its streets beside them."""
