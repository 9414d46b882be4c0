MATCH (s:Scenario)
WHERE s.fingerprint IS NOT NULL AND s.table = coalesce($table, s.table)
  AND s.name = coalesce($name, s.name)
RETURN s {.*, report: CASE WHEN s.name = $name THEN s.report END, solved_at: toString(s.solved_at)} AS scenario ORDER BY s.solved_at DESC
