"""Speed, memory and plan quality, measured against their targets. See docs/benchmarks.md."""
