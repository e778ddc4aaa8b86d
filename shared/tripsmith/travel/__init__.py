"""How long each ride takes."""
