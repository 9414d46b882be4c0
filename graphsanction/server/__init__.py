"""The private Neo4j Community server: fetched, configured, started and stopped for the user."""
