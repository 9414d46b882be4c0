"""Economies and results into Neo4j and out again. Every statement passes through `connection`."""
