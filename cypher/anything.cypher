MATCH (n) WHERE NOT n:GraphsanctionDraft
RETURN 1 AS found LIMIT 1
