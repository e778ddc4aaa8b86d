"""Speed, memory and plan quality, measured against their targets. See benchmarks/README.md."""
