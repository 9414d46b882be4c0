MATCH (s:GraphsanctionPending)
SET s:Scenario
REMOVE s:GraphsanctionPending, s.phase
