"""Questions put to solved equilibria. Nothing here reads or writes anything."""
