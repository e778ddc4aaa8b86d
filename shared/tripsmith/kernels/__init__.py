"""Functions that run as plain Python, and as machine code once they are compiled."""
