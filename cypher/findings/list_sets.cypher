MATCH (s:StarvedSet) WHERE s.table = coalesce($table, s.table)
RETURN s.name AS name, s.table AS table ORDER BY s.solved_at DESC
