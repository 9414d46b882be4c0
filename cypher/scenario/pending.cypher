MATCH (s:GraphsanctionPending)
RETURN s.table AS table, s.name AS name, s.phase AS phase
