MATCH (r) WHERE elementId(r) = $id
RETURN r.report AS report
