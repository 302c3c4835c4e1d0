"""Every page as each role, with a national month stored: `python -m benchmarks.pages`."""
