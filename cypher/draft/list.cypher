// A drafted scenario has `draft_on`, the table among whose cells its unnamed edges lie.
MATCH (n:GraphsanctionDraft)
RETURN elementId(n) AS id, n.draft_on AS table, COUNT { (n)-->() } AS links
