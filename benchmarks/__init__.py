"""holoseries against other systems and against its own targets. `python -m benchmarks --help` says how to run it."""
