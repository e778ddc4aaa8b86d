"""The data that every other part shares: a trip, a catalog and a problem."""
