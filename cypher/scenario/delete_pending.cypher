MATCH (s:GraphsanctionPending)
DETACH DELETE s
