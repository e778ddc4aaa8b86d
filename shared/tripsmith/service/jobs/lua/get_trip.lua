local trip = owned_trip()
return trip and stored_trip(trip)
