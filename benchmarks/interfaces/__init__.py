"""Each feature through each interface, on a small and a tenfold input."""
