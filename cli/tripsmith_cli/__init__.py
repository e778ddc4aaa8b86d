"""The `tripsmith` command."""
