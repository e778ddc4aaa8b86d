"""Named sets of places, hotels and travel times that requests refer to by id."""
