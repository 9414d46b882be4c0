// A pull of the whole table judges every result on the whole table; any other, only its like.
MATCH (r:Scenario|Atlas|StarvedSet)
WHERE r.table = $table AND (r.countries = $countries OR $whole AND NOT coalesce(r.subgraph, false))
SET r.stale = r.fingerprint <> $fingerprint
