"""The shapes of a request and a result, for editors and type checkers. They are plain dicts."""
