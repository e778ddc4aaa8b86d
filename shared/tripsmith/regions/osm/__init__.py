"""Reading sights, places to eat and hotels out of an OpenStreetMap file."""
