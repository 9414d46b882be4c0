"""Each module times the product beside a yardstick in one run: `python -m benchmarks.NAME`."""
