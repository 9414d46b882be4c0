UNWIND $severances AS properties
CREATE (s:GraphsanctionDraft)
SET s = properties
