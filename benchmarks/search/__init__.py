"""The default search against best known plans, PyVRP and OR-Tools. See benchmarks/README.md."""
