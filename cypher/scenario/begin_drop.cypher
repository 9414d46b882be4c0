MATCH (s:Scenario {table: $table, name: $name})
SET s:GraphsanctionPending, s.phase = 'dropping'
REMOVE s:Scenario
WITH s
MATCH (chain:Chain {table: $table, scenario: $name})
DELETE chain
