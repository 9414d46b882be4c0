UNWIND $ids AS id
MATCH (n:GraphsanctionDraft) WHERE elementId(n) = id
MATCH (n)-[r]->()
DELETE r
