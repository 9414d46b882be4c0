// A row a seller. A buyer is told by id(), which unlike a property costs no read of its node.
// collect() would skip a missing flow and misalign the lists, so an empty list stands in for one.
UNWIND range(0, size($ids) - 1) AS n
MATCH (seller:CountrySector) WHERE elementId(seller) = $ids[n]
CALL (seller) {
  MATCH (seller)-[e:SUPPLIES]->(buyer)
  RETURN collect(id(buyer)) AS buyers, collect(coalesce(e.flow, [])) AS flows
}
RETURN n, buyers, flows
