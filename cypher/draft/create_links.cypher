MATCH (cell:GraphsanctionDraft)
WITH cell ORDER BY cell.index
WITH collect(cell) AS cells
UNWIND range(0, size($flow) - 1) AS k
WITH k, cells[$seller[k]] AS seller, cells[$buyer[k]] AS buyer
CREATE (seller)-[:SUPPLIES {flow: $flow[k], share: $share[k]}]->(buyer)
