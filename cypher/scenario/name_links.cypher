MATCH (seller)-[r:REROUTED {scenario: $draft}]->()
USING INDEX r:REROUTED(scenario)
WHERE seller.table = $table
WITH r LIMIT $limit
SET r.scenario = $name
RETURN count(*) AS named
