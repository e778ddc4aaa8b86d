"""Public transport, from operators' GTFS feeds to the legs of a plan."""
