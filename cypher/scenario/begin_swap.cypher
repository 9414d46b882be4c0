// The point of no return. The new scenario is whole, so the old one can go.
MATCH (new:GraphsanctionDraft {draft_on: $table, name: $name})
SET new:GraphsanctionPending, new.phase = 'clearing'
REMOVE new:GraphsanctionDraft, new.draft_on
WITH new
CALL () {
  MATCH (chain:Chain {table: $table, scenario: $name})
  DELETE chain
}
MATCH (old:Scenario {table: $table, name: $name})
DETACH DELETE old
