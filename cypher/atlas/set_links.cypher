UNWIND $sellers AS row
MATCH (seller:CountrySector) WHERE elementId(seller) = row.id
MATCH (seller)-[e:SUPPLIES]->(buyer)
WITH e, row, buyer.index AS j
SET e.accommodation = row.accommodation[j], e.loss = row.loss[j]
