"""What those who run a market need from its processes: logs, probes, metrics and limits."""
