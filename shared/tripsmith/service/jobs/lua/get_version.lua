local trip = owned_trip()
return trip and stored_version(trip, args.number)
