MATCH (r:Scenario|Atlas)
WHERE $label IN labels(r) AND r.fingerprint IS NOT NULL AND r.table = coalesce($table, r.table)
RETURN r {.*, report: null, moves: null, node: elementId(r), solved_at: toString(r.solved_at)} AS result
ORDER BY r.solved_at DESC
