RETURN
  COLLECT { MATCH (c:Country {table: $table}) RETURN [c.code, c.name] ORDER BY c.index } AS countries,
  COLLECT { MATCH (s:Sector {table: $table}) RETURN [s.code, s.name] ORDER BY s.index } AS sectors
