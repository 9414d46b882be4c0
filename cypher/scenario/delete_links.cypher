MATCH (seller)-[r:REROUTED {scenario: $name}]->()
USING INDEX r:REROUTED(scenario)
WHERE seller.table = $table
WITH r LIMIT $limit
DELETE r
RETURN count(*) AS n
