UNWIND range(0, $count - 1) AS index
CREATE (:GraphsanctionDraft {index: index})
