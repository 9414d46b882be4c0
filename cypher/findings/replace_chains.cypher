// If the scenario was solved again meanwhile, these chains are not its own, and nothing is written.
MATCH (:Scenario {table: $table, name: $name, solved_at: datetime($solved_at)})
CALL () {
  MATCH (old:Chain {table: $table, scenario: $name, code: $code})
  DELETE old
}
UNWIND $chains AS properties
CREATE (chain:Chain {table: $table, scenario: $name, code: $code})
SET chain += properties, chain.traced_at = datetime.transaction()
