MATCH (s:GraphsanctionPending)
SET s.phase = 'naming'
