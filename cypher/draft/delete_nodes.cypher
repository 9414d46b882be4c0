MATCH (n:GraphsanctionDraft)
WITH n LIMIT 500
DETACH DELETE n
RETURN count(*) AS deleted
