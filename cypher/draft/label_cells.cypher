// They keep out of the old table's way by having no `table` until it has been retired.
MATCH (cell:GraphsanctionDraft)
SET cell += $cells[cell.index], cell:GraphsanctionNew
REMOVE cell:GraphsanctionDraft
