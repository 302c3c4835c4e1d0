"""Speed and memory, beside a baseline. docs/benchmarks.md says how to run them."""
