CALL () {
  MATCH (old:StarvedSet {table: $table, name: $name})
  DETACH DELETE old
}
UNWIND range(1, size($sets)) AS number
WITH number, $sets[number - 1] AS members
CREATE (s:StarvedSet {table: $table, name: $name, number: number, size: size(members)})
SET s += $properties, s.solved_at = datetime.transaction()
WITH s, members
UNWIND members AS member
MATCH (cell:CountrySector {table: $table, code: member.code})
CREATE (s)-[:INCLUDES {input: member.input, share: member.share, round: member.round}]->(cell)
