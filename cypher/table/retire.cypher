// Takes a table and its results out of view. They are deleted afterwards, in many transactions.
MATCH (t:Table {id: $table}) WHERE t.load_id IS NOT NULL
CALL () {
  MATCH (n:CountrySector|Country|Sector|Scenario|Atlas|Severance|Chain|StarvedSet) WHERE n.table = $table
  REMOVE n:CountrySector:Country:Sector:Scenario:Atlas:Severance:Chain:StarvedSet, n.table
  SET n:GraphsanctionDraft
}
DETACH DELETE t
