"""Plan multi-day trips."""
