"""A request on its way: resolve, build, search, explain."""
